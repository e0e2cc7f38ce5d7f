package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
)

// walk leaves local optima: it moves to neighbours of equal cost and now and
// then to a worse one. The main solver has ruled those out for good, so the walk
// has a solver of its own, which takes each limit on the cost as an assumption.
type walk struct {
	home *search
	// build makes the second solver. It is nil if there is no room for one.
	build     func() *post.Model
	buildWork int64
	*neighbourhoods
	// origin is the cost of the incumbent that the walk last started from.
	origin int64
	// idle counts the steps since the cost last fell, and kicks the moves
	// uphill since the last start.
	idle, kicks int
}

func (w *walk) share() float64 {
	// It starts when the main solver has stalled for longer than building takes.
	s := w.home
	if w.build == nil || s.best == nil || len(s.basis) < 4 || w.neighbourhoods == nil && s.Solver.Work()-s.improvedAt < 2*w.buildWork+10_000_000 {
		return 0
	}
	return 0.3 + 0.9*s.freshness()
}

func (w *walk) run(work int64) {
	const maxKicks = 8
	if w.neighbourhoods == nil {
		s := newSearch(w.build(), w.home.random.Uint64(), w.home.monitor)
		s.prepareObjective()
		s.basis = w.home.basis
		w.neighbourhoods, w.origin = &neighbourhoods{search: s}, math.MaxInt64
		w.prepare()
	}
	for end := w.Solver.Work() + work; w.Solver.Work() < end && w.Solver.Restart(); {
		if cutoff, _ := w.Flat.Objective.Cutoff(w.monitor); cutoff+1 != w.origin || w.kicks > maxKicks {
			if !w.start(cutoff + 1) {
				w.build = nil
				return
			}
			continue
		}
		w.step()
	}
}

// start moves to the incumbent.
func (w *walk) start(cost int64) bool {
	w.origin, w.idle, w.kicks = cost, 0, 0
	return w.move(lcg.Plan{Brancher: w.incumbentKeeper(), DeferUntil: math.MaxInt, Conflicts: 10000, Restarts: lcg.Luby, Phases: lcg.BestSolution}, cost)
}

// move searches for a solution whose sum is within a limit, and goes there.
func (w *walk) move(p lcg.Plan, limit int64) bool {
	p.Assume = append(p.Assume, w.costAtMost(limit))
	if w.Solver.Restart(); w.Solver.Search(p) != lcg.Solved {
		return false
	}
	w.readSolution()
	w.Solver.KeepAsTarget()
	if w.sum = w.sumOfBest(); w.sum < w.origin {
		w.report()
		w.origin, w.kicks = w.sum, 0
	}
	return true
}

func (w *walk) step() {
	const patience = 40
	k := w.pick()
	kept, plan := w.neighbourhood(k)
	before, limit := w.sum, w.sum-1
	switch w.idle++; {
	case w.idle > patience:
		// The climb grows for as long as no neighbour is within it.
		gap := min(w.origin-w.home.floor, max(w.origin, -w.origin))
		climb := min(float64(w.idle-patience)/200, 0.25) * float64(gap)
		limit = max(w.sum, w.origin+w.Scale+int64(climb))
		plan.Assume = w.change()
	case w.idle%2 == 0:
		limit, plan.Assume = w.sum, w.change()
	}
	for ; w.move(plan, limit); limit = w.sum - 1 {
		plan.Assume, kept.reached, kept.refusals = nil, 0, 0
		if w.idle > patience {
			// Improving within this neighbourhood would only undo the move.
			w.idle, w.kicks = 0, w.kicks+1
			return
		}
	}
	if w.sum < before {
		w.idle = 0
	}
	w.adapt(k, w.sum < before, kept.spent() || w.Solver.Level() < len(plan.Assume)+1)
}

// change returns an assumption that a free variable takes another value.
func (w *walk) change() []lcg.Atom {
	first := w.random.IntN(len(w.basis))
	for _, v := range slices.Concat(w.basis[first:], w.basis[:first]) {
		if !w.free[v] || w.Fixed(v) {
			continue
		}
		value := w.best[v]
		if l, known := w.Equality(v, value); known {
			return []lcg.Atom{l.Not().Atom()}
		}
		if lo, hi := w.Bounds(v); value == hi || value > lo && w.random.IntN(2) == 0 {
			return []lcg.Atom{w.AtMost(v, value-1)}
		}
		return []lcg.Atom{w.AtMost(v, value).Not()}
	}
	return nil
}
