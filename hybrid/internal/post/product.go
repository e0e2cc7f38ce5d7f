package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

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
