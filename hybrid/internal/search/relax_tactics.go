package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// The conflicts that a dive, a neighbourhood and a probe may take. A dive that meets
	// many has gone wrong early, while the other two are small searches of their own.
	diveConflicts, rinsConflicts, probeConflicts = 20, 200, 300
	// sideShare is the prior of each of those three, which leaves branch and bound half of
	// the work. With tacticBonus, one that keeps gaining has most of it instead.
	sideShare, tacticBonus = 0.3, 3
	// firstDiveFactor is on a dive's work while there is no solution. A whole dive takes a
	// few times the work of the root, and nothing matters more then than that it ends.
	firstDiveFactor = 4
)

// tactics shares the strategy's work between the ways to search with the relaxation.
type tactics struct {
	allocator effort.Allocator
	// runs holds what each arm does: one search from the solved root.
	runs map[*effort.Arm]func(budget int64)
	// tried counts those searches.
	tried int
	// The rest is what single tactics have learnt.
	diveWork  int64
	keptShare float64
	probeStep int64
}

func (r *relaxing) addTactics() {
	r.keptShare, r.allocator.Bonus, r.runs = 1, tacticBonus, map[*effort.Arm]func(int64){}
	add := func(on bool, name string, share float64, run func(budget int64)) {
		if on {
			r.runs[r.allocator.Add(name, effort.Prior{Share: share})] = run
		}
	}
	add(params.RelaxationDives.In(r.params), "dive", sideShare, r.dive)
	add(params.RelaxationNeighbourhoods.In(r.params), "rins", sideShare, r.searchAround)
	add(true, "pseudo-cost", 1, r.branchAndBound)
	add(params.RelaxationProbes.In(r.params) && r.Flat.Objective != nil, "probe", sideShare, r.probe)
}

// runTactic runs the tactic whose turn it is. It may overrun the strategy's turn, since
// a dive that is cut short has earned nothing, and a dive costs at least as much as the root.
func (r *relaxing) runTactic(left int64) {
	arm := r.allocator.Next()
	start, solutions, bound := r.work(), r.solutions, r.leastCost()
	r.announce(r.name + "/" + arm.Name)
	r.runs[arm](max(left, 2*r.rootWork, r.spent/overrunsPerRun))
	r.tried++
	r.restart()
	r.announce(r.name)

	// A first solution has no size to compare with a rise of the bound, so all gains count alike.
	gain := 0.0
	if r.solutions > solutions || r.leastCost() > bound {
		gain = 1
	}
	r.allocator.Credit(arm, r.work()-start, gain)
	r.tally(arm.Name, worker.Tally{Work: arm.Work, Calls: arm.Turns, Earned: arm.Wins})
}

// descend searches from the root with a brancher. It records a solution.
func (r *relaxing) descend(b *relax.Brancher, p lcg.Plan) lcg.Outcome {
	b.Relaxation, b.Random = r.lp, r.random
	end := r.work() + p.Work
	r.lp.Deadline = end
	p.Brancher, p.Phases = b, lcg.BestSolution
	p.Until = func() bool { return r.work() > end || b.Exhausted() }
	r.lp.RootOnly = false
	outcome := r.Solver.Search(p)
	r.lp.RootOnly = !r.forced
	if outcome == lcg.Solved {
		if r.Solver.Audited() {
			r.lp.AuditRows()
		}
		r.record()
	}
	return outcome
}

func (r *relaxing) branchAndBound(budget int64) {
	r.descend(&relax.Brancher{}, lcg.Plan{Conflicts: noConflictLimit, Work: budget, Restarts: lcg.Luby})
}

// dive gets twice the work after one that ran out of it.
func (r *relaxing) dive(budget int64) {
	rules := []relax.Rule{relax.RoundUp, relax.RoundUp, relax.RoundNearest}
	if r.best != nil {
		rules = append(rules, relax.TowardsGuide)
	}
	b := &relax.Brancher{Rule: rules[r.random.IntN(len(rules))], Guide: r.best}
	if r.best == nil {
		budget *= firstDiveFactor
	}
	start, budget := r.work(), max(budget, r.diveWork)
	outcome := r.descend(b, lcg.Plan{Conflicts: diveConflicts, Work: budget, Restarts: lcg.NoRestarts})
	if outcome == lcg.Paused && r.work()-start > budget {
		r.diveWork = 2 * budget
	}
}

// searchAround keeps what the root's optimum and the best solution agree on, or what
// is integral. It keeps less after a neighbourhood was exhausted, and more otherwise.
func (r *relaxing) searchAround(budget int64) {
	// Small steps let the size settle, and with nothing kept it would be plain branch and bound.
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
}

// probe assumes a cost near the proved bound. Reduced costs then fix much, so that
// either the bound rises soon, or an excellent solution turns up.
func (r *relaxing) probe(budget int64) {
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
}
