// Package restrict derives models that have fewer solutions, and leaves the original as it is.
package restrict

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
)

// Assignment gives a value to the variable at a position.
type Assignment struct {
	Var   int
	Value int64
}

// Literal returns an assignment of 0 or 1 as DIMACS has it.
func (a Assignment) Literal() dimacs.Lit { return dimacs.Lit(a.Var+1) * dimacs.Lit(2*a.Value-1) }

// Assuming returns the model with the assignments as a further constraint.
func Assuming(m *csp.Model, assignments []Assignment) *csp.Model {
	if len(assignments) == 0 {
		return m
	}
	narrowed := *m
	narrowed.Constraints = slices.Clip(m.Constraints)
	for _, a := range assignments {
		v := m.Vars[a.Var]
		if v.Domain.Contains(a.Value) {
			narrowed.Require(csp.Eq.Of(v, csp.Int(a.Value)))
		} else {
			narrowed.Add(&csp.Clause{})
		}
	}
	return &narrowed
}

// Pinned returns the model with variables that no constraint has fixed at their least values.
func Pinned(m *csp.Model, vars []*csp.Var) *csp.Model {
	narrowed := *m
	narrowed.Vars = slices.Clone(m.Vars)
	for _, v := range vars {
		fixed := *v
		fixed.Domain = csp.Values(v.Domain.Min())
		narrowed.Vars[v.Index] = &fixed
	}
	return &narrowed
}

// WithDefinedCost adds the constraints that the objective does not divide by
// zero, which is all that it means to a count.
func WithDefinedCost(m *csp.Model) *csp.Model {
	if m.Objective == nil {
		return m
	}
	defined := *m
	defined.Constraints = slices.Clip(m.Constraints)
	for _, term := range slices.Concat(m.Objective.List, m.Objective.Coeffs) {
		if divides(term) {
			defined.Add(&csp.Intension{Source: m.Objective.Source, Expr: csp.Eq.Of(term, term)})
		}
	}
	return &defined
}

func divides(e csp.Expr) bool {
	call, ok := e.(*csp.Call)
	return ok && (call.Op == csp.Div || call.Op == csp.Mod || call.Op == csp.Pow || slices.ContainsFunc(call.Args, divides))
}
