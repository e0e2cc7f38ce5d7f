package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// withRank takes what states that each position matches, and adds that it is the
// first or the last to do so.
func (b *builder) withRank(matches []formula, rank csp.Rank) []formula {
	if rank == csp.AnyRank {
		return matches
	}
	positions := slices.All(matches)
	if rank == csp.LastRank {
		positions = slices.Backward(matches)
	}
	ranked := make([]formula, len(matches))
	seen := never
	for i, match := range positions {
		match = b.named(match)
		ranked[i] = and(match, seen.not())
		seen = b.named(or(seen, match))
	}
	return ranked
}

// selected states that index, counted from start, names one of the cases, and
// that this case holds.
func (b *builder) selected(index Var, start int64, cases []formula) formula {
	rules := []formula{b.member(index, csp.Range(start, start+int64(len(cases))-1))}
	for i, f := range cases {
		rules = append(rules, implies(b.equals(index, start+int64(i)), f))
	}
	return and(rules...)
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

// meet states of each item that it meets the condition.
func (b *builder) meet(items []csp.Expr, c csp.Condition) []formula {
	met := make([]formula, len(items))
	for i, item := range items {
		met[i] = b.condition(b.linear(item), c)
	}
	return met
}

func (b *builder) hasElement(c *csp.Element) formula {
	met := b.meet(c.List, c.Condition)
	if c.Index == nil {
		return or(met...)
	}
	return b.selected(b.term(c.Index), c.Start, b.withRank(met, c.Rank))
}

func (b *builder) hasCell(c *csp.ElementMatrix) formula {
	row, col := b.term(c.Row), b.term(c.Col)
	inRow := make([]formula, len(c.Rows))
	for i, items := range c.Rows {
		inRow[i] = b.selected(col, c.ColStart, b.meet(items, c.Condition))
	}
	return b.selected(row, c.RowStart, inRow)
}

func (b *builder) isChannel(c *csp.Channel) formula {
	list := b.terms(c.List)
	inverse, inverseStart := list, c.Start
	if c.Inverse != nil {
		inverse, inverseStart = b.terms(c.Inverse), c.InverseStart
	}
	links := make([]formula, len(list))
	for i, v := range list {
		links[i] = b.named(b.selected(v, inverseStart, b.equalities(inverse, c.Start+int64(i))))
	}
	return and(links...)
}

func (b *builder) marksValue(c *csp.ChannelValue) formula {
	marks := b.equalities(b.terms(c.List), 1)
	return and(b.selected(b.term(c.Value), c.Start, marks), b.compare(b.countOf(marks...), csp.Eq, number(1)))
}

// isCircuit walks from the first node that is not its own successor. With m such
// nodes, they form one cycle exactly when the walk first comes back after m steps.
func (b *builder) isCircuit(c *csp.Circuit) formula {
	next := b.terms(c.List)
	if len(next) < 2 {
		return never
	}
	nodes := csp.Range(c.Start, c.Start+int64(len(next))-1)
	var rules, members []formula
	var candidates []Var
	// The walk follows successors that are clamped to the nodes, so that it exists
	// even where the constraint is false.
	clamped := make([]Var, len(next))
	for i, v := range next {
		node := c.Start + int64(i)
		member := b.equals(v, node).not()
		rules, members = append(rules, b.member(v, nodes)), append(members, member)
		candidates = append(candidates, b.variable(b.choice(member, number(node), number(nodes.Max()), anyVar)))
		atLeast := b.extremum([]Var{v, b.constant(nodes.Min())}, true, anyVar)
		clamped[i] = b.extremum([]Var{atLeast, b.constant(nodes.Max())}, false, anyVar)
	}
	size := b.variable(b.countOf(members...))
	rules = append(rules, b.equals(size, 0).not())
	if c.Size != nil {
		rules = append(rules, b.compare(b.of(size), csp.Eq, b.linear(c.Size)))
	}
	first := b.extremum(candidates, false, anyVar)
	here := first
	for steps := int64(1); steps <= int64(len(next)); steps++ {
		here = b.itemAt(clamped, here, c.Start)
		back := b.named(b.compareVars(here, csp.Eq, first))
		rules = append(rules, implies(b.equals(size, steps), back), implies(b.is(size, flat.Gt, steps), back.not()))
	}
	return and(rules...)
}

// itemAt returns the item at an index that is sure to name a position.
func (b *builder) itemAt(list []Var, index Var, start int64) Var {
	b.index(index, start, len(list))
	if b.fixed(index) {
		return list[b.min(index)-start]
	}
	item := b.newVar(b.union(list))
	b.emit(&flat.Element{List: list, Index: index, Start: start, Result: item})
	return item
}
