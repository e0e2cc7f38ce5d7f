package search

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/internal/worker"
)

const (
	// Until its first tactic the strategy has rootShare, which has halved after
	// rootPatience of work.
	rootShare, rootPatience = 8, 200_000_000
	// A relaxation that leaves none of the gap open gets tightShare, one that leaves
	// tightGap half of it, and one that leaves all looseShare.
	tightShare, looseShare, tightGap = 12, 0.02, 0.03
	// A share that earns nothing falls to idleShare of itself, and is halfway after
	// idlePatience of its own work.
	idleShare, idlePatience = 0.1, 2_000_000_000
	// A rise of the bound counts as earned once it is this part of the gap.
	notableRise = 0.1
)

// relaxing is the strategy that searches with the linear relaxation switched on. It
// solves the root, and then alternates rounds of cuts with its tactics.
type relaxing struct {
	*search
	// lp is nil before the first turn, and for good once unfit is set.
	lp    *relax.Relaxation
	unfit bool
	// forced keeps the relaxation on in all strategies.
	forced bool
	// trivial is the bound on Cost that propagation alone gave.
	trivial int64
	// spent is the strategy's work, and rootWork what it was when the root was first solved.
	spent, rootWork int64
	// earnedAt is what spent was at the last solution or notable rise of the bound,
	// and earnedBound the bound then.
	earnedAt, earnedBound int64
	// conflicts counts all those in the strategy's turns.
	conflicts int64

	cutting
	tactics
}

// addRelaxation enters the strategy of the linear relaxation.
func (p *portfolio) addRelaxation() {
	if !params.Relaxation.In(p.params) {
		return
	}
	r := &relaxing{search: p.search, forced: params.RelaxationForced.In(p.params)}
	if p.Flat.Objective != nil {
		r.trivial = p.Solver.Min(p.Cost)
		r.earnedBound = r.trivial
	}
	r.lineUpTactics()
	p.add(strategy{name: relaxationStrategy, share: r.share, run: r.run})
	if r.forced {
		// Otherwise a small model would be solved before the relaxation's turn.
		const firstTurn = 2_000_000
		r.run(firstTurn)
	}
}

func (r *relaxing) share() float64 {
	switch {
	case r.unfit || r.lp != nil && r.lp.Broken():
		return 0
	case r.forced:
		return 1
	case r.lp == nil && r.work() < r.startsAt():
		return 0
	case r.Flat.Objective == nil:
		return r.shareWithoutObjective()
	case r.lp == nil:
		return rootShare
	case r.rootWork == 0 || r.tried == 0 && r.beatsPropagation():
		patience := rootPatience / (rootPatience + float64(r.spent))
		if !r.beatsPropagation() {
			patience = math.Pow(patience, 3)
		}
		return looseShare + rootShare*patience
	case !r.beatsPropagation():
		return looseShare
	}
	promise := tightShare / (1 + math.Pow(r.openGap()/tightGap, 2))
	patience := idleShare + (1-idleShare)*idlePatience/(idlePatience+float64(r.spent-r.earnedAt))
	return looseShare + promise*patience
}

// startsAt returns the work before which the relaxation is not set up. That costs
// about half as much as building the solver did.
func (r *relaxing) startsAt() int64 {
	// Without an objective it seldom helps.
	const satisfactionDelay = 10
	delay := r.buildWork/2 + int64(params.RelaxationDelay.In(r.params))
	if r.Flat.Objective == nil {
		delay *= satisfactionDelay
	}
	return r.buildWork + delay
}

// shareWithoutObjective grows with the part of its conflicts that only the
// relaxation sees.
func (r *relaxing) shareWithoutObjective() float64 {
	const firstShare, bestShare, priorConflicts = 0.1, 0.5, 20
	if r.lp == nil {
		return firstShare
	}
	own := float64(r.lp.Conflicts) / float64(r.conflicts+priorConflicts)
	return looseShare + bestShare*own*own
}

func (r *relaxing) beatsPropagation() bool {
	const roundingError = 1e-3
	return r.lp.RootBound() > float64(r.trivial)+roundingError
}

// openGap returns what part the root leaves of the gap between the bound of
// propagation and the cost that a better solution may have.
func (r *relaxing) openGap() float64 {
	if r.ceiling == unbounded {
		// Such a relaxation may well lead to the first solution.
		return 2 * tightGap
	}
	ceiling := float64(r.Solver.Max(r.Cost))
	return max(ceiling-r.lp.RootBound(), 0) / max(ceiling-float64(r.trivial), 1)
}

func (r *relaxing) run(budget int64) {
	start, conflicts := r.work(), r.Solver.Conflicts
	if r.lp == nil && r.restart() {
		r.lp = relax.New(r.Model)
	}
	if r.lp == nil {
		r.unfit = true
		return
	}
	r.spent += r.work() - start
	r.Solver.SetFinal(r.lp)
	end := r.work() + budget
	for r.work() < end && !r.lp.Broken() && r.step(end) {
		r.lp.Tidy()
	}
	r.conflicts += r.Solver.Conflicts - conflicts
	if !r.forced {
		r.Solver.SetFinal(nil)
	}
}

// step works on the root until some time and, once that is solved, adds cuts or runs
// a tactic. It reports whether anything is left to do.
func (r *relaxing) step(end int64) bool {
	start, solutions := r.work(), r.solutions
	r.lp.Deadline = end
	if !r.restart() {
		return false
	}
	r.chargeResolving(r.work() - start)
	if r.lp.Solved() && r.rootWork == 0 {
		r.rootWork = r.spent + r.work() - start + 1
	}
	switch {
	case !r.lp.Solved():
	case r.cutsAreDue():
		r.cutOnce()
	default:
		r.runTactic(max(end-r.work(), 1))
	}
	r.spent += r.work() - start
	if r.Flat.Objective != nil {
		lo, hi := r.Solver.Min(r.Cost), r.Solver.Max(r.Cost)
		if r.solutions > solutions || float64(lo-r.earnedBound) > notableRise*float64(hi-r.earnedBound) {
			r.earnedAt, r.earnedBound = r.spent, lo
		}
	}
	return !r.done && !r.Solver.Refuted()
}

// tally gives a part of the strategy a row of its own.
func (r *relaxing) tally(name string, t worker.Tally) {
	if !r.nested {
		t.Kind, t.Name = "strategy", relaxationStrategy+"/"+name
		r.journal.Tally(t)
	}
}
