package restrict

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Unused returns the variables that are in no constraint and not in the objective.
func Unused(m *csp.Model) []*csp.Var {
	if m.Objective == nil {
		return outsideConstraints(m, nil)
	}
	return outsideConstraints(m, m.Objective.Scope())
}

// Irrelevant returns the variables that have no say in what is a solution.
func Irrelevant(m *csp.Model) []*csp.Var {
	if m.Objective == nil {
		return outsideConstraints(m, nil)
	}
	// Only a call can divide by zero, and so exclude an assignment.
	calls := slices.DeleteFunc(slices.Concat(m.Objective.List, m.Objective.Coeffs), func(e csp.Expr) bool {
		_, isCall := e.(*csp.Call)
		return !isCall
	})
	return outsideConstraints(m, csp.VarsOf(calls...))
}

func outsideConstraints(m *csp.Model, except []*csp.Var) []*csp.Var {
	used := make([]bool, len(m.Vars))
	mark := func(scope []*csp.Var) {
		for _, v := range scope {
			used[v.Index] = true
		}
	}
	mark(except)
	for _, c := range m.Constraints {
		mark(csp.Scope(c))
	}
	return slices.DeleteFunc(slices.Clone(m.Vars), func(v *csp.Var) bool { return used[v.Index] })
}
