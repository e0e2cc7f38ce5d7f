package cdcl

import "github.com/tandem-csp/tandem/dimacs"

// literal is a literal inside the solver: twice its variable, counted from 0,
// plus 1 if negated. It can index a slice.
type literal uint32

// noLiteral stands for the absence of a literal.
const noLiteral = ^literal(0)

func positive(v uint32) literal { return literal(v << 1) }

func fromDIMACS(l dimacs.Lit) literal {
	if l < 0 {
		return literal(-l-1)<<1 | 1
	}
	return literal(l-1) << 1
}

// not returns the negation.
func (l literal) not() literal { return l ^ 1 }

// variable returns the variable, counted from 0.
func (l literal) variable() int { return int(l >> 1) }

// toDIMACS returns the literal as Add and Solve take it.
func (l literal) toDIMACS() dimacs.Lit { return dimacs.Lit(l>>1+1) * dimacs.Lit(l.sign()) }

// sign is the variable's value when l is true.
func (l literal) sign() int8 { return 1 - 2*int8(l&1) }

// reason says why a literal is true: a clause's place in the arena, or the other
// literal of a binary clause.
type reason uint32

const (
	binaryReason reason = 1 << 31
	noReason     reason = 0
)
