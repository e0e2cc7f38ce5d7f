package assemble

import "github.com/tandem-csp/tandem/csp"

// Booleans are the variables of a formula in a model. Variable v of the formula
// is x[v-1], which is 0 or 1.
type Booleans struct {
	vars []*csp.Var
	// negations are made on first use, and shared by all clauses.
	negations []csp.Expr
}

// NewBooleans declares that many variables in a model.
func NewBooleans(m *csp.Model, count int) Booleans {
	if count == 0 {
		return Booleans{}
	}
	return Booleans{m.NewArray("x", csp.Range(0, 1), count), make([]csp.Expr, count)}
}

// Literals returns the terms for literals that are numbered as in DIMACS. With the
// sign -1 it negates each.
func Literals[L ~int32](b Booleans, literals []L, sign L) []csp.Expr {
	terms := make([]csp.Expr, len(literals))
	for i, l := range literals {
		terms[i] = b.literal(int(sign * l))
	}
	return terms
}

func (b Booleans) literal(l int) csp.Expr {
	if l > 0 {
		return b.vars[l-1]
	}
	at := -l - 1
	if b.negations[at] == nil {
		b.negations[at] = csp.Not.Of(b.vars[at])
	}
	return b.negations[at]
}
