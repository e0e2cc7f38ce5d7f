package prove

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/relaxed"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// The relaxation's share of the work, relative to another strategy's, is mostShare times the
	// part of its turn's conflicts that it found itself.
	mostShare = 4
	// Rounds of cuts end when so many in a row have raised the bound by less than leastRise.
	idleRounds, leastRise = 3, 0.01
)

// relaxing is the strategy that propagates the linear relaxation, and branches by it.
type relaxing struct {
	*search
	relaxation   *relaxed.Relaxation
	started      bool
	share        float64
	rounds, idle int
}

func (r *relaxing) run(budget int64) float64 {
	if !r.started {
		r.started, r.share, r.relaxation = true, 1, relaxed.New(r.model, r.journal, r.cost)
	}
	if r.relaxation == nil {
		return 0
	}
	conflicts, own := r.solver.Conflicts, r.relaxation.Conflicts
	r.relaxation.Deadline = r.solver.Work() + budget
	r.solver.SetFinal(r.relaxation)
	r.cut()
	r.repeat(r.relaxation.Deadline-r.solver.Work(), func() lcg.Plan {
		return lcg.Plan{
			Brancher: r.relaxation, Restarts: lcg.Luby, Conflicts: noConflictLimit,
			Until: func() bool { return r.solver.Work() > r.relaxation.Deadline },
		}
	})
	r.solver.SetFinal(nil)
	if all := r.solver.Conflicts - conflicts; all > 0 {
		r.share = (r.share + max(mostShare*float64(r.relaxation.Conflicts-own)/float64(all), leastShare)) / 2
	}
	return r.share
}

// cut adds rounds of cuts at the root, for as long as they raise the bound.
func (r *relaxing) cut() {
	if !params.GomoryCuts.In(r.job.Params) {
		return
	}
	for r.idle < idleRounds && r.rounds < params.CutRounds.In(r.job.Params) && r.goesOn() && r.solver.Work() < r.relaxation.Deadline {
		before := r.relaxation.Bound()
		r.rounds++
		if r.idle++; r.relaxation.Cut() && r.goesOn() && r.relaxation.Bound() > before+leastRise {
			r.idle = 0
		}
	}
}
