package search

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// shortRun is a number of variables that says nothing about the model. Propagation may
// fix that many in a row by chance, and fewer candidates than that are a misreading.
const shortRun = 8

// findCandidates picks the decision variables that neighbourhoods keep or free.
//
// It leaves out derived variables, such as the loads of bins: to keep a load would pin
// the items that are meant to be free. Models declare such variables together, after those
// that they depend on. So it fixes the variables to the best solution in their order, and
// drops each long run of them that propagation has fixed already.
func (s *search) findCandidates() {
	s.candidates = s.decisions
	if !s.Solver.Restart() {
		return
	}
	var candidates, implied []flat.Var
	for _, v := range s.decisions {
		if s.Fixed(v) {
			implied = append(implied, v)
			continue
		}
		if len(implied) <= max(shortRun, len(candidates)/2) {
			candidates = append(candidates, implied...)
		}
		candidates, implied = append(candidates, v), implied[:0]
		if !s.fixAsInBest(v) {
			return
		}
	}
	if len(implied) <= len(candidates)/4 {
		candidates = append(candidates, implied...)
	}
	if len(candidates) >= shortRun {
		s.candidates = slices.Clip(candidates)
	}
}

// fixAsInBest decides v, and reports whether that went without a conflict.
func (s *search) fixAsInBest(v flat.Var) bool {
	for !s.Fixed(v) {
		a, possible := s.towards(v, s.best[v])
		if !possible {
			return false
		}
		s.Solver.Decide(a)
		if !s.Solver.PropagateUpTo(lcg.Moderate) {
			return false
		}
	}
	return true
}
