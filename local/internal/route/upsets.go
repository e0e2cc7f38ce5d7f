package route

import "math"

// The walker has no reason to seek routes that mend a constraint that it does not know of, or that
// win back a term of the objective. Upsets do: rough moves, each of which the network judges.

const (
	// Upsets get one part of the work in busyShare while there is something to mend or to win back,
	// until patience of them have failed in a row. Otherwise they get one in idleShare.
	busyShare, idleShare, patience = 2, 24, 2000
	// mostUpsetVisits bounds the tours for which upsets are worth two more matrices of legs.
	mostUpsetVisits = 3000
)

func (s *search) tryUpsets() {
	explained := s.safe.violation == 0 && math.Abs(s.safe.residue) < sameCost && s.vetoes <= thoroughVetoes
	if explained || s.safe.routes == nil || s.chasesPeak() || s.plan == nil && s.problem.Visits > mostUpsetVisits {
		return
	}
	share, regret := int64(idleShare), s.safe.residue-s.leastResidue
	if s.failedUpsets < patience && (s.safe.violation > 0 || regret > sameCost) {
		share = busyShare
	}
	// They come in runs, since each run takes the walker back to where it was last judged.
	if _, feasible := s.walker.value(); !feasible || s.upsetWork*share > s.work {
		return
	}
	if s.moves > 0 {
		s.check()
	}
	if regret < sameCost || s.safe.violation > 0 {
		regret = math.Inf(1)
	}
	began, least := s.Meter.Total(), 4*s.verdictWork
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
	if mends := v.breaksLess(s.safe.verdict); mends || !s.safe.breaksLess(v) && float64(v.cost-s.safe.cost) <= s.tolerance() {
		s.walker.load(s.plan.current())
		cost, _ := s.walker.value()
		if mends || float64(v.cost)-cost < s.safe.residue-sameCost {
			s.failedUpsets = 0
		}
		s.secure(v, cost)
	}
}
