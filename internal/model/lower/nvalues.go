package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (b *builder) nValues(c *csp.NValues) {
	vars := b.terms(c.List)
	n, values := int64(len(vars)), b.union(vars)
	if len(c.Except) > 0 || n == 0 {
		b.require(b.condition(b.distinctValues(vars, c.Except), c.Condition))
		return
	}
	if counts, constant := accepted(csp.Range(1, n), c.Condition); constant && slices.Equal(counts, csp.Range(2, n)) {
		b.notAllEqual(vars)
		return
	}
	if b.keeps(flat.NValuesGlobal) {
		b.emit(&flat.NValues{Vars: vars, Result: b.quantity(csp.Range(1, min(n, values.Size())), c.Condition)})
		return
	}
	b.require(b.condition(b.distinctValues(vars, nil), c.Condition))
}

func (b *builder) notAllEqual(vars []Var) {
	// A clause for each value needs no new variables, but is as long as the list.
	const fewValues = 32
	if first := b.domain(vars[0]); first.Size() <= fewValues {
		for value := range first.All() {
			b.require(and(b.equalities(vars, value)...).not())
		}
		return
	}
	var differences []formula
	for _, v := range vars[1:] {
		differences = append(differences, b.compareVars(vars[0], csp.Ne, v))
	}
	b.require(or(differences...))
}

// distinctValues counts the values in use or, over wide domains, the variables
// that are the first with their value.
func (b *builder) distinctValues(vars []Var, except csp.Domain) sum {
	var counted []formula
	// Going by values propagates better, and is worth being several times the size of the pairs.
	const alwaysByValue, valuesPerVariable = 256, 8
	if values := b.union(vars).Without(except); values.Size() <= max(alwaysByValue, valuesPerVariable*int64(len(vars))) {
		for value := range values.All() {
			counted = append(counted, or(b.equalities(vars, value)...))
		}
		return b.countOf(counted...)
	}
	for i, v := range vars {
		first := []formula{b.member(v, except).not()}
		for _, earlier := range vars[:i] {
			first = append(first, b.compareVars(earlier, csp.Ne, v))
		}
		counted = append(counted, formula{lit: b.equivalent(and(first...))})
	}
	return b.countOf(counted...)
}
