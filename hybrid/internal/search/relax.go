package search

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/params"
)

const (
	// The root is solved with rootShare, which has halved after rootPatience of work.
	rootShare, rootPatience = 6, 200_000_000
	// A relaxation that leaves none of the gap open gets tightShare, and one that
	// closes none of it looseShare.
	tightShare, looseShare = 4, 0.02
	// A share that earns nothing falls to idleShare of itself, and is halfway after
	// idlePatience of its own work.
	idleShare, idlePatience = 0.1, 2_000_000_000
	// Cutting ends after this many rounds in a row that each close less than
	// worthwhileRound of the gap.
	idleRounds, worthwhileRound = 5, 0.005
	// Cuts may take this part of the strategy's work, beyond freeCutWork.
	cutShare, freeCutWork = 0.3, 100_000_000
)

// relaxing is the strategy that searches with the linear relaxation switched on. It
// solves the root, adds cuts, and lets the tactics of relax_tactics.go take turns.
type relaxing struct {
	*search
	// lp is nil before the first turn, and for good once unfit is set.
	lp    *relax.Relaxation
	unfit bool
	// forced keeps the relaxation on in all strategies.
	forced bool
	// trivial is the bound on Cost that propagation alone gave.
	trivial int64
	// rooted says that the root has been solved once.
	rooted bool
	// spent is the strategy's work, and earnedAt what it was at the last improvement
	// of the solution or of the bound.
	spent, earnedAt int64
	// conflicts counts all those in the strategy's turns.
	conflicts int64

	// rounds counts those of the current run of cuts, and idle the last that gained
	// little. cutFrom is the bound before the last round.
	rounds, idle int
	cutFrom      float64
	cutWork      int64
	// recutAt is the value of spent at which a new run of cuts starts.
	recutAt int64

	tactics []*tactic
	// keptShare and probeStep are what two of the tactics have learnt.
	keptShare float64
	probeStep int64
}

// addRelaxation enters the strategy of the linear relaxation.
func (p *portfolio) addRelaxation() {
	if !params.Relaxation.In(p.params) {
		return
	}
	r := &relaxing{search: p.search, forced: params.RelaxationForced.In(p.params), cutFrom: math.Inf(-1), keptShare: 1}
	if p.Flat.Objective != nil {
		r.trivial = p.Solver.Min(p.Cost)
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
		return tightShare
	case r.lp == nil && r.work() < r.startsAt():
		return 0
	case r.Flat.Objective == nil:
		return r.shareWithoutObjective()
	case !r.rooted:
		return rootShare * rootPatience / (rootPatience + float64(r.spent))
	}
	closed := r.closedGap()
	promise := looseShare + (tightShare-looseShare)*math.Pow(closed, 6)
	return promise * (idleShare + (1-idleShare)*idlePatience/(idlePatience+float64(r.spent-r.earnedAt)))
}

// startsAt returns the work before which the relaxation is not set up. That costs
// about as much as building the solver did.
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

// closedGap returns what part of the gap that propagation left is closed at the root.
func (r *relaxing) closedGap() float64 {
	bound, trivial := r.lp.RootBound(), float64(r.trivial)
	if r.ceiling == unbounded {
		// A relaxation that knows more than propagation may well lead to a solution.
		const hopeful = 0.8
		if bound >= trivial+1 {
			return hopeful
		}
		return 0
	}
	return min(max((bound-trivial)/(float64(r.Solver.Max(r.Cost))+1-trivial), 0), 1)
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
	for end := r.work() + budget; r.work() < end && !r.lp.Broken(); {
		start, solutions, floor := r.work(), r.solutions, r.floor
		r.lp.Deadline = end
		if !r.restart() {
			break
		}
		if r.lp.Solved() {
			r.step(max(end-r.work(), 1))
		}
		r.spent += r.work() - start
		if r.solutions > solutions || r.floor > floor {
			r.earnedAt = r.spent
		}
	}
	r.conflicts += r.Solver.Conflicts - conflicts
	if !r.forced {
		r.Solver.SetFinal(nil)
	}
}

// step does one thing at the solved root.
func (r *relaxing) step(left int64) {
	r.rooted = true
	if r.spent >= r.recutAt && float64(r.cutWork) <= freeCutWork+cutShare*float64(r.spent) {
		start := r.work()
		r.cutOnce()
		r.restart()
		r.cutWork += r.work() - start
		return
	}
	r.runTactic(left)
	r.lp.Tidy()
}

// cutOnce adds a round of cuts, or puts cutting off until the strategy's work has doubled.
func (r *relaxing) cutOnce() {
	r.rounds++
	r.idle++
	if bound := r.lp.RootBound(); r.Flat.Objective != nil {
		gap := min(float64(r.Solver.Max(r.Cost))-bound, bound-float64(r.trivial))
		if bound-r.cutFrom > worthwhileRound*max(gap, 1) {
			r.idle = 0
		}
		r.cutFrom = bound
	}
	if r.idle > idleRounds || r.rounds > params.CutRounds.In(r.params) || r.lp.Cut() == 0 {
		r.rounds, r.idle, r.recutAt = 0, idleRounds-1, 2*r.spent+1
	}
	r.lp.Tidy()
}

// descend searches from the root with a brancher. It records a solution.
func (r *relaxing) descend(b *relax.Brancher, p lcg.Plan) lcg.Outcome {
	b.Relaxation, b.Random = r.lp, r.random
	end := r.work() + p.Work
	r.lp.Deadline = end
	p.Brancher, p.Phases = b, lcg.BestSolution
	p.Until = func() bool { return r.work() > end || b.Exhausted() }
	outcome := r.Solver.Search(p)
	if outcome == lcg.Solved {
		if r.Solver.Audited() {
			r.lp.AuditRows()
		}
		r.record()
	}
	return outcome
}
