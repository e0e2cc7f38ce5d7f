package translate

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Unary encodings propagate better than binary ones and may be this many times
// larger, as long as the arithmetic of the whole model stays within the budget.
const (
	greatestAllowance = 16
	arithmeticBudget  = 500_000
	// globalAllowance is for where the binary form loses a global view.
	globalAllowance = 64
	// smallEnough is a size in unary that is never worth a second look.
	smallEnough = 60
	// largestUnary bounds one constraint in unary.
	largestUnary = 1_000_000
)

// estimate holds the clauses that a constraint takes in unary and in binary.
type estimate struct{ unary, binary float64 }

func (e estimate) within(allowance float64) bool {
	return e.unary <= smallEnough || e.unary <= allowance*e.binary && e.unary <= max(largestUnary, e.binary)
}

// comparisonEstimate is for comparing x with another variable like it.
func comparisonEstimate(x term) estimate {
	return estimate{float64(x.size), 2 * clausesPerAdder * float64(x.width())}
}

// inUnary chooses between the two, and reserves room for the choice.
func (t *Translation) inUnary(e estimate) bool {
	if t.Style == Log || t.Style == Auto && !e.within(t.allowance) {
		t.reserve(e.binary)
		return false
	}
	t.reserve(e.unary)
	return true
}

func (t *Translation) byTuples() bool { return t.Style == Direct || t.Style == Support }

// survey notes how the constraints and the objective will use each variable.
func (t *Translation) survey() {
	mark := func(vars ...flat.Var) {
		for _, v := range vars {
			t.terms[v].byValue = true
		}
	}
	for _, c := range t.model.Constraints {
		switch c := c.(type) {
		case *flat.AllDifferent:
			if differenceEstimate(t.list(c.Vars)).within(globalAllowance) {
				mark(c.Vars...)
			}
		case *flat.Table, *flat.Regular:
			mark(c.Scope()...)
		case *flat.Element:
			mark(c.Index)
		}
	}
	for _, c := range t.model.Constraints {
		if c, ok := c.(*flat.Abs); ok && t.terms[c.Result].byValue {
			mark(c.X)
		}
	}
	if o := t.model.Objective; o != nil {
		for _, x := range t.weighted(o.Terms) {
			x.upward = x.scale < 0
		}
	}
}

// plan sets the allowance.
func (t *Translation) plan(absorbed []bool) {
	var estimates []estimate
	for i, c := range t.model.Constraints {
		if !absorbed[i] && t.Style == Auto {
			estimates = t.appendEstimates(estimates, c)
		}
	}
	for t.allowance = greatestAllowance; t.allowance > 1; t.allowance /= 2 {
		var excess float64
		for _, e := range estimates {
			if e.within(t.allowance) {
				excess += max(0, e.unary-e.binary)
			}
		}
		if excess <= arithmeticBudget {
			return
		}
	}
}

func (t *Translation) appendEstimates(estimates []estimate, c flat.Constraint) []estimate {
	pair := func(x, y flat.Var, rel flat.Rel) {
		t.spend(workPerClause)
		estimates = append(estimates, newSum([]term{t.terms[x], t.terms[y].times(-1)}, 0).estimate(rel))
	}
	switch c := c.(type) {
	case *flat.Linear:
		t.spend(workPerClause * int64(len(c.Terms)))
		estimates = append(estimates, newSum(t.weighted(c.Terms), c.RHS).estimate(c.Rel))
	case *flat.Product:
		estimates = append(estimates, productEstimate(t.terms[c.X], t.terms[c.Y]))
	case *flat.Extremum:
		for _, v := range c.Vars {
			pair(v, c.Result, flat.Eq)
		}
	case *flat.Cumulative:
		// Only long horizons are compared task by task. A sample shows the cost.
		const sample = 100
		for _, v := range c.Starts {
			if x := t.terms[v]; x.size > 16*int64(len(c.Starts)) {
				estimates = append(estimates, slices.Repeat([]estimate{comparisonEstimate(x)}, 2*min(len(c.Starts), sample))...)
			}
		}
	case *flat.Element:
		for _, v := range c.List {
			if t.terms[v].size > 1 {
				pair(v, c.Result, flat.Eq)
			}
		}
	}
	return estimates
}
