package cdcl

import "github.com/tandem-csp/tandem/dimacs"

// Literal is a literal as a [Kernel] and the solver's insides have it: twice its
// variable, counted from 0, plus 1 if negated. It can index a slice.
type Literal uint32

// noLiteral stands for the absence of a literal.
const noLiteral = ^Literal(0)

func positive(v uint32) Literal { return Literal(v << 1) }

func fromDIMACS(l dimacs.Lit) Literal {
	if l < 0 {
		return Literal(-l-1)<<1 | 1
	}
	return Literal(l-1) << 1
}

// not returns the negation.
func (l Literal) not() Literal { return l ^ 1 }

// variable returns the variable, counted from 0.
func (l Literal) variable() int { return int(l >> 1) }

// toDIMACS returns the literal as Add and Solve take it.
func (l Literal) toDIMACS() dimacs.Lit { return dimacs.Lit(l>>1+1) * dimacs.Lit(l.sign()) }

// sign is the variable's value when l is true.
func (l Literal) sign() int8 { return 1 - 2*int8(l&1) }

// reason says why a literal is true: a clause's place in the arena, the other
// literal of a binary clause, or that the theory knows.
type reason uint32

const (
	binaryReason reason = 1 << 31
	noReason     reason = 0
	// lazyReason has the bit of binaryReason, as neither points into the arena.
	lazyReason = ^reason(0)
)
