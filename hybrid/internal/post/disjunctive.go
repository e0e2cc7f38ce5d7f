package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// precedence names the statement start + length <= later.
type precedence struct{ start, length, later flat.Var }

// disjunctive gives a literal to the order of each two tasks that are sure to be present.
// Optional ones would need two, and do as well with a timetable.
func (m *Model) disjunctive(c *flat.Disjunctive) {
	var present []int
	for i, length := range c.Lengths {
		if m.paired[c] && m.Flat.Domains.Min(length) > 0 {
			present = append(present, i)
		}
	}
	for k, i := range present {
		for _, j := range present[:k] {
			m.orderEitherWay(precedence{c.Starts[i], c.Lengths[i], c.Starts[j]}, precedence{c.Starts[j], c.Lengths[j], c.Starts[i]})
		}
	}
	if len(present) == len(c.Starts) {
		m.findEdges(m.tasks(c.Starts, c.Lengths, nil))
	} else {
		m.findEdges(m.timetable(c.Starts, c.Lengths, nil, m.constant(1)))
	}
}

func (m *Model) findEdges(tasks []global.Task) {
	// Below this, the sum of a thousand lengths cannot overflow.
	const maxTime = 1 << 50
	if m.suitsSetReasoning(tasks, maxTime) {
		global.EdgeFinding(m.Solver, tasks)
	}
}

// orderEitherWay gives two tasks one literal, however many machines they share.
func (m *Model) orderEitherWay(ab, ba precedence) {
	if !m.ordered[[2]precedence{ab, ba}] && !m.ordered[[2]precedence{ba, ab}] {
		m.ordered[[2]precedence{ab, ba}] = true
		first := m.order(m.Solver.NewLit(), ab)
		m.order(first.Not(), ba)
	}
}

// order makes l imply p, and returns l.
func (m *Model) order(l lcg.Lit, p precedence) lcg.Lit {
	m.Orders = append(m.Orders, Order{l, p.start, p.later})
	m.atMost(l, append(minus(p.start, p.later), p.length.Times(1)), 1, 0)
	return l
}
