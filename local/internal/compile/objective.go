package compile

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

func (c *compiler) objective() {
	c.Cost = c.net.Constant(0)
	if o := c.Model.Objective; o != nil {
		c.CheckWork += 3 * workPerTerm * int64(len(varsOf(o.List...)))
		c.Cost = c.aggregate(o)
		c.penalizeDemands()
		if o.Maximize {
			c.Cost = c.net.Affine(c.Cost, -1, 0)
		}
	}
	c.Bound = c.net.Parameter(c.Cost)
	if c.net.Op(c.Cost) != network.Constant {
		goals := c.atMost(c.Cost, c.Bound)
		c.Shaped = len(goals) > 1 || c.net.Op(goals[0]) == network.Tracked
		for _, goal := range goals {
			c.net.Penalize(goal, true)
		}
		c.findLead()
	}
}

func (c *compiler) aggregate(o *csp.Objective) Node {
	if o.Aggregate == csp.SumOf {
		return c.net.Sum(c.weighted(o.List, o.Coeffs))
	}
	terms := c.terms(o.List)
	for i, coeff := range o.Coeffs {
		terms[i] = c.net.Mul(terms[i], c.term(coeff))
	}
	switch o.Aggregate {
	case csp.ProductOf:
		return c.arithmetic(csp.Mul, terms)
	case csp.MinimumOf, csp.MaximumOf:
		return c.extremum(terms, o.Aggregate == csp.MaximumOf)
	case csp.NValuesOf:
		return c.distinct(terms, nil)
	}
	// A monitor knows a lexicographic objective by its first term.
	return terms[0]
}
