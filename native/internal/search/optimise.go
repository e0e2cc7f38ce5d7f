package search

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/stepping"
)

// The priors of the neighbourhoods, beside a share of 1 for the complete search. They
// find most of the better solutions, so they lead unless a proof is in sight.
var (
	priorNearProof    = effort.Prior{Share: 3, Floor: 0.1, Patience: 1_000_000}
	priorFarFromProof = effort.Prior{Share: 6, Floor: 1.2, Patience: 1_000_000}
)

const (
	// remoteProof is the part of the search space that a run must explore for a proof to
	// be in sight. Nogoods and better bounds make later runs explore far more.
	remoteProof = 1e-7
	// streakBonus keeps complete runs from interrupting a streak of improving neighbourhoods.
	streakBonus = 20
)

// incumbent holds the best solution known. Neighbourhoods may move to an equally good one,
// so the bound on the cost at the root allows that. Nogoods may still cut off any solution
// that is no better. Costs are sums of the objective's terms.
type incumbent struct {
	// guide holds a value for each variable, once there is a solution.
	guide    []int64
	bestCost int64
	// step is the improvement that the next run asks for.
	step    stepping.Step
	stopped bool
}

// optimise shares the work between complete runs and neighbourhoods.
func (e *Search) optimise() error {
	allocator := effort.Allocator{Bonus: streakBonus}
	complete := allocator.Add("complete", effort.Prior{Share: 1})
	improving := allocator.Add("neighbourhoods", effort.Prior{})
	e.bestCost = e.s.Max(e.net.Cost) + 1
	for !e.stopped {
		start := e.s.Work()
		if !e.adoptIncumbent() {
			return nil
		}
		arm, before, gain := allocator.Next(), e.bestCost, 0.0
		if arm == improving {
			e.local.improve()
			gain = float64(before) - float64(e.bestCost)
		} else if !e.completeRun() {
			return nil
		}
		e.openAccount(nil)
		allocator.Credit(arm, e.s.Work()-start, gain)
		if arm == complete && !e.stopped {
			improving.Prior = e.prepareNeighbourhoods()
		}
	}
	return csp.ErrStopped
}

// prepareNeighbourhoods sets them up once there is a solution, and returns their prior.
func (e *Search) prepareNeighbourhoods() effort.Prior {
	if e.local == nil && e.guide != nil && e.adaptive() && e.tuned.neighbourhoods && len(e.declared.vars) > 0 {
		e.local = newNeighbourhoods(e)
	}
	switch {
	case e.local == nil:
		return effort.Prior{}
	case e.bestStrategy().merit < math.Log(remoteProof):
		return priorFarFromProof
	}
	return priorNearProof
}

// completeRun looks for a better solution, and returns false if there is none.
func (e *Search) completeRun() bool {
	s, cost := e.s, e.net.Cost
	s.Push()
	s.RoundLimit = 0
	if !s.LowerMax(cost, e.bestCost-1) || !s.Propagate() {
		return false
	}
	e.monitor.Bound(e.model.Objective.Cost(s.Min(cost)))
	failures := e.beginRun()
	// The step is the run's first decision, so the run is still complete.
	if target := e.step.Below(s.Min(cost), e.bestCost-1); target < s.Max(cost) {
		if !e.decide(branch{Lit: flat.Lit{Var: cost, Rel: flat.Le, Value: target}, share: 0.5}) && !e.backtrack() {
			return s.Truncated && e.restart()
		}
	}
	switch e.run(failures) {
	case exhausted:
		if !s.Truncated {
			return false
		}
	case solved:
		first, before := e.guide == nil, e.bestCost
		e.accept()
		e.strategy.tally.Earned++
		if !first && e.adaptive() && e.tuned.stepping {
			// Starting afresh lets the step shrink again when the gains do.
			e.step.Reset(1)
			e.step.Succeeded(before - e.bestCost)
		}
	case cutOff:
		e.step.Undecided()
	}
	return e.restart()
}

// accept makes the solution at hand the guide, and reports it if it is better.
func (e *Search) accept() {
	e.copyGuide()
	var cost int64
	for _, t := range e.model.Objective.Terms {
		cost += t.Coeff * e.s.Min(t.Var)
	}
	if cost < e.bestCost {
		e.bestCost = cost
		e.stopped = !e.report()
	}
}

func (e *Search) copyGuide() {
	if e.guide == nil {
		e.guide = make([]int64, e.s.Vars())
	}
	e.s.Charge(2 * len(e.guide))
	for v := range e.guide {
		e.guide[v] = e.s.Min(Var(v))
	}
}

// adoptIncumbent takes over a better solution from another engine, and bounds
// the cost at the root. It returns false if no better solution can exist.
func (e *Search) adoptIncumbent() bool {
	if cutoff, ok := e.model.Objective.Cutoff(e.monitor); ok && cutoff+1 < e.bestCost {
		values, _ := e.monitor.Incumbent()
		e.guideBy(values)
		e.bestCost = cutoff + 1
	}
	return e.s.LowerMax(e.net.Cost, e.bestCost) && e.s.Propagate()
}

// guideBy makes a guide of values for the declared variables, and lets propagation
// work out the others. They need not be a solution, since a guide is only advice.
func (e *Search) guideBy(values []int64) {
	s := e.s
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
}
