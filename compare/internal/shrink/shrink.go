// Package shrink makes a problem smaller for as long as it keeps a property,
// such as making a solver fail. This is delta debugging (Zeller and Hildebrandt).
package shrink

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

// List drops ever shorter runs of items while keeps accepts the rest, until ctx
// ends. If each superset of an accepted list is accepted too, no item of the
// result can be dropped.
func List[T any](ctx context.Context, items []T, keeps func([]T) bool) []T {
	for run := (len(items) + 1) / 2; run > 0; run = min(run, len(items)) / 2 {
		items = dropRuns(ctx, items, run, keeps)
		if run > 1 && len(items) == 1 {
			return dropRuns(ctx, items, 1, keeps)
		}
	}
	return items
}

func dropRuns[T any](ctx context.Context, items []T, run int, keeps func([]T) bool) []T {
	for at := 0; at < len(items) && ctx.Err() == nil; {
		if rest := slices.Concat(items[:at], items[min(at+run, len(items)):]); keeps(rest) {
			items = rest
		} else {
			at += run
		}
	}
	return items
}

// CNF drops clauses, literals and unused variables.
func CNF(ctx context.Context, f *dimacs.CNF, keeps func(*dimacs.CNF) bool) *dimacs.CNF {
	var clauses [][]dimacs.Lit
	for _, clause := range f.Clauses() {
		clauses = append(clauses, clause)
	}
	accepts := func(candidate [][]dimacs.Lit) bool { return keeps(Formula(f.Vars, candidate)) }
	for changed := true; changed && ctx.Err() == nil; {
		clauses, changed = List(ctx, clauses, accepts), false
		for i, clause := range clauses {
			clauses[i] = List(ctx, clause, func(rest []dimacs.Lit) bool {
				return len(rest) > 0 && accepts(replaced(clauses, i, rest))
			})
			changed = changed || len(clauses[i]) < len(clause)
		}
	}
	if dense := renumbered(clauses); keeps(dense) {
		return dense
	}
	return Formula(f.Vars, clauses)
}

// Formula returns the CNF of some clauses.
func Formula(vars int, clauses [][]dimacs.Lit) *dimacs.CNF {
	f := &dimacs.CNF{Vars: vars}
	for _, clause := range clauses {
		f.Add(clause...)
	}
	return f
}

func renumbered(clauses [][]dimacs.Lit) *dimacs.CNF {
	f, numbers := &dimacs.CNF{}, map[dimacs.Lit]dimacs.Lit{}
	for _, clause := range clauses {
		clause = slices.Clone(clause)
		for i, l := range clause {
			if v := dimacs.Lit(l.Var()); numbers[v] == 0 {
				next := dimacs.Lit(len(numbers)/2 + 1)
				numbers[v], numbers[-v] = next, -next
			}
			clause[i] = numbers[l]
		}
		f.Add(clause...)
	}
	return f
}

func replaced[T any](list []T, i int, item T) []T {
	list = slices.Clone(list)
	list[i] = item
	return list
}

// without returns a copy of a list that lacks item i. A nil list stays nil.
func without[T any](list []T, i int) []T {
	if i >= len(list) {
		return list
	}
	return slices.Delete(slices.Clone(list), i, i+1)
}
