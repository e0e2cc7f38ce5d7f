package search

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/steer"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// usage is what a task takes of a resource.
type usage struct {
	profile        *profile
	length, height int64
}

// profile holds the room that is left from each of times until the next.
type profile struct{ times, room []int64 }

func (p *profile) stepAt(time int64) int {
	return sort.Search(len(p.times), func(i int) bool { return p.times[i] > time }) - 1
}

// fit returns the first time from start on at which there is room.
func (u usage) fit(s steer.Solver, start int64) int64 {
	p := u.profile
	first := p.stepAt(start)
	k := first
	for ; k+1 < len(p.times) && p.times[k] < start+u.length; k++ {
		if p.room[k] < u.height {
			start = p.times[k+1]
		}
	}
	s.Charge(50 + 2*(k-first))
	return start
}

func (p *profile) splitAt(time int64) int {
	k := p.stepAt(time)
	if p.times[k] < time {
		k++
		p.times, p.room = slices.Insert(p.times, k, time), slices.Insert(p.room, k, p.room[k-1])
	}
	return k
}

func (u usage) take(start int64) {
	from, to := u.profile.splitAt(start), u.profile.splitAt(start+u.length)
	for k := from; k < to; k++ {
		u.profile.room[k] -= u.height
	}
}

// serial places the tasks one by one, each at the first time at which it fits: the
// serial schedule generation scheme (Kolisch, 1996). With many tasks, propagating the
// resources after each would cost too much. So it keeps its own profiles, and the solver
// need only follow the precedences, and checks the resources once at the end.
type serial struct {
	*search
	tasks  []flat.Var
	usages map[flat.Var][]usage
	// placed says that the first of tasks has its room, at start.
	placed bool
	start  int64
}

// scheduleSerially tries the most urgent tasks first, and then the tallest.
func (s *search) scheduleSerially() {
	s.scheduleBy(func(b *serial, v flat.Var) int64 {
		_, latest := b.Bounds(v)
		return latest
	})
	s.scheduleBy(func(b *serial, v flat.Var) (rank int64) {
		for _, u := range b.usages[v] {
			rank = min(rank, -u.height)
		}
		return rank
	})
}

func (s *search) scheduleBy(rank func(*serial, flat.Var) int64) {
	b := &serial{search: s, usages: map[flat.Var][]usage{}}
	for v, loaded := range s.Loaded {
		if loaded {
			b.tasks = append(b.tasks, flat.Var(v))
		}
	}
	if len(b.tasks) < params.SearchSerialTasks.In(s.params) || !s.restart() {
		return
	}
	for _, c := range s.Flat.Constraints {
		switch c := c.(type) {
		case *flat.Cumulative:
			_, limit := s.Bounds(c.Limit)
			b.addResource(c.Starts, c.Lengths, c.Heights, limit)
		case *flat.Disjunctive:
			b.addResource(c.Starts, c.Lengths, nil, 1)
		}
	}
	ranks := make([]int64, len(s.Loaded))
	for _, v := range b.tasks {
		ranks[v] = math.MinInt64
		if !s.Fixed(v) {
			ranks[v] = rank(b, v)
		}
	}
	slices.SortStableFunc(b.tasks, func(x, y flat.Var) int { return cmp.Compare(ranks[x], ranks[y]) })
	s.announce(serialStrategy)
	s.Solver.Charge(500 * len(b.tasks))
	if s.Solver.Search(lcg.Plan{Brancher: b, DeferUntil: 1, Conflicts: 1, Restarts: lcg.NoRestarts}) == lcg.Solved {
		s.record()
	}
}

func (b *serial) addResource(starts, lengths, heights []flat.Var, limit int64) {
	p := &profile{times: []int64{math.MinInt64}, room: []int64{limit}}
	for i, v := range starts {
		u := usage{profile: p, height: 1}
		u.length, _ = b.Bounds(lengths[i])
		if heights != nil {
			u.height, _ = b.Bounds(heights[i])
		}
		if u.length > 0 && u.height > 0 {
			b.usages[v] = append(b.usages[v], u)
		}
	}
}

func (b *serial) Branch() (lcg.Atom, bool) {
	for ; len(b.tasks) > 0; b.tasks, b.placed = b.tasks[1:], false {
		v := b.tasks[0]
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

func (b *serial) place(v flat.Var) int64 {
	start, last := b.Bounds(v)
	for before := start - 1; before < start && start < last; {
		before = start
		for _, u := range b.usages[v] {
			start = min(u.fit(b.Solver, start), last)
		}
	}
	for _, u := range b.usages[v] {
		u.take(start)
	}
	return start
}
