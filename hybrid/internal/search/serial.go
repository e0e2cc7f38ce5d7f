package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/serial"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// serialBrancher places the shape's tasks one by one, each at the first time at which it fits. With
// many tasks, propagating the resources after each would cost too much. So a scheduler keeps
// those, and the solver need only follow the precedences, and checks the resources at the end.
type serialBrancher struct {
	*search
	queue []waitingTask
	// meter counts the schedulers' work.
	meter work.Meter
	// mode, once chosen, is that of the first task of the queue. Then placed says that it has its
	// room, which puts its variable at value.
	mode   *tasks.Mode
	placed bool
	value  int64
}

// waitingTask is a task with the variable that places it, and that one's position among its Times.
type waitingTask struct {
	*tasks.Task
	scheduler *serial.Scheduler
	time      flat.Var
	position  int
	rank      int64
}

// scheduleSerially tries the most urgent tasks first, and then the tallest. The shape is not asked
// for unless the solver has many tasks to propagate.
func (s *search) scheduleSerially() {
	if len(slices.DeleteFunc(slices.Clone(s.Loaded), func(loaded bool) bool { return !loaded })) < params.SearchSerialTasks.In(s.params) {
		return
	}
	// Reading a schedule takes up to a few times the work of stating it, and a small one more.
	const leastPatience, patiencePerBuild = 30_000_000, 4
	schedules, _ := s.Shape.Schedules(s.meter, leastPatience+patiencePerBuild*s.buildWork)
	s.scheduleBy(schedules, func(t *waitingTask) int64 {
		_, latest := s.Bounds(t.time)
		return latest - t.Modes[0].Offsets[t.position]
	})
	s.scheduleBy(schedules, func(t *waitingTask) (rank int64) {
		for _, u := range t.Modes[0].Uses {
			rank = min(rank, -u.Height)
		}
		return rank
	})
}

func (s *search) scheduleBy(schedules []*tasks.Schedule, rank func(*waitingTask) int64) {
	if len(schedules) == 0 || !s.restart() {
		return
	}
	b := &serialBrancher{search: s}
	for _, schedule := range schedules {
		scheduler := b.newScheduler(schedule.Resources)
		for i := range schedule.Tasks {
			t, left := waitingTask{Task: &schedule.Tasks[i], scheduler: scheduler, rank: math.MinInt64}, false
			if t.time, t.position, left = s.Shape.Time(t.Task); !left {
				continue
			}
			if !s.Fixed(t.time) {
				t.rank = rank(&t)
			}
			b.queue = append(b.queue, t)
		}
	}
	slices.SortStableFunc(b.queue, func(x, y waitingTask) int { return cmp.Compare(x.rank, y.rank) })
	s.announce(serialStrategy)
	s.Solver.Charge(500 * len(b.queue))
	if s.Solver.Search(lcg.Plan{Brancher: b, DeferUntil: 1, Conflicts: 1, Restarts: lcg.NoRestarts}) == lcg.Solved {
		s.record()
	}
}

func (b *serialBrancher) newScheduler(resources []tasks.Resource) *serial.Scheduler {
	scheduler := serial.New(resources, 0, &b.meter)
	for i, r := range resources {
		if limit := b.Shape.Var(r.Limit); limit != flat.Zero {
			_, most := b.Bounds(limit)
			scheduler.SetCapacity(int32(i), min(max(most, 0), r.Capacity))
		}
		fixed := scheduler.Prepare(r.Fixed)
		scheduler.Place(&fixed, 0)
	}
	return scheduler
}

func (b *serialBrancher) Branch() (lcg.Atom, bool) {
	began := b.meter.Total()
	defer func() { b.Solver.Charge(int(b.meter.Total() - began)) }()
	for ; len(b.queue) > 0; b.queue, b.mode, b.placed = b.queue[1:], nil, false {
		t := &b.queue[0]
		if b.mode == nil {
			b.mode = b.quickestMode(t)
		}
		for i, choice := range t.Choices {
			if a, open := b.towards(b.Shape.Var(choice), b.mode.Values[i]); open {
				return a, true
			}
		}
		if !b.placed {
			demand, start := b.fit(t, b.mode)
			t.scheduler.Place(&demand, start)
			b.placed, b.value = true, start+b.mode.Offsets[t.position]
		}
		if a, open := b.towards(t.time, b.value); open {
			return a, true
		}
	}
	// This reaches the plan's DeferUntil, so the resources are now checked.
	b.Solver.SetCursor(1)
	return lcg.Atom{}, false
}

// quickestMode returns the mode in which a task would end first, of those that the solver allows.
func (b *serialBrancher) quickestMode(t *waitingTask) *tasks.Mode {
	best, earliest := &t.Modes[0], int64(math.MaxInt64)
	for i := 0; len(t.Modes) > 1 && i < len(t.Modes); i++ {
		mode := &t.Modes[i]
		if !b.allows(t.Choices, mode.Values) {
			continue
		}
		_, start := b.fit(t, mode)
		end := start
		for _, u := range mode.Uses {
			end = max(end, start+u.Offset+u.Length)
		}
		if end < earliest && mode.Window.Contains(start) {
			best, earliest = mode, end
		}
	}
	return best
}

func (b *serialBrancher) allows(choices []*csp.Var, values []int64) bool {
	b.meter.Add(10 * int64(len(choices)))
	return slices.EqualFunc(choices, values, func(choice *csp.Var, value int64) bool {
		v := b.Shape.Var(choice)
		lo, hi := b.Bounds(v)
		return v == flat.Zero || lo <= value && value <= hi && b.Flat.Domains[v].Contains(value)
	})
}

// fit returns the first start at which a task has room in a mode, or else its last start.
func (b *serialBrancher) fit(t *waitingTask, mode *tasks.Mode) (demand serial.Demand, start int64) {
	first, last := b.Bounds(t.time)
	offset := mode.Offsets[t.position]
	demand = t.scheduler.Prepare(mode.Uses)
	return demand, min(t.scheduler.Earliest(&demand, first-offset), last-offset)
}
