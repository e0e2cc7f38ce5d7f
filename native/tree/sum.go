package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// satisfied is the state of a sum that holds whatever follows.
const satisfied = math.MinInt64

// linear splits a wide sum into partial sums. The terms go in the order of
// their variables, so that sums over the same variables run side by side.
func (n *network) linear(c *flat.Linear) {
	if scope := n.open(c.Scope()); len(scope) <= narrowArity {
		n.add(factor{scope: scope, linear: c})
		return
	}
	terms := slices.SortedFunc(slices.Values(c.Terms), func(a, b flat.Term) int { return cmp.Compare(a.Var, b.Var) })
	vars := make([]flat.Var, len(terms)+1)
	vars[0] = c.If.Var
	// After reading vars[i], the other terms add between least[i] and most[i].
	least, most := make([]int64, len(vars)), make([]int64, len(vars))
	for i, t := range slices.Backward(terms) {
		a, b := t.Coeff*n.domains[t.Var].Min(), t.Coeff*n.domains[t.Var].Max()
		vars[i+1] = t.Var
		least[i] = least[i+1] + min(a, b)
		most[i] = most[i+1] + max(a, b)
	}
	n.chain(vars, 0, func(i int, sum, value int64) (int64, bool) {
		if sum == satisfied || i == 0 && !c.If.Rel.Holds(value, c.If.Value) {
			return satisfied, true
		}
		if i > 0 {
			sum += terms[i-1].Coeff * value
		}
		lo, hi := sum+least[i], sum+most[i]
		decided := lo == hi || c.RHS < lo || c.RHS > hi || c.Rel == flat.Le && c.RHS == hi
		if decided {
			return satisfied, c.Rel.Holds(lo, c.RHS)
		}
		return sum, true
	})
}

// linearRange returns the ranks [from, to) of v that c leaves, given its other
// variables. It spares a wide domain from being tried value by value.
func (s *solver) linearRange(c *flat.Linear, v int32) (from, to int64) {
	if c.Rel == flat.Ne || int32(c.If.Var) == v || !c.If.Holds(s.values) {
		return 0, s.sizes[v]
	}
	var coeff int64
	rest := c.RHS
	for _, t := range c.Terms {
		if int32(t.Var) == v {
			coeff = t.Coeff
		} else {
			rest -= t.Coeff * s.values[t.Var]
		}
	}
	// The quotient may be rounded the wrong way, which the test of c puts right.
	from, to = 0, s.sizes[v]
	if c.Rel == flat.Eq || coeff < 0 {
		from = s.below(v, rest/coeff)
	}
	if c.Rel == flat.Eq || coeff > 0 {
		to = s.below(v, rest/coeff+1)
	}
	return from, to
}
