package compare

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
)

const variantSuffix = " (reordered)"

// baseName returns the name of the solver behind a side.
func baseName(side string) string { return strings.TrimSuffix(side, variantSuffix) }

// onVariant returns a side that gives s another spelling of each instance. Its
// solutions were checked on that spelling, which has the same ones.
func onVariant(s side) side {
	run := s.run
	s.name += variantSuffix
	s.run = func(ctx context.Context, in *judge.Instance, o Options) Answer {
		var variant *judge.Instance
		if isModel(in) {
			variant = judge.OfModel(modelVariant(in.Model))
		} else {
			variant = judge.OfCNF(formulaVariant(in.CNF.CNF))
		}
		defer variant.Close()
		a := run(ctx, variant, o)
		slices.Reverse(a.Values)
		return a
	}
	return s
}

// modelVariant renames and reverses the variables, reverses the constraints,
// and adds two that are implied: a repeat, and a bound on a difference.
func modelVariant(m *csp.Model) *csp.Model {
	vars := slices.Clone(m.Vars)
	slices.Reverse(vars)
	variant := shrink.Rebuild(m, vars)
	for i, v := range variant.Vars {
		v.Name = "renamed" + strconv.Itoa(i)
	}
	if slices.Reverse(variant.Constraints); len(variant.Constraints) == 0 {
		return variant
	}
	repeated := variant.Constraints[0]
	variant.Add(repeated)
	scope := slices.DeleteFunc(csp.Scope(repeated), func(v *csp.Var) bool {
		return v.Symbolic || max(v.Domain.Max(), -v.Domain.Min()) >= 1<<30
	})
	if len(scope) >= 2 {
		x, y := scope[0], scope[len(scope)-1]
		variant.Require(csp.Le.Of(csp.Sub.Of(x, y), csp.Int(x.Domain.Max()-y.Domain.Min())))
	}
	return variant
}

// formulaVariant reverses the variables and the clauses, and adds the union of
// two clauses.
func formulaVariant(f *dimacs.CNF) *dimacs.CNF {
	var clauses [][]dimacs.Lit
	for _, clause := range f.Clauses() {
		clause = slices.Clone(clause)
		for i, l := range clause {
			if clause[i] = dimacs.Lit(f.Vars + 1 - l.Var()); l < 0 {
				clause[i] *= -1
			}
		}
		clauses = append(clauses, clause)
	}
	if slices.Reverse(clauses); len(clauses) >= 2 {
		union := slices.Concat(clauses[0], clauses[1])
		slices.Sort(union)
		clauses = append(clauses, slices.Compact(union))
	}
	return shrink.Formula(f.Vars, clauses)
}
