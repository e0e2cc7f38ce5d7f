package counting

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// A long clause excludes few assignments, so a model with such clauses has too many solutions to
// list, and is too wide to eliminate. But those that a clause excludes are easy to count, as they
// fix all of its variables. By inclusion and exclusion (Iwama, 1989), with two clauses:
//
//	count(rest, a, b) = count(rest) - count(rest, not a) - count(rest, not b) + count(rest, not a, not b)
//
// A term is 0, and so are all that extend it, when two of its clauses have opposite literals.

const (
	// longClause is the length from which a clause excludes under 1% of all assignments.
	longClause = 7
	// maxTerms bounds the counts that take the place of one.
	maxTerms = 1 << 12
	// minFreed is how many variables must be in long clauses alone. They multiply the
	// solutions that there are to list by about a million, far more than maxTerms.
	minFreed = 20
)

// exclusion is a model without its long clauses, and the terms that make up for them.
type exclusion struct {
	rest *csp.Model
	// falsifying holds the forbidden values of each long clause, by the variables' positions.
	falsifying []map[int]int64
	// terms are the sets of long clauses that can be false together.
	terms [][]int
}

// excludeLongClauses returns nil where that would not pay.
func excludeLongClauses(m *csp.Model) *exclusion {
	rest := *m
	rest.Constraints = nil
	e := &exclusion{rest: &rest, terms: [][]int{nil}}
	for _, c := range m.Constraints {
		if values := falsifyingValues(c); len(values) >= longClause {
			e.add(values)
		} else {
			rest.Constraints = append(rest.Constraints, c)
		}
		if len(e.terms) > maxTerms {
			return nil
		}
	}
	if e.falsifying == nil || len(restrict.Irrelevant(&rest))-len(restrict.Irrelevant(m)) < minFreed {
		return nil
	}
	return e
}

// falsifyingValues returns the one assignment of its variables that a clause forbids, and
// nil if there is none or c is no clause.
func falsifyingValues(c csp.Constraint) map[int]int64 {
	clause, ok := c.(*csp.Clause)
	if !ok || len(clause.List) < longClause {
		return nil
	}
	values := map[int]int64{}
	for _, l := range clause.List {
		var value int64
		if call, ok := l.(*csp.Call); ok && call.Op == csp.Not {
			l, value = call.Args[0], 1
		}
		v, ok := l.(*csp.Var)
		if !ok || v.Domain.Min() != 0 || v.Domain.Max() != 1 {
			return nil
		}
		if earlier, seen := values[v.Index]; seen && earlier != value {
			return nil
		}
		values[v.Index] = value
	}
	return values
}

// add extends by one more clause each term that has no opposite literal.
func (e *exclusion) add(values map[int]int64) {
	opposed := make([]bool, len(e.falsifying))
	for i, earlier := range e.falsifying {
		for v, value := range values {
			if other, shared := earlier[v]; shared && other != value {
				opposed[i] = true
				break
			}
		}
	}
	for _, term := range e.terms {
		if !slices.ContainsFunc(term, func(i int) bool { return opposed[i] }) {
			e.terms = append(e.terms, append(slices.Clip(term), len(e.falsifying)))
		}
	}
	e.falsifying = append(e.falsifying, values)
}

// count adds up the terms, each of which the job's engine counts.
func (e *exclusion) count(ctx context.Context, j Job) (*big.Int, error) {
	if j.Engine == "tree" {
		// Long clauses that barely overlap leave a model narrow.
		if n, err := countIfCheap(ctx, j); n != nil || err != nil {
			return n, err
		}
	}
	total := new(big.Int)
	for _, term := range e.terms {
		var assignments []restrict.Assignment
		for _, i := range term {
			for _, v := range slices.Sorted(maps.Keys(e.falsifying[i])) {
				assignments = append(assignments, restrict.Assignment{Var: v, Value: e.falsifying[i][v]})
			}
		}
		j.Model = restrict.Assuming(e.rest, assignments)
		n, err := j.countByOneEngine(ctx)
		if err != nil {
			return nil, err
		}
		if len(term)%2 == 1 {
			total.Sub(total, n)
		} else {
			total.Add(total, n)
		}
	}
	return total, nil
}
