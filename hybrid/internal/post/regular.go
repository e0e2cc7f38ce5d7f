package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (m *Model) regular(c *flat.Regular) {
	layers := flat.Unroll(c, m.Flat.Domains)
	if layers == nil {
		m.Solver.AddClause()
		return
	}
	for _, l := range layers {
		m.Solver.Charge(150 * len(l.Arcs))
	}
	d := clausal.NewDiagram(layers)
	m.reserveClauses(d.Size)
	m.Solver.Clauses().Follow(d, func(level int) clausal.Variable[lcg.Lit] { return m.encodable(c.Vars[level]) })
}
