package pose

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// define ties the variable of a term to its arguments.
func (m *Model) define(t kernel.Term) {
	switch n := m.Graph.Node(t); n.Op {
	case kernel.Variable, kernel.Constant:
	case kernel.Linear:
		m.equate(lcg.True, t, t, 1)
	case kernel.In:
		m.equivalent(m.Exactly(n.Args[0], n.Set), m.variables[t].high.If(m.State.Domain(t).Max() == 1))
	case kernel.Min, kernel.Max:
		m.extremum(t, n)
	case kernel.Abs:
		m.abs(t, n.Args[0])
	case kernel.Product:
		m.product(t, n.Args[0], n.Args[1])
	case kernel.Quotient:
		m.function(t, csp.Div)
	case kernel.Remainder:
		m.function(t, csp.Mod)
	case kernel.Power:
		m.function(t, csp.Pow)
	case kernel.Element:
		m.element(t, n.Args[0], n.Args[1:])
	case kernel.Table, kernel.AllDifferent, kernel.Cumulative, kernel.Connected:
		m.shave(t)
	}
}

func (m *Model) extremum(t kernel.Term, n *kernel.Node) {
	if n.Range.Size() == 2 && m.size(t) == 2 {
		high := m.variables[t].high
		m.inBounds(high, t, n.Range, csp.Range(n.Range.Max(), n.Range.Max()))
		m.inBounds(high.Not(), t, n.Range, csp.Range(n.Range.Min(), n.Range.Min()))
		return
	}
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

func (m *Model) product(t, x, y kernel.Term) {
	const mostCases = 3
	cases := false
	for _, factors := range [][2]kernel.Term{{x, y}, {y, x}} {
		if m.size(factors[0]) <= mostCases {
			cases = true
			for v := range m.Domain(factors[0]).All() {
				m.equate(m.equals(factors[0], v), t, factors[1], v)
			}
		}
	}
	switch {
	case cases && m.size(t) <= mostCases:
	case m.State.Domain(x).Min() >= 0 && m.State.Domain(y).Min() >= 0:
		global.Product(m.Solver, m.View(x), m.View(y), m.View(t))
	case x == y && m.channelled(x):
		m.tabulate(t, x, func(v int64) int64 { return v * v })
	default:
		m.shave(t)
	}
}

// function states a quotient, a remainder or a power.
func (m *Model) function(t kernel.Term, op csp.Op) {
	// Up to this many values of the first argument, clauses cost less than to ask the checker.
	const mostTabulated = 4096
	args := m.Graph.Node(t).Args
	if m.size(args[1]) > 1 || m.size(args[0]) > mostTabulated {
		m.shave(t)
		return
	}
	second := csp.Int(m.Domain(args[1]).Min())
	m.tabulate(t, args[0], func(v int64) int64 {
		value, _ := csp.Eval(op.Of(csp.Int(v), second), nil)
		return value
	})
}
