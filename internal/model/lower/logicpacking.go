package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

func (b *builder) areApart(c *csp.NoOverlap) formula {
	origins, lengths := b.termRows(c.Origins), b.termRows(c.Lengths)
	var pairs []formula
	for i := range origins {
		for j := range i {
			apart := or(b.waysApart(origins, lengths, i, j)...)
			if !c.KeepZero {
				apart = or(apart, or(b.equalities(slices.Concat(lengths[i], lengths[j]), 0)...))
			}
			pairs = append(pairs, b.named(apart))
		}
	}
	return and(pairs...)
}

// keepsLoad tests the load at each start and each end, where alone it changes.
func (b *builder) keepsLoad(c *csp.Cumulative) formula {
	starts, lengths, heights := b.terms(c.Origins), b.terms(c.Lengths), b.linears(c.Heights)
	if len(starts) == 0 {
		return always
	}
	ends := make([]Var, len(starts))
	for i := range ends {
		ends[i] = b.variable(b.of(starts[i]).plus(b.of(lengths[i])))
	}
	var rules []formula
	for i, end := range c.Ends {
		rules = append(rules, b.compare(b.of(ends[i]), csp.Eq, b.linear(end)))
	}
	for _, time := range slices.Concat(starts, ends) {
		var load sum
		for j, height := range heights {
			running := and(b.compareVars(starts[j], csp.Le, time), b.compareVars(time, csp.Lt, ends[j]))
			load.add(1, b.product(b.countOf(running), height, anyVar))
		}
		rule := b.condition(load, c.Condition)
		if !b.allAtLeast(lengths, 0) {
			// A task of negative length can start after the last end, or end before the first start.
			afterFirst := b.compareVars(b.extremum(starts, false, anyVar), csp.Le, time)
			beforeLast := b.compareVars(time, csp.Le, b.extremum(ends, true, anyVar))
			rule = implies(and(afterFirst, beforeLast), rule)
		}
		rules = append(rules, rule)
	}
	return and(rules...)
}

func (b *builder) isPacked(c *csp.BinPacking) formula {
	bins := b.terms(c.List)
	loadOf := func(bin sum) sum {
		inside := make([]formula, len(bins))
		for i, v := range bins {
			inside[i] = b.compare(b.of(v), csp.Eq, bin)
		}
		return b.load(inside, c.Sizes)
	}
	var rules []formula
	for bin, limit := range c.Limits {
		rules = append(rules, b.compare(loadOf(number(int64(bin))), csp.Le, b.linear(limit)))
	}
	for bin, load := range c.Loads {
		rules = append(rules, b.compare(loadOf(number(int64(bin))), csp.Eq, b.linear(load)))
	}
	if c.Condition.Op != 0 {
		// Going by the bin of each item skips the empty ones.
		for _, bin := range bins {
			rules = append(rules, b.condition(loadOf(b.of(bin)), c.Condition))
		}
	}
	return and(rules...)
}
