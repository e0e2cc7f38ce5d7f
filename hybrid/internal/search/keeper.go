package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/steer"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// exhaustingSetbacks is how often conflicts must undo kept values before a
// neighbourhood counts as exhausted. The first few may be only a value that the new
// bound rules out.
const exhaustingSetbacks = 5

// keeper decides each of its atoms that is still open, and skips those that are false.
type keeper struct {
	solver steer.Solver
	atoms  []lcg.Atom
	// optional is how many of the last atoms are merely worth a try.
	optional int
	// reached is where the last decision was, and setbacks counts the times that a
	// conflict has since undone an atom that is not optional.
	reached, setbacks int
}

func (k *keeper) Branch() (lcg.Atom, bool) {
	s, next := k.solver, k.solver.Cursor()
	if next < min(k.reached, len(k.atoms)-k.optional) {
		k.setbacks++
	}
	for ; next < len(k.atoms) && !s.Open(k.atoms[next]); next++ {
		s.Charge(4)
	}
	s.SetCursor(next)
	k.reached = next
	if next >= len(k.atoms) {
		return lcg.Atom{}, false
	}
	return k.atoms[next], true
}

// exhausted reports whether the search keeps having to give up what it should keep.
func (k *keeper) exhausted() bool { return k.setbacks >= exhaustingSetbacks }

// rewind prepares another search with the same atoms.
func (k *keeper) rewind() { k.reached, k.setbacks = 0, 0 }

// keep appends what fixes v to a value.
func (s *search) keep(atoms []lcg.Atom, v flat.Var, value int64) []lcg.Atom {
	if l, known := s.Equality(v, value); known {
		return append(atoms, l.Atom())
	}
	return append(atoms, s.AtMost(v, value), s.AtMost(v, value-1).Not())
}

// towards returns an open decision that leads to v = value, if that is possible.
func (s *search) towards(v flat.Var, value int64) (lcg.Atom, bool) {
	if l, known := s.Equality(v, value); known {
		return l.Atom(), s.Solver.Open(l.Atom())
	}
	lo, hi := s.Bounds(v)
	if value < hi {
		return s.AtMost(v, value), lo <= value
	}
	return s.AtMost(v, value-1).Not(), value == hi && lo < hi
}
