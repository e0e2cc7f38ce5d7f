package post

import (
	"math"
	"slices"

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

func (m *Model) pairBoxes(c *flat.Boxes) {
	for i := range c.X {
		for j := range i {
			m.keepApart(
				[2]precedence{{c.X[i], c.Widths[i], c.X[j]}, {c.X[j], c.Widths[j], c.X[i]}},
				[2]precedence{{c.Y[i], c.Heights[i], c.Y[j]}, {c.Y[j], c.Heights[j], c.Y[i]}})
		}
	}
}

// keepApart gives a literal to each way in which two boxes can lie apart. Boxes that
// cannot meet need none, and those that are bound to overlap on one axis are two tasks.
func (m *Model) keepApart(horizontal, vertical [2]precedence) {
	d := m.Flat.Domains
	certain := func(p precedence) bool { return d.Max(p.start)+d.Max(p.length) <= d.Min(p.later) }
	impossible := func(p precedence) bool { return d.Min(p.start)+d.Min(p.length) > d.Max(p.later) }
	switch {
	case slices.ContainsFunc(horizontal[:], certain) || slices.ContainsFunc(vertical[:], certain):
	case impossible(horizontal[0]) && impossible(horizontal[1]):
		m.orderEitherWay(vertical[0], vertical[1])
	case impossible(vertical[0]) && impossible(vertical[1]):
		m.orderEitherWay(horizontal[0], horizontal[1])
	default:
		s := m.Solver
		left, right := m.order(s.NewLit(), horizontal[0]), m.order(s.NewLit(), horizontal[1])
		below, above := m.order(s.NewLit(), vertical[0]), m.order(s.NewLit(), vertical[1])
		s.AddClause(left, right, below, above)
		s.AddClause(left.Not(), right.Not())
		s.AddClause(below.Not(), above.Not())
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
