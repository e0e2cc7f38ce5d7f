package tree

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// adoptBinary takes a network of small binary constraints as it stands, since
// flattening a large one would cost more than solving it. It reports false, and
// leaves n alone, for any other model.
func (n *network) adoptBinary(m *csp.Model) bool {
	const smallDomain = 32
	if m.Objective != nil || slices.ContainsFunc(m.Vars, func(v *csp.Var) bool { return v.Domain.Size() > smallDomain }) {
		return false
	}
	var scopes []int32
	for _, c := range m.Constraints {
		scope := csp.Scope(c)
		if len(scope) != 2 || scope[0].Domain.Size() == 1 || scope[1].Domain.Size() == 1 || !n.Spend(50) {
			return false
		}
		scopes = append(scopes, int32(scope[0].Index), int32(scope[1].Index))
	}
	n.variables = newVariables(len(m.Vars))
	n.declared = make([]flat.Var, len(m.Vars))
	n.factors = make([]factor, 0, len(m.Constraints))
	for i, v := range m.Vars {
		n.declared[i] = flat.Var(n.declare(v.Domain))
	}
	values := make([]int64, len(m.Vars))
	for i, c := range m.Constraints {
		n.add(n.binaryFactor(c, scopes[2*i:2*i+2], values))
	}
	return true
}

// pairedDomain is the largest domain whose pairs fit in a word.
const pairedDomain = 8

// pairBit takes the rank of the variable with the lower number first.
func pairBit(first, second int64) uint64 { return 1 << (pairedDomain*first + second) }

// binaryFactor tries the pairs of small domains at once. Elimination visits the
// constraints in an order in which following an expression misses every cache.
func (n *network) binaryFactor(c csp.Constraint, scope []int32, values []int64) factor {
	x, y := min(scope[0], scope[1]), max(scope[0], scope[1])
	if max(n.sizes[x], n.sizes[y]) > pairedDomain {
		return factor{scope: scope, holds: func(values []int64) bool { return csp.Holds(c, values) }}
	}
	f := factor{scope: scope}
	for i := range n.sizes[x] {
		for j := range n.sizes[y] {
			values[x], values[y] = n.value(x, i), n.value(y, j)
			if csp.Holds(c, values) {
				f.pairs |= pairBit(i, j)
			}
		}
	}
	n.Spend(workPerTest * n.sizes[x] * n.sizes[y])
	return f
}
