package shrink

import (
	"iter"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// simplerExprs returns what may stand in e's place: an operand, e without an
// operand, or e with a simpler one. Where a truth value is needed it stays one,
// and divisors and exponents stay as they are.
func simplerExprs(e csp.Expr, truth bool) (simpler []csp.Expr) {
	call, ok := e.(*csp.Call)
	if !ok {
		return nil
	}
	for i, arg := range call.Args {
		if _, constant := arg.(csp.Int); !constant && (!truth || needsTruth(call, i)) {
			simpler = append(simpler, arg)
		}
	}
	for i, arg := range call.Args {
		isSet := call.Op == csp.In || call.Op == csp.NotIn
		if len(call.Args) > 2 && call.Op != csp.If && (i > 0 || !isSet) {
			simpler = append(simpler, call.Op.Of(without(call.Args, i)...))
		}
		if i == 1 && (call.Op == csp.Div || call.Op == csp.Mod || call.Op == csp.Pow) {
			continue
		}
		for _, smaller := range simplerExprs(arg, needsTruth(call, i)) {
			simpler = append(simpler, call.Op.Of(replaced(call.Args, i, smaller)...))
		}
	}
	return simpler
}

func needsTruth(call *csp.Call, operand int) bool {
	return call.Op >= csp.Not || call.Op == csp.If && operand == 0
}

// simplerTerms yields copies of c with one term simplified.
func simplerTerms(c csp.Constraint, yield func(csp.Constraint) bool) {
	var terms []csp.Expr
	csp.Map(c, func(e csp.Expr) csp.Expr {
		terms = append(terms, e)
		return e
	})
	truth := c.Kind() == "intension" || c.Kind() == "clause"
	for i, term := range terms {
		for _, smaller := range simplerExprs(term, truth) {
			at := -1
			if !yield(csp.Map(c, func(e csp.Expr) csp.Expr {
				if at++; at == i {
					return smaller
				}
				return e
			})) {
				return
			}
		}
	}
}

// withoutTerm drops term i of an objective. The others keep their directions.
func withoutTerm(o *csp.Objective, i int) *csp.Objective {
	rest := &csp.Objective{Maximize: o.Maximize, Aggregate: o.Aggregate, List: without(o.List, i), Coeffs: without(o.Coeffs, i)}
	marks := without(o.Reversed, i)
	if len(marks) > 0 && marks[0] {
		rest.Maximize = !rest.Maximize
		marks = mapped(marks, func(reversed bool) bool { return !reversed })
	}
	if slices.Contains(marks, true) {
		rest.Reversed = marks
	}
	return rest
}

func simplerObjectives(o *csp.Objective) iter.Seq[*csp.Objective] {
	return func(yield func(*csp.Objective) bool) {
		if o == nil || !yield(nil) {
			return
		}
		offer := func(list, coeffs []csp.Expr) bool {
			return yield(&csp.Objective{Maximize: o.Maximize, Aggregate: o.Aggregate, List: list, Coeffs: coeffs, Reversed: o.Reversed})
		}
		if o.Coeffs != nil && !offer(o.List, nil) {
			return
		}
		for i, term := range o.List {
			if len(o.List) > 1 && !yield(withoutTerm(o, i)) {
				return
			}
			for _, smaller := range simplerExprs(term, false) {
				if !offer(replaced(o.List, i, smaller), o.Coeffs) {
					return
				}
			}
		}
	}
}
