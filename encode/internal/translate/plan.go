package translate

import "github.com/tandem-csp/tandem/internal/model/flat"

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

// equalityEstimate is for x = y under a condition.
func (t *Translation) equalityEstimate(x, y flat.Var) estimate {
	t.spend(workPerClause)
	return newSum([]term{t.terms[x], t.terms[y].times(-1)}, 0).estimate(flat.Eq)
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
	for _, c := range t.model.Constraints {
		if s, ok := encoderOf(c).(surveyor); ok {
			s.survey(t)
		}
	}
	// An absolute value passes the mark on, so it comes after all others.
	for _, c := range t.model.Constraints {
		if c, ok := c.(*flat.Abs); ok && t.terms[c.Result].byValue {
			t.markByValue(c.X)
		}
	}
	if o := t.model.Objective; o != nil {
		for _, x := range t.weighted(o.Terms) {
			x.upward = x.scale < 0
		}
	}
}

func (t *Translation) markByValue(vars ...flat.Var) {
	for _, v := range vars {
		t.terms[v].byValue = true
	}
}

// plan sets the allowance.
func (t *Translation) plan(absorbed []bool) {
	var estimates []estimate
	for i, c := range t.model.Constraints {
		if e, ok := encoderOf(c).(estimator); ok && !absorbed[i] && t.Style == Auto {
			estimates = append(estimates, e.estimates(t)...)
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
