package lower

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (b *builder) cumulative(c *csp.Cumulative) {
	starts, lengths, heights := b.terms(c.Origins), b.terms(c.Lengths), b.terms(c.Heights)
	for i, end := range c.Ends {
		b.require(b.compare(b.of(starts[i]).plus(b.of(lengths[i])), csp.Eq, b.linear(end)))
	}
	limit, capped := b.upperLimit(c.Condition)
	switch {
	case len(starts) == 0:
	case capped && b.allAtLeast(lengths, 0) && b.allAtLeast(heights, 0):
		b.resource(starts, lengths, heights, limit)
	default:
		b.loadsAtEvents(starts, lengths, heights, c.Condition)
	}
}

// upperLimit returns the greatest quantity that an le or lt condition accepts.
func (b *builder) upperLimit(c csp.Condition) (limit sum, ok bool) {
	if c.Operand != nil {
		limit = b.linear(c.Operand)
	}
	if c.Op == csp.Lt {
		return limit.shifted(-1), true
	}
	return limit, c.Op == csp.Le
}

func (b *builder) resource(starts, lengths, heights []Var, limit sum) {
	c := &flat.Cumulative{Limit: b.variable(limit)}
	b.restrict(c.Limit, csp.Range(0, math.MaxInt64))
	for i := range starts {
		if b.max(lengths[i]) > 0 && b.max(heights[i]) > 0 {
			c.Starts, c.Lengths, c.Heights = append(c.Starts, starts[i]), append(c.Lengths, lengths[i]), append(c.Heights, heights[i])
		}
	}
	if len(c.Starts) > 0 {
		b.emit(c)
	}
}

// loadsAtEvents puts any condition on the load at each start and each end,
// where alone it changes.
func (b *builder) loadsAtEvents(starts, lengths, heights []Var, c csp.Condition) {
	ends := make([]Var, len(starts))
	for i := range ends {
		ends[i] = b.variable(b.of(starts[i]).plus(b.of(lengths[i])))
	}
	for _, time := range slices.Concat(starts, ends) {
		var load sum
		var begun, unfinished []formula
		for j := range starts {
			started := b.compareVars(starts[j], csp.Le, time)
			running := b.countOf(and(started, b.compareVars(time, csp.Lt, ends[j])))
			load.add(1, b.product(running, b.of(heights[j]), anyVar))
			begun, unfinished = append(begun, started), append(unfinished, b.compareVars(time, csp.Le, ends[j]))
		}
		inHorizon := always
		if !b.allAtLeast(lengths, 0) {
			inHorizon = and(or(begun...), or(unfinished...))
		}
		b.require(implies(inHorizon, b.condition(load, c)))
	}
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
