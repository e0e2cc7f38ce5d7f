package lower

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func (b *builder) objective(o *csp.Objective) {
	if b.Enumerate {
		b.requireCostDefined(o)
		return
	}
	cost := b.cost(o)
	b.requireDefined()
	if o.Maximize {
		cost = cost.scaled(-1)
	}
	cost = b.normal(cost)
	b.out.Objective = &flat.Objective{Terms: cost.terms, Offset: cost.offset, Negated: o.Maximize}
}

// requireCostDefined excludes the assignments at which the objective divides by
// zero, without adding the objective's other terms.
func (b *builder) requireCostDefined(o *csp.Objective) {
	for _, list := range [][]csp.Expr{o.List, o.Coeffs} {
		for _, e := range list {
			if mayBeUndefined(e) {
				b.linear(e)
			}
		}
	}
	b.requireDefined()
}

func mayBeUndefined(e csp.Expr) bool {
	call, ok := e.(*csp.Call)
	return ok && !call.Op.IsBoolean() &&
		(call.Op == csp.Div || call.Op == csp.Mod || call.Op == csp.Pow || slices.ContainsFunc(call.Args, mayBeUndefined))
}

func (b *builder) cost(o *csp.Objective) sum {
	if o.Aggregate == csp.SumOf {
		return b.weighted(o.List, o.Coeffs)
	}
	vars := make([]Var, len(o.List))
	for i := range vars {
		vars[i] = b.variable(b.weightedTerm(o.List, o.Coeffs, i))
	}
	switch {
	case o.Aggregate == csp.ProductOf:
		return b.productOf(b.sums(vars), anyVar)
	case o.Aggregate == csp.NValuesOf:
		return b.distinctCost(vars)
	case o.Aggregate == csp.LexOf && len(vars) > 1:
		work.Abort(&csp.Error{Line: o.Line, Err: fmt.Errorf("%w: an engine takes one term of a lex objective at a time", errors.ErrUnsupported)})
	}
	return b.of(b.extremum(vars, o.Aggregate == csp.MaximumOf, anyVar))
}

func (b *builder) distinctCost(vars []Var) sum {
	if !b.keeps(flat.NValuesGlobal) {
		return b.distinctValues(vars, nil)
	}
	result := b.newVar(csp.Range(1, min(int64(len(vars)), b.union(vars).Size())))
	b.emit(&flat.NValues{Vars: vars, Result: result})
	return b.of(result)
}
