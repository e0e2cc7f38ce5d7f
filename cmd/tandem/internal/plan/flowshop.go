package plan

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// stages returns the machines of a flow shop whose variables are the times of the first job, the
// second, and so on. It enters each task's job.
func (r *reading) stages(s *tasks.Schedule, jobs map[*csp.Var]int) []resource {
	grid := gridOf(s)
	if grid == nil {
		return nil
	}
	asStarts, asEnds := make([]resource, len(grid[0])), make([]resource, len(grid[0]))
	for place, row := range grid {
		first := s.Line.Places[place][0]
		mode, _, _ := r.modeOf(&s.Tasks[first.Task])
		job := slices.Index(first.Modes, mode)
		for stage, task := range row {
			t := &s.Tasks[task]
			if _, time, ok := r.modeOf(t); ok && job >= 0 && s.Line.Lengths[job][stage] > 0 {
				u := use{t.Times[0], time, s.Line.Lengths[job][stage], 1, r.blames(t.Times)}
				jobs[u.task], asStarts[stage].uses = job, append(asStarts[stage].uses, u)
				u.start -= u.length
				asEnds[stage].uses = append(asEnds[stage].uses, u)
			}
		}
	}
	// The shape does not say whether those times are starts or ends, so take the reading that fits.
	clashing := func(machines []resource) (count int) {
		for i := range machines {
			machines[i].name, machines[i].machine = fmt.Sprint("stage ", i), true
			count += len(slices.DeleteFunc(machines[i].clashes(), func(clash bool) bool { return !clash }))
		}
		return count
	}
	switch starts, ends := clashing(asStarts), clashing(asEnds); {
	case min(starts, ends) > 0 && !r.faulty:
		return nil
	case ends < starts:
		return asEnds
	}
	return asStarts
}

// gridOf returns the task at each place and stage, or nil. The first and the last place may not
// list all their tasks, so it follows the precedences outwards from the middle one.
func gridOf(s *tasks.Schedule) [][]int32 {
	if s.Line == nil || s.Line.Places == nil || s.Line.Lengths == nil {
		return nil
	}
	before, after := make([][]int32, len(s.Tasks)), make([][]int32, len(s.Tasks))
	for _, p := range s.Precedences {
		before[p.After], after[p.Before] = append(before[p.After], p.Before), append(after[p.Before], p.After)
	}
	beside := func(row []int32, neighbours [][]int32) (next []int32) {
		for _, t := range row {
			if others := slices.DeleteFunc(neighbours[t], func(other int32) bool { return slices.Contains(row, other) }); len(others) == 1 {
				next = append(next, others[0])
			}
		}
		return next
	}
	grid, middle := make([][]int32, len(s.Line.Places)), len(s.Line.Places)/2
	for _, placed := range s.Line.Places[middle] {
		grid[middle] = append(grid[middle], placed.Task)
	}
	for place := middle; place > 0; place-- {
		grid[place-1] = beside(grid[place], before)
	}
	for place := middle; place+1 < len(grid); place++ {
		grid[place+1] = beside(grid[place], after)
	}
	if slices.ContainsFunc(grid, func(row []int32) bool { return len(row) != len(s.Line.Lengths[0]) }) {
		return nil
	}
	return grid
}
