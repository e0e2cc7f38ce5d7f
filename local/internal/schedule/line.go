package schedule

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/order"
)

// line makes plans from one order of jobs.
type line struct{ *list }

// newLine returns iterated greedy if the cost is the makespan of a flow shop, and else annealing.
func newLine(p *part) method {
	l := &line{list: newList(p)}
	l.inOrder = true
	jobs, x := make([]int32, p.Line.Size()), p.newPlan()
	for job := range jobs {
		jobs[job] = int32(job)
	}
	walk := &lineWalk{line: l, jobs: jobs, trial: slices.Clone(jobs), x: x}
	l.realise(x, jobs)
	annealing := newAnnealing(p, walk)
	if g := newGreedy(l, annealing); g != nil {
		return g
	}
	return annealing
}

// arrange gives a plan the modes or the order of tasks that an order of jobs stands for.
func (l *line) arrange(x *plan, jobs []int32) {
	for at, place := range l.Line.Places {
		for _, placed := range place {
			x.modes[placed.Task] = placed.Modes[jobs[at]]
		}
	}
	if l.meter.Add(2 * int64(len(x.order))); l.Line.Jobs == nil {
		return
	}
	for t := range l.keys {
		l.keys[t] = int64(len(jobs))
	}
	for at, job := range jobs {
		for _, t := range l.Line.Jobs[job] {
			l.keys[t] = int64(at)
		}
	}
	l.sorter.sort(x.order, l.keys, forward, false)
}

// realise makes, rates and offers the plan of an order of jobs.
func (l *line) realise(x *plan, jobs []int32) {
	l.arrange(x, jobs)
	violation := l.place(x) + l.disorder(x, jobs)
	l.rate(x, violation)
	l.offer(x)
}

// disorder counts the tasks that a precedence between jobs has pulled ahead of their turn.
func (l *line) disorder(x *plan, jobs []int32) (count float64) {
	for at := 1; at < len(l.Line.Jobs) && l.Line.Binding; at++ {
		earlier := l.Line.Jobs[jobs[at-1]]
		for stage, t := range l.Line.Jobs[jobs[at]] {
			count += share(x.starts[t] < x.starts[earlier[stage]], 1)
		}
	}
	l.meter.Add(int64(len(x.order)))
	return count
}

// read finds the order of jobs in a plan.
func (l *line) read(x *plan, jobs []int32) {
	for at := range jobs {
		jobs[at] = int32(at)
	}
	if l.Line.Jobs != nil {
		slices.SortStableFunc(jobs, func(a, b int32) int { return cmp.Compare(x.starts[l.Line.Jobs[a][0]], x.starts[l.Line.Jobs[b][0]]) })
	}
	for at, place := range l.Line.Places {
		if from := slices.Index(jobs[at:], int32(slices.Index(place[0].Modes, x.modes[place[0].Task]))); from > 0 {
			jobs[at], jobs[at+from] = jobs[at+from], jobs[at]
		}
	}
	l.meter.Charge(int64(len(jobs) * (50 + len(jobs))))
}

// lineWalk moves a job or swaps two, and places all tasks to learn the result.
type lineWalk struct {
	*line
	jobs, trial []int32
	x           *plan
	// free holds the free values of the current plan.
	free []int64
}

func (w *lineWalk) begin(from *plan) *plan {
	w.read(from, w.jobs)
	w.free = append(w.free[:0], from.free...)
	copy(w.x.free, w.free)
	w.realise(w.x, w.jobs)
	return w.x
}

func (w *lineWalk) propose() *plan {
	const swapOdds, freeOdds = 3, 4
	copy(w.trial, w.jobs)
	copy(w.x.free, w.free)
	from := w.random.IntN(len(w.jobs))
	switch to := w.near(from, len(w.jobs)); {
	case len(w.free) > 0 && w.random.IntN(freeOdds) == 0:
		w.varyFree(w.x, w.judge.free[w.random.IntN(len(w.free))])
	case to == from:
		return nil
	case w.random.IntN(swapOdds) == 0:
		w.trial[from], w.trial[to] = w.trial[to], w.trial[from]
	default:
		order.Shift(w.trial, from, to)
	}
	w.realise(w.x, w.trial)
	return w.x
}

func (w *lineWalk) settle(keep bool) {
	if keep {
		w.jobs, w.trial = w.trial, w.jobs
		copy(w.free, w.x.free)
	}
}

func (*lineWalk) tiebreak() float64 { return 0 }
