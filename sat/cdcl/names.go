package cdcl

import (
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

var errNameTaken = errors.New("the proof has used a new variable's number already: call Freeze before the first Solve if more variables will follow")

// names maps the user's variables to the solver's, in ascending order. It is nil,
// and the two are the same, until the solver adds a variable of its own.
type names []Literal

// lookUp returns the literal for l among so many variables, or noLiteral if it has none yet.
func (n names) lookUp(l dimacs.Lit, vars int) Literal {
	switch lit := fromDIMACS(l); {
	case n == nil && lit.variable() < vars:
		return lit
	case lit.variable() < len(n):
		return n[lit.variable()] | lit&1
	}
	return noLiteral
}

// external returns the user's name for one of the user's literals.
func (n names) external(l Literal) dimacs.Lit {
	if n != nil {
		v, _ := slices.BinarySearch(n, l&^1)
		l = positive(uint32(v)) | l&1
	}
	return l.toDIMACS()
}

// internal returns the solver's literal for l, creating variables up to it.
func (s *Solver) internal(l dimacs.Lit) Literal {
	for {
		if lit := s.names.lookUp(l, len(s.flags)); lit != noLiteral {
			return lit
		}
		if added := s.newVar(); s.names != nil {
			s.names = append(s.names, added)
			if s.proof.out != nil && s.proof.err == nil {
				s.proof.err = errNameTaken
			}
		}
	}
}

// mayAddVars reports whether a variable of the solver's own would be safe. The
// solvers of a team number theirs alike, and a proof cannot rename one.
func (s *Solver) mayAddVars() bool {
	return s.sharing.team == nil && (s.proof.out == nil || !s.incremental)
}

// newPrivateVar adds a variable that the user never sees.
func (s *Solver) newPrivateVar() Literal {
	if s.names == nil {
		s.names = make(names, len(s.trail.vars))
		for v := range s.names {
			s.names[v] = positive(uint32(v))
		}
	}
	return s.newVar()
}
