package post

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (m *Model) extremum(c *flat.Extremum) {
	views, result := m.views(c.Vars), m.View(c.Result)
	if !c.Largest {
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

func (m *Model) abs(c *flat.Abs) {
	m.requireAbs(m.View(c.X), m.View(c.Result))
	if !m.small(c.X, m.channelled) || !m.small(c.Result, m.channelled) {
		return
	}
	for v := range m.Flat.Domains[c.X].All() {
		m.Solver.AddClause(m.Equals(c.X, v).Not(), m.Equals(c.Result, max(v, -v)))
	}
	for v := range m.Flat.Domains[c.Result].All() {
		m.Solver.AddClause(m.Equals(c.Result, v).Not(), m.Equals(c.X, v), m.Equals(c.X, -v))
	}
}

func (m *Model) requireAbs(x, result lcg.View) {
	m.Solver.Require(result.AtLeast(0))
	m.maximum([]lcg.View{x, x.Neg()}, result)
}

// magnitude returns a view of |x|.
func (m *Model) magnitude(x lcg.View) lcg.View {
	s := m.Solver
	switch {
	case s.Min(x) >= 0:
		return x
	case s.Max(x) <= 0:
		return x.Neg()
	}
	result := s.NewInt(csp.Range(0, max(s.Max(x), -s.Min(x))))
	m.requireAbs(x, result)
	return result
}

// product states the rule of signs as clauses, and leaves the magnitudes to a propagator.
func (m *Model) product(c *flat.Product) {
	const maxCases = 3
	s := m.Solver
	for _, factors := range [][2]flat.Var{{c.X, c.Y}, {c.Y, c.X}} {
		if m.size(factors[0]) <= maxCases {
			m.productByCases(factors[0], factors[1], c.Result)
			break
		}
	}
	x, y, z := m.View(c.X), m.View(c.Y), m.View(c.Result)
	for _, a := range []lcg.View{x, x.Neg()} {
		for _, b := range []lcg.View{y, y.Neg()} {
			signed := z
			if (a == x) != (b == y) {
				signed = z.Neg()
			}
			s.AddClause(s.Literal(a.AtMost(-1)), s.Literal(b.AtMost(-1)), s.Literal(signed.AtLeast(0)))
		}
	}
	first := m.magnitude(x)
	second := first
	if y != x {
		second = m.magnitude(y)
	}
	global.Product(s, first, second, m.magnitude(z))
}

// productByCases makes the product linear under each value of x.
func (m *Model) productByCases(x, y, result flat.Var) {
	for value := range m.Flat.Domains[x].All() {
		m.equal(m.Equals(x, value), []flat.Term{{Coeff: value, Var: y}, {Coeff: -1, Var: result}}, 0)
	}
}
