package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/internal/worker"
)

const (
	// The conflicts that a dive, a neighbourhood and a probe may take.
	diveConflicts, rinsConflicts, probeConflicts = 20, 200, 300
	// A tactic's share is multiplied by 1 + successBonus times its recent rate of success.
	successBonus = 8
)

// tactic is one way to search with the relaxation.
type tactic struct {
	name  string
	share float64
	// run searches once from the solved root, and returns how that ended.
	run func(budget int64) lcg.Outcome
	// used is its work, each run divided by the share at the time.
	used, success float64
	worker.Tally
}

func (r *relaxing) lineUpTactics() {
	add := func(on bool, name string, share float64, run func(budget int64) lcg.Outcome) {
		if on {
			r.tactics = append(r.tactics, &tactic{name: relaxationStrategy + "/" + name, share: share, run: run})
		}
	}
	add(params.RelaxationDives.In(r.params), "dive", 0.3, r.dive)
	add(params.RelaxationNeighbourhoods.In(r.params), "rins", 0.3, r.searchAround)
	add(true, "pseudo-cost", 1, r.branchAndBound)
	add(params.RelaxationProbes.In(r.params) && r.Flat.Objective != nil, "probe", 0.3, r.probe)
}

// runTactic runs the tactic that is furthest behind. It may overrun the turn by the
// strategy's work so far, since a dive that is cut short has earned nothing.
func (r *relaxing) runTactic(left int64) {
	next := r.tactics[0]
	for _, t := range r.tactics {
		if t.used < next.used {
			next = t
		}
	}
	start, solutions, floor := r.work(), r.solutions, r.floor
	r.announce(next.name)
	next.run(max(left, r.spent/2))
	r.restart()
	r.announce(relaxationStrategy)

	const memory = 0.7
	next.used += float64(r.work()-start+1) / (next.share * (1 + successBonus*next.success))
	next.success *= memory
	if r.solutions > solutions || r.floor > floor {
		next.success += 1 - memory
		next.Earned++
	}
	next.Kind, next.Name, next.Work, next.Calls = "strategy", next.name, next.Work+r.work()-start, next.Calls+1
	if !r.nested {
		r.journal.Tally(next.Tally)
	}
}

func (r *relaxing) branchAndBound(budget int64) lcg.Outcome {
	return r.descend(&relax.Brancher{}, lcg.Plan{Conflicts: noConflictLimit, Work: budget, Restarts: lcg.Luby})
}

func (r *relaxing) dive(budget int64) lcg.Outcome {
	rules := []relax.Rule{relax.RoundUp, relax.RoundUp, relax.RoundNearest}
	if r.best != nil {
		rules = append(rules, relax.TowardsGuide)
	}
	b := &relax.Brancher{Rule: rules[r.random.IntN(len(rules))], Guide: r.best}
	return r.descend(b, lcg.Plan{Conflicts: diveConflicts, Work: budget, Restarts: lcg.NoRestarts})
}

// searchAround keeps what the root's optimum and the best solution agree on, or what
// is integral. It keeps less after a neighbourhood was exhausted, and more otherwise.
func (r *relaxing) searchAround(budget int64) lcg.Outcome {
	const step, leastKept = 0.9, 0.1
	solution := r.best
	if r.random.IntN(3) == 0 {
		solution = nil
	}
	b := &relax.Brancher{Keep: r.lp.Neighbourhood(solution, r.keptShare, r.random)}
	outcome := r.descend(b, lcg.Plan{Conflicts: rinsConflicts, Work: budget, Restarts: lcg.NoRestarts})
	switch {
	case b.Exhausted():
		r.keptShare = max(r.keptShare*step, leastKept)
	case outcome == lcg.Paused:
		r.keptShare = min(r.keptShare/step, 1)
	}
	return outcome
}

// probe assumes a cost near the proved bound. Reduced costs then fix much, so that
// either the bound rises soon, or an excellent solution turns up.
func (r *relaxing) probe(budget int64) lcg.Outcome {
	lo, hi := r.Solver.Min(r.Cost), r.Solver.Max(r.Cost)
	r.probeStep = min(r.probeStep, hi/2-lo/2)
	b := &relax.Brancher{Rule: []relax.Rule{relax.PseudoCost, relax.RoundUp}[r.random.IntN(2)]}
	assumption := r.Cost.AtMost(lo + r.probeStep)
	outcome := r.descend(b, lcg.Plan{Assume: []lcg.Atom{assumption}, Conflicts: probeConflicts, Work: budget, Restarts: lcg.Luby})
	if outcome == lcg.Blocked {
		r.probeStep = 2*r.probeStep + 1
	} else {
		r.probeStep /= 2
	}
	return outcome
}
