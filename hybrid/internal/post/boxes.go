package post

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func (m *Model) boxes(c *flat.Boxes) {
	if m.paired[c] {
		m.pairBoxes(c)
	} else {
		boxes := make([]global.Box, len(c.X))
		for i := range boxes {
			boxes[i].Start = [2]lcg.View{m.View(c.X[i]), m.View(c.Y[i])}
			boxes[i].Length = [2]lcg.View{m.View(c.Widths[i]), m.View(c.Heights[i])}
		}
		global.Apart(m.Solver, boxes)
	}
	if params.BoxProjections.In(m.Solver.Params) {
		m.project(c.X, c.Widths, c.Y, c.Heights)
		m.project(c.Y, c.Heights, c.X, c.Widths)
	}
}

// pairBoxes gives a literal to each way in which two boxes can lie apart.
func (m *Model) pairBoxes(c *flat.Boxes) {
	apart := func(starts, lengths []flat.Var, i, j int) lcg.Lit {
		return m.order(m.Solver.NewLit(), precedence{starts[i], lengths[i], starts[j]})
	}
	for i := range c.X {
		for j := range i {
			left, right := apart(c.X, c.Widths, i, j), apart(c.X, c.Widths, j, i)
			below, above := apart(c.Y, c.Heights, i, j), apart(c.Y, c.Heights, j, i)
			m.Solver.AddClause(left, right, below, above)
			m.Solver.AddClause(left.Not(), right.Not())
			m.Solver.AddClause(below.Not(), above.Not())
		}
	}
}

// project makes a resource of the extent that the boxes have across an axis.
func (m *Model) project(starts, lengths, across, heights []flat.Var) {
	lo, hi, total := int64(math.MaxInt64), int64(math.MinInt64), 0.0
	for i, v := range across {
		height := m.Flat.Domains[heights[i]].Max()
		lo, hi, total = min(lo, m.Flat.Domains[v].Min()), max(hi, m.Flat.Domains[v].Max()+height), total+float64(height)
	}
	if total < csp.MaxValue && hi-lo < csp.MaxValue {
		limit := m.constant(hi - lo)
		m.checkOverloads(m.timetable(starts, lengths, heights, limit), limit)
	}
}
