package global

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// window is a task at its least size, which lies between a release and a deadline.
type window struct {
	release, deadline, length, height int64
	task                              int32
	gate                              lcg.View // as [Task.size] returns it
}

func (w *window) optional() bool     { return w.gate != lcg.NoView }
func (w *window) latestStart() int64 { return w.deadline - w.length }

func (w *window) surelyEndsBy(deadline int64) bool { return w.deadline <= deadline && !w.optional() }

// windows is what the propagators that reason on sets of tasks read, and how they
// explain.
type windows struct {
	throttle
	tasks []Task
	// mirrored reverses time, so that a rule for earliest starts moves latest ends.
	mirrored bool
	// unary says that no two present tasks fit side by side, so heights count as 1.
	unary bool
	// byRelease holds the tasks that are present or optional, and deadlines the distinct
	// ones of those that are present, in increasing order.
	byRelease []window
	deadlines []int64

	// all is by task. One that takes no part has length 0.
	all                             []window
	releaseRanking, deadlineRanking ranking
}

// ranking keeps tasks in the order of their keys, which change little between two runs.
type ranking struct {
	keys  []int64 // by task
	order []int32
}

func newWindows(tasks []Task, unary, mirrored bool) windows {
	n := len(tasks)
	return windows{
		tasks: tasks, unary: unary, mirrored: mirrored, all: make([]window, n),
		releaseRanking: ranking{make([]int64, n), positions(n)}, deadlineRanking: ranking{make([]int64, n), positions(n)},
	}
}

// sweep is a run of a propagator. It takes the current bounds, and applies a rule to the
// intervals that end at each deadline, until that fails.
func (r *windows) sweep(s *lcg.Store, rule func(s *lcg.Store, deadline int64) bool) bool {
	if r.skipsRun(s) {
		return true
	}
	r.read(s)
	for _, deadline := range r.deadlines {
		s.Charge(6 * len(r.byRelease))
		if !rule(s, deadline) {
			return false
		}
	}
	return true
}

// read takes the current bounds.
func (r *windows) read(s *lcg.Store) {
	for i := range r.tasks {
		w := &r.all[i]
		length, height, gate, ok := r.tasks[i].size(s)
		if !ok {
			w.length = 0
			continue
		}
		if r.unary {
			height = 1
		}
		w.length, w.height, w.task, w.gate = length, height, int32(i), gate
		x, offset := r.start(w)
		w.release, w.deadline = s.Min(x)+offset, s.Max(x)+offset+length
		r.releaseRanking.keys[i], r.deadlineRanking.keys[i] = w.release, w.deadline
	}
	s.Charge(8 * len(r.tasks))
	r.sort(s)
}

func (r *windows) sort(s *lcg.Store) {
	resort(s, r.releaseRanking.order, r.releaseRanking.keys)
	resort(s, r.deadlineRanking.order, r.deadlineRanking.keys)
	r.byRelease, r.deadlines = r.byRelease[:0], r.deadlines[:0]
	for _, i := range r.releaseRanking.order {
		if r.all[i].length > 0 {
			r.byRelease = append(r.byRelease, r.all[i])
		}
	}
	for _, i := range r.deadlineRanking.order {
		if w := &r.all[i]; w.length > 0 && !w.optional() {
			r.deadlines = append(r.deadlines, w.deadline)
		}
	}
	r.deadlines = slices.Compact(r.deadlines)
}

// start returns a view and an offset whose sum is when a task starts.
func (r *windows) start(w *window) (lcg.View, int64) {
	if r.mirrored {
		return r.tasks[w.task].Start.Neg(), -w.length
	}
	return r.tasks[w.task].Start, 0
}

// citeRelease cites a task's size, and that it starts no earlier than a time.
func (r *windows) citeRelease(s *lcg.Store, w *window, from int64) {
	x, offset := r.start(w)
	s.BecauseMin(x, from-offset)
	r.tasks[w.task].citeSize(s, w.length, w.height, w.gate)
}

// citeLatestStart cites that a task starts no later than a time.
func (r *windows) citeLatestStart(s *lcg.Store, w *window, time int64) {
	x, offset := r.start(w)
	s.BecauseMax(x, time-offset)
}

// citeInterval cites the tasks from a position on that end by the deadline, as lying
// between the release at that position and a time that is at least the deadline.
func (r *windows) citeInterval(s *lcg.Store, first int, to, deadline int64) {
	for k := first; k < len(r.byRelease); k++ {
		if w := &r.byRelease[k]; w.surelyEndsBy(deadline) {
			r.citeRelease(s, w, r.byRelease[first].release)
			r.citeLatestStart(s, w, to-w.length)
		}
	}
}
