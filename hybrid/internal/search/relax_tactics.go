package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// The conflicts that a dive, a neighbourhood and a probe may take.
	diveConflicts, rinsConflicts, probeConflicts = 20, 200, 300
	// A tactic's share is multiplied by 1 + successBonus times its recent rate of success.
	successBonus = 8
)

// tactics shares the effort between the ways to search with the relaxation.
type tactics struct {
	lineUp []*tactic
	// tried counts their runs.
	tried int
	// raised is by how much they have lifted the proved bound above the root's.
	raised float64
	// The rest is what single tactics have learnt.
	diveWork  int64
	keptShare float64
	probeStep int64
}

// tactic is one way to search with the relaxation.
type tactic struct {
	name  string
	share float64
	// run searches once from the solved root.
	run func(budget int64)
	// used is its work, each run divided by the share at the time.
	used, success float64
	worker.Tally
}

func (r *relaxing) lineUpTactics() {
	r.keptShare = 1
	add := func(on bool, name string, share float64, run func(budget int64)) {
		if on {
			r.lineUp = append(r.lineUp, &tactic{name: name, share: share, run: run})
		}
	}
	add(params.RelaxationDives.In(r.params), "dive", 0.3, r.dive)
	add(params.RelaxationNeighbourhoods.In(r.params), "rins", 0.3, r.searchAround)
	add(true, "pseudo-cost", 1, r.branchAndBound)
	add(params.RelaxationProbes.In(r.params) && r.Flat.Objective != nil, "probe", 0.3, r.probe)
}

// runTactic runs the tactic that is furthest behind. It may overrun the turn, since
// a dive that is cut short has earned nothing.
func (r *relaxing) runTactic(left int64) {
	next := r.lineUp[0]
	for _, t := range r.lineUp {
		if t.used < next.used {
			next = t
		}
	}
	start, solutions, floor := r.work(), r.solutions, r.leastCost()
	r.announce(r.name + "/" + next.name)
	next.run(max(left, 2*r.rootWork, r.spent/4))
	r.tried++
	r.restart()
	r.announce(r.name)

	const memory = 0.7
	next.used += float64(r.work()-start+1) / (next.share * (1 + successBonus*next.success))
	next.success *= memory
	r.raised += float64(r.leastCost() - floor)
	if r.solutions > solutions || r.leastCost() > floor {
		next.success += 1 - memory
		next.Earned++
	}
	next.Work += r.work() - start
	next.Calls++
	r.tally(next.name, next.Tally)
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
	start, budget := r.work(), max(budget, r.diveWork)
	outcome := r.descend(b, lcg.Plan{Conflicts: diveConflicts, Work: budget, Restarts: lcg.NoRestarts})
	if outcome == lcg.Paused && r.work()-start > budget {
		r.diveWork = 2 * budget
	}
}

// searchAround keeps what the root's optimum and the best solution agree on, or what
// is integral. It keeps less after a neighbourhood was exhausted, and more otherwise.
func (r *relaxing) searchAround(budget int64) {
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
