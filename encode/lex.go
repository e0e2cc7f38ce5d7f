package encode

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// weighLex replaces a lex objective by a sum in which a step of each term
// outweighs the whole range of the later ones.
func weighLex(m *csp.Model) (*csp.Model, error) {
	o := m.Objective
	tooLarge := &csp.Error{Line: o.Line, Err: fmt.Errorf("%w: the weights that order the lex objective's terms pass the limit of 2^61", csp.ErrTooLarge)}
	sum := &csp.Objective{Source: o.Source, Maximize: o.Maximize}
	weight, valuesBelow := int64(1), int64(1)
	for i, term := range slices.Backward(o.List) {
		if o.Coeffs != nil {
			term = csp.Mul.Of(o.Coeffs[i], term)
		}
		if weight > csp.MaxValue/valuesBelow {
			return nil, tooLarge
		}
		weight *= valuesBelow
		coeff := csp.Int(weight)
		if o.Maximizes(i) != o.Maximize {
			coeff = -coeff
		}
		sum.List, sum.Coeffs = append(sum.List, term), append(sum.Coeffs, coeff)
		span, err := spanOf(m.Vars, term)
		if err != nil {
			return nil, err
		}
		valuesBelow = span + 1
	}
	if (&csp.Model{Vars: m.Vars, Symbols: m.Symbols, Objective: sum}).Validate() != nil {
		return nil, tooLarge
	}
	weighed := *m
	weighed.Objective = sum
	return &weighed, nil
}

// spanOf bounds the difference between two values of an expression.
func spanOf(vars []*csp.Var, e csp.Expr) (span int64, err error) {
	alone := &csp.Model{Vars: vars}
	alone.Minimize(e)
	m, err := lower.Lower(alone, lower.Options{}, &work.Meter{})
	if err != nil {
		return 0, err
	}
	for _, t := range m.Objective.Terms {
		span += max(t.Coeff, -t.Coeff) * (m.Domains[t.Var].Max() - m.Domains[t.Var].Min())
	}
	return span, nil
}
