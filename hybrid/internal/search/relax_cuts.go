package search

import (
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// A run of cuts ends after this many rounds in a row that each close less than
	// worthwhileRound of the gap. Cuts tail off, and each makes the program slower.
	idleRounds, worthwhileRound = 4, 0.01
	// Cuts may take this part of the strategy's work, which leaves most to the search.
	// The first freeCutWork does not count, so that a small program gets all of its cuts.
	cutShare, freeCutWork = 0.3, 20_000_000
)

// cutting decides when the root gets another round of cuts.
type cutting struct {
	// rounds counts those of the current run, and idle the last that gained little.
	rounds, idle int
	// boundBefore is the root's bound before the last round.
	boundBefore float64
	// resolving says that the root has not been solved since then.
	resolving bool
	// nextRun is the strategy's work at which a new run starts.
	nextRun int64
	// cuts has the work of finding cuts and of solving the root again.
	cuts worker.Tally
}

// cutsAreDue lets cuts that keep raising the bound exceed their share.
func (r *relaxing) cutsAreDue() bool {
	gaining := r.rounds > 0 && r.idle == 0
	return r.spent >= r.nextRun && (gaining && r.tried > 0 || float64(r.cuts.Work) <= freeCutWork+cutShare*float64(r.spent-r.rootWork))
}

// chargeResolving books work at the root, and judges the last round once it is solved.
func (r *relaxing) chargeResolving(work int64) {
	if !r.resolving {
		return
	}
	r.cuts.Work += work
	r.resolving = !r.lp.Solved()
	if r.resolving {
		return
	}
	r.idle++
	if r.Flat.Objective != nil {
		bound := r.lp.RootBound()
		gap := min(float64(r.Solver.Max(r.Cost))-bound, bound-r.trivial)
		if bound-r.boundBefore > worthwhileRound*max(gap, 1) {
			r.idle = 0
			r.cuts.Earned++
		}
	}
	r.tally("cuts", r.cuts)
}

// creditLastCuts shows in the log that a round of cuts has ended the search.
func (r *relaxing) creditLastCuts() {
	if r.resolving {
		r.cuts.Earned++
		r.tally("cuts", r.cuts)
	}
}

// cutOnce adds a round of cuts, or puts them off until the strategy's work has doubled.
func (r *relaxing) cutOnce() {
	start := r.work()
	r.rounds++
	r.boundBefore = r.lp.RootBound()
	r.resolving = r.idle < idleRounds && r.rounds <= params.CutRounds.In(r.params) && r.lp.Cut() > 0
	r.cuts.Work += r.work() - start
	r.cuts.Calls++
	if !r.resolving {
		r.rounds, r.idle = 0, idleRounds/2
		r.nextRun = 2*(r.spent+r.work()-start) + 1
	}
}
