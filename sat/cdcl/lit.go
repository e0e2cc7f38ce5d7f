package cdcl

import "github.com/tandem-csp/tandem/dimacs"

// Lit is a literal as a [Theory] sees it: twice its variable, counted from 0,
// plus 1 if negated. It can index a slice.
type Lit uint32

// NoLit stands for the absence of a literal.
const NoLit = ^Lit(0)

func positive(v uint32) Lit { return Lit(v << 1) }

func fromDIMACS(l dimacs.Lit) Lit {
	if l < 0 {
		return Lit(-l-1)<<1 | 1
	}
	return Lit(l-1) << 1
}

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Var returns the variable, counted from 0.
func (l Lit) Var() int { return int(l >> 1) }

// DIMACS returns the literal as Add and Solve take it.
func (l Lit) DIMACS() dimacs.Lit { return dimacs.Lit(l>>1+1) * dimacs.Lit(l.sign()) }

// sign is the variable's value when l is true.
func (l Lit) sign() int8 { return 1 - 2*int8(l&1) }

// reason says why a literal is true: a clause's place in the arena, the other
// literal of a binary clause, or a theory's token.
type reason uint32

const (
	binaryReason reason = 2 << 30
	theoryReason reason = 1 << 30
	noReason     reason = 0
	reasonKind   reason = 3 << 30
)
