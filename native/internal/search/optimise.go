package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
)

// Bounds on the work of neighbourhoods for each unit of complete search.
const (
	leastLocalShare = 0.1
	// hopelessShare is the least while no run explores more than remoteProof.
	hopelessShare  = 1.5
	remoteProof    = 1e-7
	mostLocalShare = 6
)

// incumbent is the best solution known, and the one that the search is working on.
// The root allows somewhat worse ones, for neighbourhoods to pass through, but
// nogoods spare only better ones.
type incumbent struct {
	// elite and guide hold a value for each variable, once there is a solution.
	elite, guide    []int64
	best, guideCost int64
	// stride is the improvement that the next run asks for.
	stride  int64
	stopped bool
}

// optimise alternates complete runs and neighbourhoods.
func (e *Search) optimise() error {
	var local *neighbourhoods
	var credit float64
	e.best, e.stride = e.s.Max(e.net.Cost)+1, 1
	for !e.stopped {
		start := e.s.Work
		if !e.adoptIncumbent() || !e.completeRun() {
			return nil
		}
		if e.guide == nil || e.options.VarOrder != Adaptive || e.stopped {
			continue
		}
		if local == nil {
			local = newNeighbourhoods(e)
		}
		for credit += local.share() * float64(e.s.Work-start); credit > 0 && !e.stopped; {
			if !e.adoptIncumbent() {
				return nil
			}
			start = e.s.Work
			if !local.improve() {
				credit -= float64(e.s.Work - start)
			}
		}
	}
	return csp.ErrStopped
}

// share returns the work that neighbourhoods deserve for each unit of complete
// search: much while they improve, and little once a proof is in sight.
func (n *neighbourhoods) share() float64 {
	least := leastLocalShare
	if n.bestStrategy().merit < math.Log(remoteProof) {
		least = hopelessShare
	}
	return min(max(2*float64(n.lastGain)/float64(n.s.Work-n.lastGain+1), least), mostLocalShare)
}

// completeRun looks for a better solution, and returns false if there is none.
func (e *Search) completeRun() bool {
	s, cost := e.s, e.net.Cost
	s.Push()
	if s.Patience = 0; !s.LowerMax(cost, e.best-1) || !s.Propagate() {
		return false
	}
	e.monitor.Bound(e.model.Objective.Cost(s.Min(cost)))
	failures := e.beginRun()
	target := max(e.best-e.stride, s.Min(cost)+(s.Span(cost)-1)/2)
	if e.stride > 1 && target < s.Max(cost) {
		if !e.decide(branch{Lit: flat.Lit{Var: cost, Rel: flat.Le, Value: target}, share: 0.5}) && !e.backtrack() {
			return s.GaveUp && e.restart()
		}
	}
	switch before := e.best; e.run(failures) {
	case exhausted:
		if !s.GaveUp {
			return false
		}
	case solved:
		first := e.guide == nil
		if e.accept(); !first && e.options.VarOrder == Adaptive {
			e.stride = 2 * min(before-e.best, math.MaxInt64/4)
		}
	default:
		e.stride = max(e.stride/8, 1)
	}
	return e.restart()
}

// accept makes the solution at hand the guide, and reports it if it is better.
func (e *Search) accept() {
	e.copyGuide()
	var sum int64
	for _, t := range e.model.Objective.Terms {
		sum += t.Coeff * e.s.Min(t.Var)
	}
	if e.guideCost = sum; sum <= e.best {
		e.elite = append(e.elite[:0], e.guide...)
	}
	if sum < e.best {
		e.best, e.stopped = sum, !e.report()
	}
}

func (e *Search) copyGuide() {
	if e.guide == nil {
		e.guide = slices.Repeat([]int64{noValue}, e.s.Vars())
	}
	e.s.Spend(2 * len(e.guide))
	for v := range e.guide {
		e.guide[v] = e.s.Min(Var(v))
	}
}

// adoptIncumbent takes over a better solution from another engine, and bounds
// the cost at the root. It returns false if no better solution can exist.
func (e *Search) adoptIncumbent() bool {
	s := e.s
	if cutoff, ok := e.model.Objective.Cutoff(e.monitor); ok && cutoff+1 < e.best {
		e.best = cutoff + 1
		values, _ := e.monitor.Incumbent()
		// Propagation works out the auxiliary variables.
		s.Push()
		for i, v := range e.model.Declared {
			s.Fix(v, values[i])
		}
		s.Propagate()
		e.copyGuide()
		s.Pop()
		for i, v := range e.model.Declared {
			e.guide[v] = values[i]
		}
		e.elite, e.guideCost = append(e.elite[:0], e.guide...), e.best
	}
	cost := e.model.Objective.Cost(e.best)
	return s.LowerMax(e.net.Cost, e.best+max(cost, -cost)/10+2) && s.Propagate()
}
