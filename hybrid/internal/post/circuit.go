package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/internal/params"
)

func (m *Model) circuit(c *flat.Circuit) {
	arcs, count := make([][]global.Choice, len(c.Next)), 0
	for i, v := range c.Next {
		arcs[i] = m.choices(v, func(value int64) int32 { return int32(value - c.Start) })
		count += len(arcs[i])
	}
	next := m.views(c.Next)
	global.Circuit(m.Solver, next, c.Start, func(from, to int) lcg.Lit {
		if l, possible := m.Equality(c.Next[from], c.Start+int64(to)); possible {
			return l
		}
		return lcg.False
	})
	if count <= params.ReachabilityArcs.In(m.Solver.Params) {
		global.Reachability(m.Solver, next, arcs)
	}
}

// choices returns the literal of each value of v, under the number given to that value.
func (m *Model) choices(v flat.Var, number func(value int64) int32) []global.Choice {
	row := make([]global.Choice, 0, m.size(v))
	for value := range m.Flat.Domains[v].All() {
		if l := m.Equals(v, value); !m.Solver.IsFalse(l) {
			row = append(row, global.Choice{Of: number(value), Lit: l})
		}
	}
	return row
}
