package post

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// pair names the statement start + length <= later.
type pair struct{ start, length, later flat.Var }

// tasks takes nil heights for all ones.
func (m *Model) tasks(starts, lengths, heights []flat.Var) []global.Task {
	tasks := make([]global.Task, len(starts))
	for i, v := range starts {
		m.Starts[v] = true
		tasks[i] = global.Task{Start: m.View(v), Length: m.View(lengths[i]), Height: m.constant(1)}
		if heights != nil {
			tasks[i].Height = m.View(heights[i])
		}
	}
	return tasks
}

func (m *Model) resource(starts, lengths, heights []flat.Var, limit lcg.View) {
	tasks := m.tasks(starts, lengths, heights)
	for _, v := range starts {
		m.Loaded[v] = true
	}
	global.Cumulative(m.Solver, tasks, limit)
	global.Energy(m.Solver, tasks, limit)
}

func (m *Model) cumulative(c *flat.Cumulative) {
	m.resource(c.Starts, c.Lengths, c.Heights, m.View(c.Limit))
}

func (m *Model) disjunctive(c *flat.Disjunctive) {
	if !m.paired[c] {
		m.resource(c.Starts, c.Lengths, nil, m.constant(1))
		return
	}
	for i, a := range c.Starts {
		for j, b := range c.Starts[:i] {
			ab, ba := pair{a, c.Lengths[i], b}, pair{b, c.Lengths[j], a}
			if !m.ordered[[2]pair{ab, ba}] && !m.ordered[[2]pair{ba, ab}] {
				m.ordered[[2]pair{ab, ba}] = true
				first := m.order(m.Solver.NewLit(), ab)
				m.order(first.Not(), ba)
			}
		}
	}
	global.Energy(m.Solver, m.tasks(c.Starts, c.Lengths, nil), m.constant(1))
}

// order makes l imply p, and returns l.
func (m *Model) order(l lcg.Lit, p pair) lcg.Lit {
	m.Orders = append(m.Orders, Order{l, p.start, p.later})
	m.atMost(l, append(minus(p.start, p.later), flat.Term{Coeff: 1, Var: p.length}), 1, 0)
	return l
}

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
		return m.order(m.Solver.NewLit(), pair{starts[i], lengths[i], starts[j]})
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
		m.resource(starts, lengths, heights, m.constant(hi-lo))
	}
}
