package translate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// tuples counts the assignments of some terms.
func tuples(terms []term) float64 {
	n := 1.0
	for _, x := range terms {
		n *= float64(x.size)
	}
	return n
}

func total(values []int64) (sum int64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

// eachTuple visits the assignments of the terms, each with the clause that
// denies it or cond. The visitor may append to both slices.
func (t *Translation) eachTuple(cond lit, terms []term, visit func(unless []lit, values []int64)) {
	t.reserve(tuples(terms))
	n := len(terms)
	unless, values := make([]lit, n+1, n+2), make([]int64, n, n+1)
	unless[n] = -cond
	var assign func(i int)
	assign = func(i int) {
		if i == n {
			t.spend(workPerItem)
			visit(unless, values)
			return
		}
		for rank, value := range terms[i].values() {
			unless[i], values[i] = -t.rankIs(terms[i].variable, rank), value
			assign(i + 1)
		}
	}
	assign(0)
}

// relation writes the textbook's direct encoding, a clause per forbidden tuple,
// or its support encoding, which lists the values that complete each tuple of
// all terms but one.
func (t *Translation) relation(cond lit, terms []term, holds func(values []int64) bool) {
	if t.Style == Direct {
		t.eachTuple(cond, terms, func(unless []lit, values []int64) {
			if !holds(values) {
				t.Add(unless...)
			}
		})
		return
	}
	t.reserve(tuples(terms))
	tuple := make([]int64, len(terms))
	for i, x := range terms {
		t.eachTuple(cond, slices.Delete(slices.Clone(terms), i, i+1), func(clause []lit, values []int64) {
			copy(tuple, values[:i])
			copy(tuple[i+1:], values[i:])
			t.spend(workPerItem * x.size)
			for rank, value := range x.values() {
				tuple[i] = value
				if holds(tuple) {
					clause = append(clause, t.rankIs(x.variable, rank))
				}
			}
			if int64(len(clause)-len(terms)) < x.size {
				t.Add(clause...)
			}
		})
	}
}

// sumByTuples splits a long sum into relations on three terms.
func (t *Translation) sumByTuples(cond lit, s sum, rel flat.Rel) {
	terms := slices.Clone(s.terms)
	for len(terms) > 3 {
		var values []int64
		t.eachTuple(logic.True, terms[:2], func(_ []lit, pair []int64) { values = append(values, total(pair)) })
		partial := t.newInteger(csp.Values(values...))
		t.relation(logic.True, []term{terms[0], terms[1], partial}, func(v []int64) bool { return v[0]+v[1] == v[2] })
		terms = append(terms[2:], partial)
	}
	t.relation(cond, terms, func(values []int64) bool { return rel.Holds(total(values), s.bound) })
}
