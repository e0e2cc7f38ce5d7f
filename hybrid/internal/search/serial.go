package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/serial"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// serialBrancher places the tasks one by one, each at the first time at which it fits. With
// many tasks, propagating the resources after each would cost too much. So a scheduler keeps
// those, and the solver need only follow the precedences, and checks the resources at the end.
type serialBrancher struct {
	*search
	starts    []flat.Var
	uses      map[flat.Var][]tasks.Use
	resources []tasks.Resource
	scheduler *serial.Scheduler
	// meter counts the scheduler's work.
	meter work.Meter
	// placed says that the first of starts has its room, at start.
	placed bool
	start  int64
}

// scheduleSerially tries the most urgent tasks first, and then the tallest.
func (s *search) scheduleSerially() {
	s.scheduleBy(func(b *serialBrancher, v flat.Var) int64 {
		_, latest := b.Bounds(v)
		return latest
	})
	s.scheduleBy(func(b *serialBrancher, v flat.Var) (rank int64) {
		for _, u := range b.uses[v] {
			rank = min(rank, -u.Height)
		}
		return rank
	})
}

func (s *search) scheduleBy(rank func(*serialBrancher, flat.Var) int64) {
	b := &serialBrancher{search: s, uses: map[flat.Var][]tasks.Use{}}
	for v, loaded := range s.Loaded {
		if loaded {
			b.starts = append(b.starts, flat.Var(v))
		}
	}
	if len(b.starts) < params.SearchSerialTasks.In(s.params) || !s.restart() {
		return
	}
	for _, c := range s.Flat.Constraints {
		// Partial: the solver itself follows all other constraints.
		switch c := c.(type) {
		case *flat.Cumulative:
			_, limit := s.Bounds(c.Limit)
			b.addResource(c.Starts, c.Lengths, c.Heights, limit)
		case *flat.Disjunctive:
			b.addResource(c.Starts, c.Lengths, nil, 1)
		}
	}
	b.scheduler = serial.New(b.resources, 0, &b.meter)
	ranks := make([]int64, len(s.Loaded))
	for _, v := range b.starts {
		ranks[v] = math.MinInt64
		if !s.Fixed(v) {
			ranks[v] = rank(b, v)
		}
	}
	slices.SortStableFunc(b.starts, func(x, y flat.Var) int { return cmp.Compare(ranks[x], ranks[y]) })
	s.announce(serialStrategy)
	s.Solver.Charge(500 * len(b.starts))
	if s.Solver.Search(lcg.Plan{Brancher: b, DeferUntil: 1, Conflicts: 1, Restarts: lcg.NoRestarts}) == lcg.Solved {
		s.record()
	}
}

func (b *serialBrancher) addResource(starts, lengths, heights []flat.Var, limit int64) {
	for i, v := range starts {
		u := tasks.Use{Resource: int32(len(b.resources)), Height: 1}
		u.Length, _ = b.Bounds(lengths[i])
		if heights != nil {
			u.Height, _ = b.Bounds(heights[i])
		}
		if u.Length > 0 && u.Height > 0 {
			b.uses[v] = append(b.uses[v], u)
		}
	}
	b.resources = append(b.resources, tasks.Resource{Capacity: max(limit, 0)})
}

func (b *serialBrancher) Branch() (lcg.Atom, bool) {
	for ; len(b.starts) > 0; b.starts, b.placed = b.starts[1:], false {
		v := b.starts[0]
		if !b.placed {
			b.placed, b.start = true, b.place(v)
		}
		if a, open := b.towards(v, b.start); open {
			return a, true
		}
	}
	// This reaches the plan's DeferUntil, so the resources are now checked.
	b.Solver.SetCursor(1)
	return lcg.Atom{}, false
}

func (b *serialBrancher) place(v flat.Var) int64 {
	began, demand := b.meter.Total(), b.scheduler.Prepare(b.uses[v])
	first, last := b.Bounds(v)
	start := min(b.scheduler.Earliest(&demand, first), last)
	b.scheduler.Place(&demand, start)
	b.Solver.Charge(int(b.meter.Total() - began))
	return start
}
