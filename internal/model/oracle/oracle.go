// Package oracle solves small models by enumeration, and holds engines to that.
package oracle

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Solutions yields each solution in a slice that it reuses. It knows nothing
// but csp.Holds, which it applies as soon as a constraint's scope is assigned.
func Solutions(m *csp.Model) func(yield func([]int64) bool) {
	due := make([][]csp.Constraint, len(m.Vars)+1)
	for _, c := range m.Constraints {
		depth := 0
		for _, v := range csp.Scope(c) {
			depth = max(depth, v.Index+1)
		}
		due[depth] = append(due[depth], c)
	}
	return func(yield func([]int64) bool) {
		values := make([]int64, len(m.Vars))
		var extend func(depth int) bool
		extend = func(depth int) bool {
			if slices.ContainsFunc(due[depth], func(c csp.Constraint) bool { return !csp.Holds(c, values) }) {
				return true
			}
			if depth == len(values) {
				return m.Objective != nil && m.Objective.Cost(values) == nil || yield(values)
			}
			for values[depth] = range m.Vars[depth].Domain.All() {
				if !extend(depth + 1) {
					return false
				}
			}
			return true
		}
		extend(0)
	}
}

// Answer is the truth about a model.
type Answer struct {
	Count int64
	// Optimum is nil without an objective or without a solution.
	Optimum []int64
}

// Solve enumerates all solutions.
func Solve(m *csp.Model) Answer {
	var a Answer
	for values := range Solutions(m) {
		if a.Count++; m.Objective != nil {
			if cost := m.Objective.Cost(values); a.Optimum == nil || m.Objective.Better(cost, a.Optimum) {
				a.Optimum = cost
			}
		}
	}
	return a
}
