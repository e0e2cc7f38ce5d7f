package flat

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
)

// Rel is a comparison. Flipping its lowest bit negates it.
type Rel uint8

// The comparisons.
const (
	Eq Rel = iota
	Ne
	Le
	Gt
)

// Holds reports whether x Rel y.
func (r Rel) Holds(x, y int64) bool {
	if r <= Ne {
		return (x == y) == (r == Eq)
	}
	return (x <= y) == (r == Le)
}

// Lit is the statement Var Rel Value. Value need not be in the domain, and the
// domain may already decide the statement.
type Lit struct {
	Var   Var
	Rel   Rel
	Value int64
}

// True is the zero Lit, which always holds, and False is its negation.
var (
	True  = Lit{Zero, Eq, 0}
	False = Lit{Zero, Ne, 0}
)

// Not returns the negation.
func (l Lit) Not() Lit {
	l.Rel ^= 1
	return l
}

// Holds evaluates the literal under an assignment of all variables.
func (l Lit) Holds(values []int64) bool { return l.Rel.Holds(values[l.Var], l.Value) }

// Allowed returns the integers that satisfy the literal.
func (l Lit) Allowed() csp.Domain {
	switch l.Rel {
	case Eq:
		return csp.Range(l.Value, l.Value)
	case Ne:
		return csp.Domain{{Min: math.MinInt64, Max: l.Value - 1}, {Min: l.Value + 1, Max: math.MaxInt64}}
	case Le:
		return csp.Range(math.MinInt64, l.Value)
	}
	return csp.Range(l.Value+1, math.MaxInt64)
}

// Eq returns the literal v = value.
func (v Var) Eq(value int64) Lit { return Lit{v, Eq, value} }

// Ne returns the literal v != value.
func (v Var) Ne(value int64) Lit { return Lit{v, Ne, value} }

// Le returns the literal v <= value.
func (v Var) Le(value int64) Lit { return Lit{v, Le, value} }

// Gt returns the literal v > value.
func (v Var) Gt(value int64) Lit { return Lit{v, Gt, value} }

// Times returns the term coeff * v.
func (v Var) Times(coeff int64) Term { return Term{coeff, v} }

func litVars(lits []Lit) []Var {
	vars := make([]Var, len(lits))
	for i, l := range lits {
		vars[i] = l.Var
	}
	return vars
}
