package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Terms returns the solver's terms and a constant that add up to sign times the sum.
func (m *Model) Terms(terms []flat.Term, sign int64) (out []lcg.Term, constant int64) {
	out = make([]lcg.Term, 0, len(terms)+1)
	for _, t := range terms {
		x, d, coeff := m.variable(t.Var), m.Flat.Domains[t.Var], sign*t.Coeff
		if x.size > 2 {
			out = append(out, x.view.Times(coeff))
			continue
		}
		constant += coeff * d.Min()
		if x.size == 2 {
			out = append(out, x.high.Times(coeff*(d.Max()-d.Min())))
		}
	}
	return out, constant
}

// atMost requires sign * sum <= limit under a condition.
func (m *Model) atMost(condition lcg.Lit, terms []flat.Term, sign, limit int64) {
	out, constant := m.Terms(terms, sign)
	m.Solver.AddLinear(condition, out, limit-constant)
}

func (m *Model) equal(condition lcg.Lit, terms []flat.Term, total int64) {
	m.atMost(condition, terms, 1, total)
	m.atMost(condition, terms, -1, -total)
}

func minus(x, y flat.Var) []flat.Term { return []flat.Term{{Coeff: 1, Var: x}, {Coeff: -1, Var: y}} }

func (m *Model) linear(c *flat.Linear) {
	s, condition := m.Solver, m.Lit(c.If)
	byValue := len(c.Terms) == 2 && m.small(c.Terms[0].Var, m.channelled) && m.small(c.Terms[1].Var, m.channelled)
	switch {
	case s.IsFalse(condition):
	case c.Rel == flat.Le:
		m.atMost(condition, c.Terms, 1, c.RHS)
		m.noteOrder(condition, c.Terms)
	case c.Rel == flat.Eq:
		m.equal(condition, c.Terms, c.RHS)
		if byValue {
			m.channel(condition, c.Terms[0], c.Terms[1], c.RHS, false)
			m.channel(condition, c.Terms[1], c.Terms[0], c.RHS, false)
		}
	case byValue:
		m.channel(condition, c.Terms[0], c.Terms[1], c.RHS, true)
	default:
		m.differ(condition, c.Terms, c.RHS)
	}
}

// channel makes each value of a require or forbid the value of b that gives the total.
func (m *Model) channel(condition lcg.Lit, a, b flat.Term, total int64, forbid bool) {
	for value := range m.Flat.Domains[a.Var].All() {
		match := lcg.False
		if rest := total - a.Coeff*value; rest%b.Coeff == 0 {
			match = m.Equals(b.Var, rest/b.Coeff)
		}
		if forbid {
			match = match.Not()
		}
		if match != lcg.True {
			m.Solver.AddClause(condition.Not(), m.Equals(a.Var, value).Not(), match)
		}
	}
}

func (m *Model) differ(condition lcg.Lit, terms []flat.Term, total int64) {
	below := m.Solver.NewLit()
	above := below.Not()
	if condition != lcg.True {
		above = m.Solver.NewLit()
		m.Solver.AddClause(condition.Not(), below, above)
	}
	m.atMost(below, terms, 1, total-1)
	m.atMost(above, terms, -1, -total-1)
}

// noteOrder records a conditional difference between what may be points in time.
func (m *Model) noteOrder(condition lcg.Lit, terms []flat.Term) {
	const fewTimes = 16
	if condition == lcg.True || len(terms) != 2 || terms[0].Coeff != -terms[1].Coeff {
		return
	}
	if a, b := terms[0].Var, terms[1].Var; m.size(a) > fewTimes && m.size(b) > fewTimes {
		m.Orders = append(m.Orders, Order{condition, a, b})
	}
}
