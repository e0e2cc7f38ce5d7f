package route

import (
	"math"
	"slices"
)

// The walker has no reason to seek routes that mend a constraint that it does not know of, or that
// win back a term of the objective. Upsets do: rough moves, each of which the network judges.

const (
	// Upsets get one part of the work in busyShare while there is something to mend or to win back,
	// until patience of them have failed in a row. Otherwise they get one in confinedShare while the
	// walker is judged at nearly every move or has stalled, and else one in idleShare.
	busyShare, confinedShare, idleShare, patience = 2, 4, 24, 2000
	// It has stalled once the work has grown by this factor without a gain, which takes over a round.
	stagnation = 8
	// upsetHeat multiplies the temperature, since plans that keep a further constraint lie farther apart.
	upsetHeat = 3
	// mostUpsetVisits bounds the tours for which upsets are worth two more matrices of legs.
	mostUpsetVisits = 1500
)

func (s *search) tryUpsets() {
	explained := s.safe.violation == 0 && math.Abs(s.safe.residue) < sameCost && s.surprises <= thoroughVetoes
	if explained || s.safe.routes == nil || s.chasesPeak() || s.plan == nil && s.problem.Visits > mostUpsetVisits {
		return
	}
	share, regret := int64(idleShare), s.safe.residue-s.leastResidue
	if s.failedUpsets < patience && (s.safe.violation > 0 || regret > sameCost) {
		share = busyShare
	} else if s.batch <= 2 || s.work > stagnation*s.gainedAt {
		share = confinedShare
	}
	if _, feasible := s.walker.value(); !feasible || s.upsetWork*share > s.work {
		return
	}
	if s.moves > 0 {
		s.check()
	}
	if regret < sameCost || s.safe.violation > 0 {
		regret = math.Inf(1)
	}
	// They come in runs, since the walker must be judged before each run, and loaded again after it.
	const verdictsPerRun = 4
	began, least := s.Meter.Total(), verdictsPerRun*s.verdictWork
	for s.Meter.Total()-began <= least {
		s.tryUpset(regret)
	}
	s.upsetWork += s.Meter.Total() - began
	s.walker.load(s.safe.routes)
}

// tryUpset makes a move from the safe routes that loses no more than regret, as far as the walker knows.
func (s *search) tryUpset(regret float64) {
	if s.plan == nil {
		s.plan = newPlan(s.problem, s.Meter, s.Random)
	}
	s.plan.load(s.safe.routes)
	s.failedUpsets++
	if !s.plan.upset(regret) {
		return
	}
	if _, feasible := s.plan.value(); !feasible {
		return
	}
	v := s.judgeRoutes(s.plan.current())
	if mends := v.breaksLess(s.safe.verdict); mends || !s.safe.breaksLess(v) && float64(v.cost-s.safe.cost) <= upsetHeat*s.tolerance() {
		s.walker.load(s.plan.current())
		cost, _ := s.walker.value()
		if mends || float64(v.cost)-cost < s.safe.residue-sameCost {
			s.failedUpsets = 0
		}
		s.secure(v, cost)
	}
}

// upset makes a move that often puts visits where they cost more than they need to. Most are small,
// so that little else suffers where one visit must move.
func (p *plan) upset(tolerance float64) bool {
	const reversal, whole, kinds, mostMoved = 0, 2, 8, 3
	switch kind := p.random.IntN(kinds); {
	case kind == reversal && p.tied == nil:
		// The direction of a route matters to many a constraint, and often not to its cost.
		slices.Reverse(p.touch(p.random.IntN(len(p.routes))).visits())
	case kind <= whole:
		p.ruin()
		return p.move(tolerance, careless)
	default:
		for range 1 + p.random.IntN(mostMoved) {
			visit := p.random.Int32N(int32(p.visits))
			p.recall(visit)
			p.remove(visit)
		}
	}
	p.mend()
	return p.move(tolerance, careless)
}
