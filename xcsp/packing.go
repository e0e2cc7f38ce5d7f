package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// noOverlap has several dimensions only if tuples say so. References such as
// o[][] and l[][] alone are two flat lists.
func (r *reader) noOverlap(n *node) csp.Constraint {
	origins, lengths := r.need(n, "origins"), r.need(n, "lengths")
	c := &csp.NoOverlap{KeepZero: r.choice(n, "zeroIgnored", "true", "false") == 1}
	if startsWithTuple(origins) || startsWithTuple(lengths) {
		c.Origins, c.Lengths = r.rows(origins), r.rows(lengths)
		return c
	}
	c.Origins = slices.Collect(slices.Chunk(r.list(origins), 1))
	c.Lengths = slices.Collect(slices.Chunk(r.list(lengths), 1))
	return c
}

func (r *reader) binPacking(n *node) csp.Constraint {
	c := &csp.BinPacking{List: r.list(r.need(n, "list")), Sizes: r.constants(r.list(r.need(n, "sizes")))}
	if conditions := n.child("conditions"); conditions != nil {
		r.binConditions(c, conditions)
		return c
	}
	if c.Limits = r.list(n.child("limits")); c.Limits != nil {
		return c
	}
	if c.Loads = r.list(n.child("loads")); c.Loads == nil {
		c.Condition = r.condition(r.need(n, "condition"))
	}
	return c
}

// binConditions reads the older spelling of limits and loads.
func (r *reader) binConditions(c *csp.BinPacking, n *node) {
	supported := r.start(n) == 0
	for s := r.scan(n); s.more(); {
		switch bin := s.condition(); bin.Op {
		case csp.Le:
			c.Limits = append(c.Limits, bin.Operand)
		case csp.Eq:
			c.Loads = append(c.Loads, bin.Operand)
		default:
			supported = false
		}
	}
	if !supported || c.Limits != nil && c.Loads != nil {
		r.refuse("<conditions> of binPacking that are not all le or all eq, from bin 0")
	}
}

func (r *reader) knapsack(n *node) csp.Constraint {
	weights, profits := r.need(n, "weights"), r.need(n, "profits")
	c := &csp.Knapsack{List: r.list(r.need(n, "list")), Weights: r.list(weights), Profits: r.list(profits)}
	if limit := n.child("limit"); limit != nil {
		// This is the older spelling of the condition on the weight.
		c.Weight = csp.Condition{Op: csp.Le, Operand: r.term(limit)}
		c.Profit = r.condition(r.need(n, "condition"))
		return c
	}
	conditions := n.all("condition")
	if len(conditions) != 2 {
		r.fail("a knapsack has 2 conditions, not %d", len(conditions))
	}
	if slices.Index(n.kids, profits) < slices.Index(n.kids, weights) {
		slices.Reverse(conditions)
	}
	c.Weight, c.Profit = r.condition(conditions[0]), r.condition(conditions[1])
	return c
}
