package translate

import (
	"math/bits"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// forecastTrust is the part of a forecast that is sure enough to refuse a model on.
// Constants, shared gates and grouped terms can make the formula far smaller.
const forecastTrust = 0.25

// forecast refuses a model that is far too large before any clause is made. It blames
// the constraint with which the total passes the limit.
func (t *Translation) forecast(absorbed []bool) {
	var clauses float64
	for i, c := range t.model.Constraints {
		if absorbed[i] {
			continue
		}
		t.spend(workPerItem)
		clauses += forecastTrust * t.leastClauses(c)
		if clauses > float64(t.MaxClauses) {
			t.beginConstraint(i)
			t.refuse(clauses / forecastTrust)
		}
	}
	t.reserve(clauses)
}

// leastClauses estimates the smallest encoding of a constraint, as far as that is quick.
func (t *Translation) leastClauses(c flat.Constraint) float64 {
	switch c := c.(type) {
	case *flat.Linear:
		return float64(len(c.Terms))
	case *flat.Product:
		e := productEstimate(t.terms[c.X], t.terms[c.Y])
		return min(e.unary, e.binary)
	case *flat.Element:
		return float64(t.terms[c.Index].size)
	case *flat.AllDifferent:
		e := differenceEstimate(t.list(c.Vars))
		if t.differsByValue(e) {
			return e.unary
		}
		return e.binary
	case *flat.Circuit:
		return positionsEstimate(t.list(c.Next))
	}
	return 1
}

// positionsEstimate is for a circuit that numbers its nodes in binary.
func positionsEstimate(next []term) float64 {
	var arcs float64
	for _, x := range next {
		arcs += float64(x.size)
	}
	return 2 * arcs * float64(bits.Len(uint(len(next)-1)))
}
