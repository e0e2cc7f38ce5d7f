package kernel

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// This file unfolds the constraints that count or weigh the occurrences of values.

func (g *Graph) count(list []Term, values ...Term) Term {
	return g.sum(each(list, func(t Term) Term { return g.among(t, values) })...)
}

func (g *Graph) cardinality(c *csp.Cardinality) Term {
	list, values := g.exprs(c.List), g.exprs(c.Values)
	counted := g.all(len(values), func(j int) Term { return g.meets(g.count(list, values[j]), c.Occurs[j]) })
	if !c.Closed {
		return counted
	}
	return g.And(counted, g.all(len(list), func(i int) Term { return g.among(list[i], values) }))
}

// valuesPerItem says when a list's values are few enough to go through them. With more, to
// compare its items in pairs makes far fewer terms.
const valuesPerItem = 4

// fewValues returns every value that an item of the list can take, unless they are too many.
func (g *Graph) fewValues(list []Term) ([]int64, bool) {
	values := csp.Union(slices.Concat(each(list, func(t Term) csp.Domain { return g.ranges[t] })...)...)
	if values.Size() > valuesPerItem*int64(len(list)) {
		return nil, false
	}
	return slices.Collect(values.All()), true
}

// distinctValues counts the values that occur, or else the items that are the first with theirs.
func (g *Graph) distinctValues(list []Term, except csp.Domain) Term {
	if values, few := g.fewValues(list); few {
		values = slices.DeleteFunc(values, except.Contains)
		return g.sum(each(values, func(v int64) Term { return g.Or(g.areEqualTo(list, v)...) })...)
	}
	return g.sum(upTo(len(list), func(i int) Term {
		return g.Not(g.Or(g.In(list[i], except), g.among(list[i], list[:i])))
	})...)
}

func (g *Graph) binPacking(c *csp.BinPacking) Term {
	list := g.exprs(c.List)
	inside := func(bin Term) []Term { return each(list, func(t Term) Term { return g.Compare(t, csp.Eq, bin) }) }
	load := func(bin Term) Term { return g.Linear(inside(bin), c.Sizes, 0) }
	if c.Condition.Op == 0 {
		op, amounts := csp.Le, c.Limits
		if c.Loads != nil {
			op, amounts = csp.Eq, c.Loads
		}
		return g.all(len(amounts), func(b int) Term { return g.Compare(load(g.Constant(int64(b))), op, g.Expr(amounts[b])) })
	}
	bins := list
	if values, few := g.fewValues(list); few {
		bins = each(values, g.Constant)
	}
	// Where an empty bin meets the condition too, it need not be told from the others.
	emptyMeets := g.meets(g.Constant(0), c.Condition) == g.Constant(1)
	return g.And(each(bins, func(bin Term) Term {
		if emptyMeets {
			return g.meets(load(bin), c.Condition)
		}
		return g.implies(g.Or(inside(bin)...), g.meets(load(bin), c.Condition))
	})...)
}
