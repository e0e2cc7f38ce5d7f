package compare

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/respell"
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
		variant, order, err := variantOf(in)
		if err != nil {
			var a Answer
			judge.Fail(&a, judge.Crash, "Tandem cannot read its own spelling of the instance: %v", err)
			return a
		}
		defer variant.Close()
		a := run(ctx, variant, o)
		if a.Values != nil && order != nil {
			respelled := slices.Clone(a.Values)
			for i, place := range order {
				a.Values[place] = respelled[i]
			}
		}
		slices.Reverse(a.Values)
		return a
	}
	return s
}

// mostRespelled is the number of variables and constraints up to which a variant is
// also respelled, which holds its whole document in memory.
const mostRespelled = 10_000

// variantOf reverses the variables of an instance. Respelling then moves the one at
// order[i] to place i, unless order is nil.
func variantOf(in *judge.Instance) (variant *judge.Instance, order []int, err error) {
	if !isModel(in) {
		return judge.OfCNF(formulaVariant(in.CNF.CNF)), nil, nil
	}
	m := modelVariant(in.Model)
	if len(m.Vars)+len(m.Constraints) > mostRespelled || len(m.Symbols) > 0 {
		return judge.OfModel(m), nil, nil
	}
	// The seed comes from the model, so that a saved finding shows the same fault.
	var seed uint64
	for _, v := range m.Vars {
		seed = 31*seed + uint64(v.Domain.Max()+v.Domain.Size())
	}
	text, order, err := respell.Write(m, seed)
	if err != nil {
		return nil, nil, err
	}
	variant, err = judge.OfText(text)
	return variant, order, err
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
