package translate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// task ends no earlier than its start plus its length.
type task struct{ start, length, end, height term }

type cumulativeEncoder struct{ *flat.Cumulative }

func (c cumulativeEncoder) estimates(t *Translation) (all []estimate) {
	// Only horizons of this many times for each task are compared task by task. A sample
	// of the pairs shows the cost.
	const longHorizon, sample = 16, 100
	for _, v := range c.Starts {
		if x := t.terms[v]; x.size > longHorizon*int64(len(c.Starts)) {
			all = append(all, slices.Repeat([]estimate{comparisonEstimate(x)}, 2*min(len(c.Starts), sample))...)
		}
	}
	return all
}

// write bounds the load at every time or at every task's start, whichever is
// smaller, or by a sweep where both are huge.
func (c cumulativeEncoder) write(t *Translation) {
	tasks, limit := make([]task, len(c.Starts)), t.terms[c.Limit]
	var starts []csp.Interval
	for i, v := range c.Starts {
		tasks[i] = t.newTask(t.terms[v], t.terms[c.Lengths[i]], t.terms[c.Heights[i]])
		starts = append(starts, t.domainOf(v)...)
	}
	times := csp.Union(starts...)
	perLoad := 2 + min(2*float64(limit.max()), 3*clausesPerAdder)
	var byTime, byTask float64
	for _, a := range tasks {
		t.spend(workPerItem * int64(len(tasks)))
		byTime += perLoad * float64(times.Intersect(csp.Range(a.start.min(), a.end.max()-1)).Size())
		e := comparisonEstimate(a.start)
		comparison := e.binary
		if e.within(t.allowance) {
			comparison = e.unary
		}
		for _, b := range tasks {
			if a.mayCover(b.start) {
				byTask += perLoad + 2*comparison
			}
		}
	}
	// Loads by time propagate much better.
	const preference, mostPreferred = 4, 2_000_000
	switch s := newSweep(tasks, limit); {
	case t.Style == Log || min(byTime, byTask) > max(preference*s.clauses(), float64(t.MaxClauses)/4):
		t.reserve(s.clauses())
		t.loadsBySweep(s)
	case byTime <= byTask || byTime <= min(preference*byTask, mostPreferred):
		t.reserve(byTime)
		t.loadsByTime(tasks, limit, times)
	default:
		t.reserve(byTask)
		t.loadsByTask(tasks, limit)
	}
}

func (t *Translation) newTask(start, length, height term) task {
	end := start.plus(length.min())
	if length.size > 1 {
		end = t.newInteger(csp.Range(end.min(), start.max()+length.max()))
		t.linear(logic.True, []term{start, length, end.times(-1)}, flat.Le, 0)
	}
	return task{start, length, end, height}
}

func (a task) mayCover(time term) bool {
	return a.start.min() <= time.max() && time.min() < a.end.max()
}

func (t *Translation) loadsByTime(tasks []task, limit term, times csp.Domain) {
	for time := range times.All() {
		t.spend(workPerItem * int64(len(tasks)))
		load := []term{limit.times(-1)}
		for _, a := range tasks {
			if a.start.min() <= time && time < a.end.max() {
				load = append(load, t.demand(a.height, t.And(t.atMost(a.start, time), -t.atMost(a.end, time))))
			}
		}
		t.linear(logic.True, load, flat.Le, 0)
	}
}

func (t *Translation) loadsByTask(tasks []task, limit term) {
	for j, b := range tasks {
		load := []term{limit.times(-1), t.demand(b.height, t.atLeast(b.length, 1))}
		for i, a := range tasks {
			if i == j || !a.mayCover(b.start) {
				continue
			}
			later, over := -t.New(), -t.New()
			t.relate(later, b.start.plus(1), flat.Le, a.start)
			t.relate(over, a.end, flat.Le, b.start)
			load = append(load, t.demand(a.height, t.And(-later, -over)))
		}
		t.linear(logic.True, load, flat.Le, 0)
	}
}

// demand returns a term that is never negative, and at least height while the task runs.
func (t *Translation) demand(height term, running lit) term {
	switch {
	case running == logic.True:
		return height
	case height.size == 1:
		return t.scaled(t.indicator(running), height.base)
	case height.size == 2 && height.min() == 0:
		return t.indicator(t.And(running, t.atLeast(height, 1))).times(height.max())
	}
	x := t.newInteger(csp.Union(append(mapped(height.domain, height.scale, height.base), csp.Interval{})...))
	t.relate(running, height, flat.Le, x)
	return x
}
