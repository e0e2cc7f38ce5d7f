package kernel

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// This file unfolds the constraints on tasks and boxes.

func (g *Graph) noOverlap(c *csp.NoOverlap) Term {
	origins, lengths := each(c.Origins, g.exprs), each(c.Lengths, g.exprs)
	endsFirst := func(i, j int) []Term {
		return upTo(len(origins[i]), func(d int) Term { return g.Compare(g.sum(origins[i][d], lengths[i][d]), csp.Le, origins[j][d]) })
	}
	apart := g.allPairs(len(origins), func(i, j int) Term {
		ways := append(endsFirst(i, j), endsFirst(j, i)...)
		if !c.KeepZero {
			ways = slices.Concat(ways, g.areEqualTo(lengths[i], 0), g.areEqualTo(lengths[j], 0))
		}
		return g.Or(ways...)
	})
	return g.And(apart, g.projections(columns(origins), columns(lengths)))
}

// projections returns what follows for boxes that lie apart, and lets a step argue by energy.
// On a line, one runs at a time. In a plane, those that cross a line fit side by side along it.
func (g *Graph) projections(origins, lengths [][]Term) Term {
	switch {
	case len(origins) == 1:
		ones := slices.Repeat([]Term{g.Constant(1)}, len(origins[0])+1)
		return g.Apply(Cumulative, slices.Concat(origins[0], lengths[0], ones)...)
	case len(origins) == 2 && g.neverNegative(lengths[0]) && g.neverNegative(lengths[1]):
		return g.all(2, func(d int) Term {
			room := g.minus(g.Apply(Max, g.ends(origins[1-d], lengths[1-d])...), g.Apply(Min, origins[1-d]...))
			return g.Apply(Cumulative, slices.Concat(origins[d], lengths[d], lengths[1-d], []Term{room})...)
		})
	}
	return g.Constant(1)
}

func (g *Graph) ends(origins, lengths []Term) []Term {
	return upTo(len(origins), func(i int) Term { return g.sum(origins[i], lengths[i]) })
}

func (g *Graph) cumulative(c *csp.Cumulative) Term {
	n := len(c.Origins)
	if n == 0 {
		return g.Constant(1)
	}
	origins, lengths, heights := g.exprs(c.Origins), g.exprs(c.Lengths), g.exprs(c.Heights)
	ends := g.ends(origins, lengths)
	endsAgree := g.all(len(c.Ends), func(i int) Term { return g.Compare(ends[i], csp.Eq, g.Expr(c.Ends[i])) })
	if op := c.Condition.Op; (op == csp.Le || op == csp.Lt) && g.neverNegative(lengths) && g.neverNegative(heights) {
		// The load is 0 at the last end, so the times outside the tasks' span ask nothing more.
		limit := g.Expr(c.Condition.Operand)
		if op == csp.Lt {
			limit = g.shift(limit, -1)
		}
		return g.And(endsAgree, g.Apply(Cumulative, slices.Concat(origins, lengths, heights, []Term{limit})...))
	}
	// The load changes only at origins and ends.
	first, last := g.Apply(Min, origins...), g.Apply(Max, ends...)
	return g.And(endsAgree, g.And(each(slices.Concat(origins, ends), func(time Term) Term {
		load := g.sum(upTo(n, func(i int) Term {
			return g.Apply(Product, heights[i], g.And(g.Compare(origins[i], csp.Le, time), g.Compare(time, csp.Lt, ends[i])))
		})...)
		return g.Or(g.Compare(time, csp.Lt, first), g.Compare(time, csp.Gt, last), g.meets(load, c.Condition))
	})...))
}
