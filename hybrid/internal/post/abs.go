package post

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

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
