package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (b *builder) extremum(vars []Var, largest bool, target Var) Var {
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	if len(vars) == 1 {
		return vars[0]
	}
	kind := byte('<')
	if largest {
		kind = '>'
	}
	b.spend(workPerCell * 8 * int64(len(vars)))
	return b.function(keyOf(kind, vars...), b.out.Domains.ExtremumRange(vars, largest), target, func(result Var) {
		b.emit(&flat.Extremum{Vars: vars, Largest: largest, Result: result})
	})
}

func (b *builder) extremumConstraint(c *csp.Extremum) {
	op := c.Condition.Op
	if above := op == csp.Ge || op == csp.Gt; c.Index == nil && (above || op == csp.Le || op == csp.Lt) {
		limit := b.linear(c.Condition.Operand)
		var parts []formula
		for _, s := range b.linears(c.List) {
			parts = append(parts, b.compare(s, op, limit))
		}
		if above == c.Largest {
			b.require(or(parts...))
		} else {
			b.require(and(parts...))
		}
		return
	}
	vars, target := b.terms(c.List), anyVar
	if op == csp.Eq {
		target = b.term(c.Condition.Operand)
	}
	best := b.extremum(vars, c.Largest, target)
	if op != 0 {
		b.require(b.condition(b.of(best), c.Condition))
	}
	if c.Index != nil {
		b.locate(vars, best, b.term(c.Index), c.Start, c.Rank)
	}
}

func (b *builder) extremumArg(c *csp.ExtremumArg) {
	vars := b.terms(c.List)
	best := b.extremum(vars, c.Largest, anyVar)
	if c.Rank != csp.AnyRank || c.Condition.Op == csp.Eq {
		b.locate(vars, best, b.quantity(csp.Range(0, int64(len(vars)-1)), c.Condition), 0, c.Rank)
		return
	}
	var positions []formula
	for i, v := range vars {
		positions = append(positions, and(b.condition(number(int64(i)), c.Condition), b.compareVars(v, csp.Eq, best)))
	}
	b.require(or(positions...))
}

// locate makes index a position of value in the list, of the given rank.
func (b *builder) locate(list []Var, value, index Var, start int64, rank csp.Rank) {
	b.index(index, start, len(list))
	b.emit(&flat.Element{List: list, Index: index, Start: start, Result: value})
	b.ranked(list, index, start, rank, func(item Var) formula { return b.compareVars(item, csp.Eq, value) })
}

// areExtreme states of each variable that it has the extreme value, with that rank.
func (b *builder) areExtreme(vars []Var, best Var, rank csp.Rank) []formula {
	matches := make([]formula, len(vars))
	for i, v := range vars {
		matches[i] = b.compareVars(v, csp.Eq, best)
	}
	return b.withRank(matches, rank)
}

func (b *builder) hasExtremum(c *csp.Extremum) formula {
	vars := b.terms(c.List)
	best := b.extremum(vars, c.Largest, anyVar)
	meets, located := always, always
	if c.Condition.Op != 0 {
		meets = b.condition(b.of(best), c.Condition)
	}
	if c.Index != nil {
		located = b.selected(b.term(c.Index), c.Start, b.areExtreme(vars, best, c.Rank))
	}
	return and(meets, located)
}

func (b *builder) hasExtremumAt(c *csp.ExtremumArg) formula {
	vars := b.terms(c.List)
	positions := b.areExtreme(vars, b.extremum(vars, c.Largest, anyVar), c.Rank)
	for i, extreme := range positions {
		positions[i] = and(extreme, b.condition(number(int64(i)), c.Condition))
	}
	return or(positions...)
}
