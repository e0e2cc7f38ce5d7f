package search

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// fullShare is more than all other strategies have together: where a relaxation is
	// tight, nothing else comes near it.
	fullShare = 8
	// satisfactionShare is its counterpart without an objective, where it seldom helps.
	satisfactionShare = 0.5
	// looseShare keeps a relaxation that shows nothing in the game, for under 1% of the work.
	looseShare = 0.02
	// tightGap is the part of the gap that a relaxation of strength 1/2 leaves open.
	// Branch and bound seldom closes much more than a few percent.
	tightGap = 0.03
	// relaxationPatience lets the root of a small program be solved at the full share.
	// A larger one gets rootPatience, if its bound rises on the way.
	relaxationPatience, rootPatience = 20_000_000, 70_000_000
	// trialWork is enough for cuts and a few dives on most programs. From then on, a gain
	// restores only a prover's share: loose relaxations make small gains all the time.
	trialWork = 300_000_000
)

// prior gives the relaxation a trial at the full share, which fades to as much of it as
// the relaxation is strong. The trial ends at once if its bound turns out to be of no use.
func (r *relaxing) prior() effort.Prior {
	if r.unfit || r.lp == nil && !r.mayStart() || r.lp != nil && r.lp.Broken() {
		return effort.Prior{}
	}
	share := float64(fullShare)
	if r.Flat.Objective == nil {
		share = satisfactionShare
	}
	prior := effort.Prior{Share: share, Floor: looseShare + share*r.strength(), Patience: relaxationPatience}
	// Its bound is known once the root is solved. Without an objective there is none to wait for.
	boundKnown := r.rootWork > 0 || r.lp != nil && r.Flat.Objective == nil
	switch informative := r.informative(); {
	case boundKnown && !informative:
		prior.Share = prior.Floor
	case !boundKnown && informative:
		prior.Patience = rootPatience
	case r.spent > trialWork:
		prior.Share = prior.Floor + prover.Share
	}
	return prior
}

// strength is between 0 and 1. It follows the part of the gap that the relaxation
// closes or, without an objective, the part of the conflicts that only it sees.
func (r *relaxing) strength() float64 {
	// A few early conflicts are no evidence, so they are averaged with these.
	const priorConflicts = 20
	switch {
	case r.lp != nil && r.Flat.Objective == nil:
		return math.Pow(float64(r.lp.Conflicts)/float64(r.conflicts+priorConflicts), 2)
	case r.informative() && r.upperBound != unbounded:
		return 1 / (1 + math.Pow(r.openGap()/tightGap, 2))
	}
	return 0
}

// informative reports whether the strategy's bound is above the trivial one, and not
// far behind what other strategies have proved.
func (r *relaxing) informative() bool {
	// Cores that are well ahead of the relaxation are the better use of the work.
	const roundingError, leastPart = 1e-3, 0.7
	if r.lp == nil || r.Flat.Objective == nil {
		return false
	}
	gain := r.lp.RootBound() + r.raised - r.trivial
	return gain > roundingError && math.Ceil(gain) >= leastPart*(float64(r.leastCost())-r.trivial)
}

// openGap returns what part the strategy leaves of the gap between the trivial
// bound and the cost that a better solution may have.
func (r *relaxing) openGap() float64 {
	upper := float64(r.Solver.Max(r.Cost))
	return max(upper-r.lp.RootBound()-r.raised, 0) / max(upper-r.trivial, 1)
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
