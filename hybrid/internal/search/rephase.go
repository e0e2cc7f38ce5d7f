package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// valueRule says which value to try first.
type valueRule int

const (
	lowestValue valueRule = iota
	highestValue
	randomValue
	valueRules
)

// rephaser looks for a first solution with other first values than the usual ones,
// by turns, as SAT solvers rephase (Biere and Fleury, "Chasing target phases", 2020).
// The usual values are those that the objective likes, which is where solutions are
// scarcest.
type rephaser struct {
	*weighted
	rule valueRule
}

func (r *rephaser) run(budget int64) {
	r.repeat(budget, func(left int64) { r.runWith(r, left) })
	r.rule = (r.rule + 1) % valueRules
}

func (r *rephaser) Branch() (lcg.Atom, bool) {
	v, found := r.choose()
	if !found {
		return lcg.Atom{}, false
	}
	lo, hi := r.Bounds(v)
	switch r.rule {
	case lowestValue:
		return r.AtMost(v, lo), true
	case highestValue:
		return r.AtMost(v, hi-1).Not(), true
	}
	return r.towardsRandom(v), true
}

// towardsRandom returns an open decision that leads to a random value of v, which is
// not fixed.
func (s *search) towardsRandom(v flat.Var) lcg.Atom {
	lo, hi := s.Bounds(v)
	value := lo + s.random.Int64N(hi-lo+1)
	if a, possible := s.towards(v, value); possible {
		return a
	}
	return s.AtMost(v, min(value, hi-1))
}
