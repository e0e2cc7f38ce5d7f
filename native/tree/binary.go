package tree

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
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
	n.declared, n.factors = make([]flat.Var, len(m.Vars)), make([]factor, 0, len(m.Constraints))
	for i, v := range m.Vars {
		n.declared[i] = flat.Var(n.declare(v.Domain))
	}
	for i, c := range m.Constraints {
		n.add(factor{scope: scopes[2*i : 2*i+2], holds: func(x []int64) bool { return csp.Holds(c, x) }})
	}
	return true
}
