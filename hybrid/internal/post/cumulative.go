package post

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func (m *Model) cumulative(c *flat.Cumulative) {
	limit := m.View(c.Limit)
	tasks := m.timetable(c.Starts, c.Lengths, c.Heights, limit)
	if isUnary(m.Flat.Domains, c) {
		m.findEdges(tasks)
	} else {
		m.checkOverloads(tasks, limit)
	}
}

// isUnary reports whether no two tasks that are present fit side by side.
func isUnary(domains flat.Domains, c *flat.Cumulative) bool {
	lowest, second := int64(csp.MaxValue), int64(csp.MaxValue)
	for _, v := range c.Heights {
		height := leastPositive(domains[v])
		lowest, second = min(lowest, height), min(second, max(lowest, height))
	}
	return lowest+second > domains.Max(c.Limit)
}

// leastPositive returns 1 if there is no positive value.
func leastPositive(d csp.Domain) int64 {
	if d.Max() < 1 {
		return 1
	}
	return max(d[lcg.Reaching(d, 1)].Min, 1)
}

// tasks takes nil heights for all ones.
func (m *Model) tasks(starts, lengths, heights []flat.Var) []global.Task {
	tasks := make([]global.Task, len(starts))
	for i, v := range starts {
		m.Starts[v] = true
		t := global.Task{Start: m.View(v), Length: m.View(lengths[i]), Height: m.constant(1), Lowest: 1}
		t.Shortest = leastPositive(m.Flat.Domains[lengths[i]])
		if heights != nil {
			t.Height, t.Lowest = m.View(heights[i]), leastPositive(m.Flat.Domains[heights[i]])
		}
		tasks[i] = t
	}
	return tasks
}

// timetable returns the tasks, in another order.
func (m *Model) timetable(starts, lengths, heights []flat.Var, limit lcg.View) []global.Task {
	tasks := m.tasks(starts, lengths, heights)
	for _, v := range starts {
		m.Loaded[v] = true
	}
	global.Cumulative(m.Solver, tasks, limit)
	return tasks
}

func (m *Model) checkOverloads(tasks []global.Task, limit lcg.View) {
	// Below this, the sum of a thousand products of two cannot overflow.
	const maxFactor = 1 << 26
	if m.suitsSetReasoning(tasks, maxFactor) && m.Solver.Max(limit) <= maxFactor {
		global.Overload(m.Solver, tasks, limit)
	}
}

// suitsSetReasoning reports whether there are more tasks than pairs can deal with, few
// enough for quadratic time, and no number beyond a magnitude.
func (m *Model) suitsSetReasoning(tasks []global.Task, magnitude int64) bool {
	s := m.Solver
	tooLarge := func(t global.Task) bool {
		return max(s.Max(t.Start), -s.Min(t.Start), s.Max(t.Length), s.Max(t.Height)) > magnitude
	}
	return len(tasks) > 2 && len(tasks) <= params.EnergyTasks.In(s.Params) && !slices.ContainsFunc(tasks, tooLarge)
}
