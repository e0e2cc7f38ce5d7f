package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// define ties the variable of a term to its arguments.
func (m *Model) define(t kernel.Term) {
	switch n := m.Graph.Node(t); {
	case n.Op == kernel.Variable || n.Op == kernel.Constant:
	case n.Op == kernel.Linear:
		m.equate(lcg.True, t, t, 1)
	case n.Op == kernel.In:
		m.equivalent(m.Exactly(n.Args[0], n.Set), m.variables[t].high.If(m.State.Domain(t).Max() == 1))
	case (n.Op == kernel.Min || n.Op == kernel.Max) && n.Range.Size() == 2 && m.size(t) == 2:
		high := m.variables[t].high
		m.inBounds(high, t, n.Range, csp.Range(n.Range.Max(), n.Range.Max()))
		m.inBounds(high.Not(), t, n.Range, csp.Range(n.Range.Min(), n.Range.Min()))
	case m.canCompute(n):
		m.compute(n, t)
	default:
		m.shave(t)
	}
}

// canCompute reports whether a node has clauses or propagators that give its value to a variable.
func (m *Model) canCompute(n *kernel.Node) bool {
	// Partial: the others have none.
	switch n.Op {
	case kernel.Min, kernel.Max, kernel.Abs, kernel.Element:
		return true
	case kernel.Product:
		x, y := n.Args[0], n.Args[1]
		return min(m.size(x), m.size(y)) <= mostCases || m.areNatural(n.Args) || x == y && m.channelled(x)
	}
	return m.isTabulated(n)
}

func (m *Model) compute(n *kernel.Node, result kernel.Term) {
	// Partial: the others that can be computed are tabulated.
	switch n.Op {
	case kernel.Min, kernel.Max:
		m.extremum(result, n)
	case kernel.Abs:
		m.abs(result, n.Args[0])
	case kernel.Product:
		m.product(result, n)
	case kernel.Element:
		m.element(result, n.Args[0], n.Args[1:])
	default:
		m.tabulate(result, n.Args[0], m.function(n))
	}
}

// Defines reports whether the state has a sum as the equation of a function and a variable of the
// model. That variable then takes the function's value, and the function needs none of its own.
func (m *Model) Defines(t kernel.Term) bool {
	n, d := m.Graph.Node(t), m.State.Domain(t)
	if n.Op != kernel.Linear || len(n.Args) != 2 || n.Coeffs[0] != -n.Coeffs[1] || d.Min() != n.Offset || d.Max() != n.Offset {
		return false
	}
	function, result := m.sides(n)
	f := m.Graph.Node(function)
	return m.Graph.Node(result).Op == kernel.Variable && m.canCompute(f) && (f.Range.Size() > 2 || f.Op == kernel.Element)
}

// sides relies on the model's variables being the first terms.
func (*Model) sides(equation *kernel.Node) (function, result kernel.Term) {
	return equation.Args[1], equation.Args[0]
}

func (m *Model) extremum(t kernel.Term, n *kernel.Node) {
	views, result := m.views(n.Args), m.View(t)
	if n.Op == kernel.Min {
		result = result.Neg()
		for i, x := range views {
			views[i] = x.Neg()
		}
	}
	m.maximum(views, result)
}

func (m *Model) maximum(views []lcg.View, result lcg.View) {
	global.Reached(m.Solver, views, result)
	for _, x := range views {
		m.Solver.AddLinear(lcg.True, []lcg.Term{x.Times(1), result.Times(-1)}, 0)
	}
}

func (m *Model) abs(t, arg kernel.Term) {
	x := m.View(arg)
	m.maximum([]lcg.View{x, x.Neg()}, m.View(t))
	if m.channelled(arg) {
		m.tabulate(t, arg, func(v int64) int64 { return max(v, -v) })
	}
}

// tabulate states result = f(arg) value by value.
func (m *Model) tabulate(result, arg kernel.Term, f func(int64) int64) {
	supports := map[int64][]lcg.Lit{}
	for v := range m.Domain(arg).All() {
		l := m.equals(arg, v)
		supports[f(v)] = append(supports[f(v)], l)
		m.Solver.AddClause(l.Not(), m.equals(result, f(v)))
	}
	if m.channelled(result) || m.size(result) <= m.size(arg) {
		for v := range m.Domain(result).All() {
			m.Solver.AddClause(append(supports[v], m.equals(result, v).Not())...)
		}
	}
}

// mostCases is the most values of a factor for each of which the product is stated as a sum.
const mostCases = 3

func (m *Model) product(t kernel.Term, n *kernel.Node) {
	x, y := n.Args[0], n.Args[1]
	for side, factor := range n.Args {
		if m.size(factor) <= mostCases {
			for v := range m.Domain(factor).All() {
				m.equate(m.equals(factor, v), t, n.Args[1-side], v)
			}
		}
	}
	switch {
	case max(m.size(x), m.size(y)) <= 2:
	case m.areNatural(n.Args):
		global.Product(m.Solver, m.View(x), m.View(y), m.View(t))
	case x == y && m.channelled(x):
		m.tabulate(t, x, func(v int64) int64 { return v * v })
	}
}

func (m *Model) areNatural(terms []kernel.Term) bool {
	return !slices.ContainsFunc(terms, func(t kernel.Term) bool { return m.State.Domain(t).Min() < 0 })
}

var operators = map[kernel.Op]csp.Op{kernel.Quotient: csp.Div, kernel.Remainder: csp.Mod, kernel.Power: csp.Pow}

// isTabulated reports whether a node is a quotient, a remainder or a power that is stated value by value.
func (m *Model) isTabulated(n *kernel.Node) bool {
	// Up to this many values of the first argument, clauses cost less than to ask the checker.
	const mostTabulated = 4096
	return operators[n.Op] != 0 && m.size(n.Args[1]) == 1 && m.size(n.Args[0]) <= mostTabulated
}

// function returns how a tabulated node follows from its first argument.
func (m *Model) function(n *kernel.Node) func(int64) int64 {
	call := operators[n.Op].Of(&csp.Var{}, csp.Int(m.Domain(n.Args[1]).Min()))
	return func(v int64) int64 {
		value, _ := csp.Eval(call, []int64{v})
		return value
	}
}
