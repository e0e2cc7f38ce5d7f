package search

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// shortRun is the most implied variables in a row that always count as chance, and
// also the fewest variables that make a basis.
const shortRun = 8

// findBasis picks the decision variables that neighbourhoods keep or free.
// Keeping a derived variable would pin the free ones that it depends on. Models
// declare such variables together and after their sources, so they show as long
// runs that propagation fixes when the best solution is replayed in order.
func (s *search) findBasis() {
	s.basis = s.decisions
	if !s.Solver.Restart() {
		return
	}
	var basis, implied []flat.Var
	for _, v := range s.decisions {
		if s.Fixed(v) {
			implied = append(implied, v)
			continue
		}
		if len(implied) <= max(shortRun, len(basis)/2) {
			basis = append(basis, implied...)
		}
		basis, implied = append(basis, v), implied[:0]
		if !s.fixAsInBest(v) {
			return
		}
	}
	if len(implied) <= len(basis)/4 {
		basis = append(basis, implied...)
	}
	if len(basis) >= shortRun {
		s.basis = slices.Clip(basis)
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
