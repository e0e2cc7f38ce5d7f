package search

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// The relaxation's prior is a trial, which any relaxation gets whose bound may be of use,
// plus a part that follows its strength, from 0 to 1.
var (
	// trialPrior is nearly as much as both activity searches have, for long enough to solve the
	// root of most programs and to dive. Its floor keeps it in the game, for under 1% of the work.
	trialPrior = effort.Prior{Share: 1.5, Floor: 0.02, Patience: 30_000_000}
	// tightPrior is more than all other strategies have together: where a relaxation is tight,
	// nothing else comes near it. If a few seconds bring no gain, it leaves them half.
	tightPrior = effort.Prior{Share: 8, Floor: 2.5, Patience: 1_000_000_000}
)

const (
	// satisfactionFactor is on both without an objective, where a relaxation seldom helps.
	satisfactionFactor = 0.1
	// tightGap is the part of the gap that a relaxation of strength 1/2 leaves open.
	// Branch and bound seldom closes much more than a few percent.
	tightGap = 0.03
	// presumedStrength stands in until there is a solution or a first dive. It gives the root
	// about as much work as all other strategies have, since that dive may find a solution.
	presumedStrength = 0.25
	// leastPart is how much of the proved bound's rise the strategy must match to have any
	// strength. Cores that are further ahead are the better use of the work.
	leastPart = 0.7
	// priorConflicts are averaged in, since a few early conflicts are no evidence.
	priorConflicts = 20
	// roundingError is how far the simplex solver's bound may be off.
	roundingError = 1e-3
)

func (r *relaxing) prior() effort.Prior {
	if r.unfit || r.lp == nil && !r.mayStart() || r.lp != nil && r.lp.Broken() {
		return effort.Prior{}
	}
	strength := r.strength()
	prior := effort.Prior{
		Share:    trialPrior.Share + strength*tightPrior.Share,
		Floor:    trialPrior.Floor + strength*tightPrior.Floor,
		Patience: trialPrior.Patience + int64(strength*float64(tightPrior.Patience)),
	}
	if r.Flat.Objective == nil {
		return prior.Times(satisfactionFactor)
	}
	if r.rootWork > 0 && strength == 0 {
		// The root is solved and its bound is of no use, which ends the trial.
		prior.Share = prior.Floor
	}
	return prior
}

// strength is between 0 and 1. It follows the part of the gap that the strategy closes
// or, while there is no gap to measure, the part of the conflicts that only it sees.
func (r *relaxing) strength() float64 {
	switch {
	case r.lp == nil:
		return 0
	case r.Flat.Objective == nil || r.upperBound == unbounded && r.tried > 0:
		return math.Pow(float64(r.lp.Conflicts)/float64(r.conflicts+priorConflicts), 2)
	case r.reached-r.trivial < leastPart*(float64(r.leastCost())-r.trivial)+roundingError:
		return 0
	case r.upperBound == unbounded:
		return presumedStrength
	}
	upper := float64(r.Solver.Max(r.Cost))
	looseness := max(upper-r.reached, 0) / max(upper-r.trivial, 1) / tightGap
	return 1 / (1 + looseness*looseness)
}

// noteBound follows a step before which that much was proved.
func (r *relaxing) noteBound(proved int64) {
	r.reached = max(r.reached, r.lp.RootBound())
	if least := r.leastCost(); least > proved {
		r.reached = max(r.reached, float64(least))
	}
}

// mayStart puts off setting up, which costs about half as much as building the solver did.
func (r *relaxing) mayStart() bool {
	if r.plain != nil && !r.plain.needsExtension() {
		return false
	}
	// It waits so many times longer where it seldom helps, in a nested search, which is
	// mostly short, and with auxiliaries, which make it that much larger.
	const satisfactionDelay, nestedDelay, extendedDelay = 10, 4, 10
	delay := r.buildWork/2 + int64(params.RelaxationDelay.In(r.params))
	if r.Flat.Objective == nil {
		delay *= satisfactionDelay
	}
	if r.nested {
		delay *= nestedDelay
	}
	if r.plain != nil {
		delay *= extendedDelay
	}
	return r.work() >= r.buildWork+delay
}

// needsExtension reports whether the relaxation lacks auxiliaries, and has had its
// chance without them: its share has faded below a prover's, or a second has passed.
func (r *relaxing) needsExtension() bool {
	const longestChance = 1_000_000_000
	return r.abridged && (r.spent >= longestChance || r.arm.FadedShare() < prover.Share)
}
