package post

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

// pair names the statement start + length <= later.
type pair struct{ start, length, later flat.Var }

// tasks takes nil heights for all ones.
func (m *Model) tasks(starts, lengths, heights []flat.Var) []global.Task {
	tasks := make([]global.Task, len(starts))
	for i, v := range starts {
		m.Starts[v] = true
		tasks[i] = global.Task{Start: m.view(v), Length: m.view(lengths[i]), Height: m.constant(1)}
		if heights != nil {
			tasks[i].Height = m.view(heights[i])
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
	m.resource(c.Starts, c.Lengths, c.Heights, m.view(c.Limit))
}

func (m *Model) disjunctive(c *flat.Disjunctive) {
	// Beyond this many tasks, a literal for each pair costs too much.
	const maxOrdered = 250
	if len(c.Starts) > maxOrdered || m.lazy {
		m.resource(c.Starts, c.Lengths, nil, m.constant(1))
		return
	}
	for i, a := range c.Starts {
		for j, b := range c.Starts[:i] {
			ab, ba := pair{a, c.Lengths[i], b}, pair{b, c.Lengths[j], a}
			if !m.ordered[[2]pair{ab, ba}] && !m.ordered[[2]pair{ba, ab}] {
				m.ordered[[2]pair{ab, ba}] = true
				m.order(m.order(m.Solver.NewLit(), ab).Not(), ba)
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
	const bytesPerPair = 2000
	m.Solver.Expect(bytesPerPair * int64(len(c.X)) * int64(len(c.X)) / 2)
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
	m.project(c.X, c.Widths, c.Y, c.Heights)
	m.project(c.Y, c.Heights, c.X, c.Widths)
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
