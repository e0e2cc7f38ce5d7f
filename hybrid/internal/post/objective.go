package post

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (m *Model) objective(terms []flat.Term) {
	m.Scale = 1
	if len(terms) == 1 {
		m.Cost, m.Scale = m.View(terms[0].Var), terms[0].Coeff
		if m.Scale < 0 {
			m.Cost, m.Scale = m.Cost.Neg(), -m.Scale
		}
		return
	}
	var lo, hi int64
	for _, t := range terms {
		d := m.Flat.Domains[t.Var]
		lo, hi = lo+min(t.Coeff*d.Min(), t.Coeff*d.Max()), hi+max(t.Coeff*d.Min(), t.Coeff*d.Max())
	}
	m.Cost = m.Solver.NewInt(csp.Range(lo, hi))
	out, constant := m.Terms(terms, 1)
	m.Solver.AddLinear(lcg.True, append(out, m.Cost.Times(-1)), -constant)
}
