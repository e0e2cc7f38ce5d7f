package kernel

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// This file unfolds the constraints in which a value names a position of a list.

// position returns an index counted from 0, and whether it names one of n positions.
func (g *Graph) position(index csp.Expr, start int64, n int) (at, within Term) {
	at = g.shift(g.Expr(index), -start)
	return at, g.In(at, csp.Range(0, int64(n)-1))
}

func (g *Graph) item(list []Term, at Term) Term {
	return g.Apply(Element, append([]Term{at}, list...)...)
}

// ranked says of each position whether it matches and has the rank among those that do.
func (g *Graph) ranked(rank csp.Rank, matches []Term) []Term {
	switch rank {
	case csp.FirstRank:
		seen := g.anyEarlier(matches)
		return upTo(len(matches), func(i int) Term { return g.And(matches[i], g.Not(seen[i])) })
	case csp.LastRank:
		return reversed(g.ranked(csp.FirstRank, reversed(matches)))
	}
	return matches
}

func reversed(terms []Term) []Term {
	terms = slices.Clone(terms)
	slices.Reverse(terms)
	return terms
}

func (g *Graph) element(c *csp.Element) Term {
	list := g.exprs(c.List)
	meets := func(t Term) Term { return g.meets(t, c.Condition) }
	if c.Index == nil {
		return g.Or(each(list, meets)...)
	}
	at, within := g.position(c.Index, c.Start, len(list))
	if c.Rank == csp.AnyRank {
		return g.And(within, meets(g.item(list, at)))
	}
	return g.And(within, g.item(g.ranked(c.Rank, each(list, meets)), at))
}

func (g *Graph) elementMatrix(c *csp.ElementMatrix) Term {
	row, rowWithin := g.position(c.Row, c.RowStart, len(c.Rows))
	col, colWithin := g.position(c.Col, c.ColStart, len(c.Rows[0]))
	column := each(c.Rows, func(cells []csp.Expr) Term { return g.item(g.exprs(cells), col) })
	return g.And(rowWithin, colWithin, g.meets(g.item(column, row), c.Condition))
}

func (g *Graph) extreme(list []Term, largest bool) Term {
	if largest {
		return g.Apply(Max, list...)
	}
	return g.Apply(Min, list...)
}

// areExtreme says of each position whether it holds the extreme value, with the rank.
func (g *Graph) areExtreme(list []Term, largest bool, rank csp.Rank) []Term {
	best := g.extreme(list, largest)
	return g.ranked(rank, each(list, func(t Term) Term { return g.Compare(t, csp.Eq, best) }))
}

func (g *Graph) extremum(c *csp.Extremum) Term {
	list := g.exprs(c.List)
	var parts []Term
	if c.Index != nil {
		at, within := g.position(c.Index, c.Start, len(list))
		parts = []Term{within, g.item(g.areExtreme(list, c.Largest, c.Rank), at)}
	}
	if c.Condition.Op != 0 {
		parts = append(parts, g.meets(g.extreme(list, c.Largest), c.Condition))
	}
	return g.And(parts...)
}

func (g *Graph) extremumArg(c *csp.ExtremumArg) Term {
	extreme := g.areExtreme(g.exprs(c.List), c.Largest, c.Rank)
	return g.Or(upTo(len(extreme), func(i int) Term { return g.And(extreme[i], g.meets(g.Constant(int64(i)), c.Condition)) })...)
}

func (g *Graph) channel(c *csp.Channel) Term {
	if c.Inverse == nil {
		return g.namedBack(c.List, c.Start, c.List, c.Start)
	}
	forth := g.namedBack(c.List, c.Start, c.Inverse, c.InverseStart)
	if len(c.List) != len(c.Inverse) {
		return forth
	}
	// No two items name one position, so with equal lengths each is named, and the converse
	// follows. It is stated since its proof would be one of the pigeonhole principle.
	return g.And(forth, g.namedBack(c.Inverse, c.InverseStart, c.List, c.Start))
}

func (g *Graph) namedBack(list []csp.Expr, start int64, inverse []csp.Expr, inverseStart int64) Term {
	back := g.exprs(inverse)
	named := g.all(len(list), func(i int) Term {
		at, within := g.position(list[i], inverseStart, len(back))
		return g.And(within, g.all(len(back), func(j int) Term {
			return g.implies(g.is(at, int64(j)), g.is(back[j], start+int64(i)))
		}))
	})
	// A position names back only one item, so the items differ.
	return g.And(named, g.Different(g.exprs(list), nil))
}

func (g *Graph) channelValue(c *csp.ChannelValue) Term {
	marked := g.areEqualTo(g.exprs(c.List), 1)
	at, within := g.position(c.Value, c.Start, len(marked))
	return g.And(within, g.all(len(marked), func(i int) Term {
		named := g.is(at, int64(i))
		return g.And(g.implies(named, marked[i]), g.implies(marked[i], named))
	}))
}

func (g *Graph) circuit(c *csp.Circuit) Term {
	n := len(c.List)
	next, parts := make([]Term, n), make([]Term, n)
	for i, e := range c.List {
		next[i], parts[i] = g.position(e, c.Start, n)
	}
	members := g.sum(upTo(n, func(i int) Term { return g.Not(g.is(next[i], int64(i))) })...)
	if c.Size != nil {
		parts = append(parts, g.Compare(members, csp.Eq, g.Expr(c.Size)))
	}
	return g.And(append(parts, g.In(members, csp.Range(1, Limit)), g.Different(g.exprs(c.List), nil), g.Apply(Connected, next...))...)
}
