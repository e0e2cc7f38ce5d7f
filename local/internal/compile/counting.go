package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/degree"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// conditionOf returns the condition of a constraint that is nothing but a condition
// on one quantity.
func conditionOf(constraint csp.Constraint) (condition csp.Condition, ok bool) {
	// Partial: the others say more than a condition on one quantity.
	switch k := constraint.(type) {
	case *csp.Sum:
		return k.Condition, true
	case *csp.Count:
		return k.Condition, true
	case *csp.NValues:
		return k.Condition, true
	case *csp.Extremum:
		return k.Condition, k.Index == nil
	case *csp.Element:
		return k.Condition, k.Index != nil && k.Rank == csp.AnyRank && len(k.List) > 0
	case *csp.ElementMatrix:
		return k.Condition, len(k.Rows[0]) > 0
	}
	return condition, false
}

// quantity compiles what conditionOf speaks of.
func (c *compiler) quantity(constraint csp.Constraint) network.Form {
	// Partial: conditionOf admits no others.
	switch k := constraint.(type) {
	case *csp.Sum:
		return c.weighted(k.List, k.Coeffs)
	case *csp.Count:
		var f network.Form
		values := c.terms(k.Values)
		for _, x := range c.terms(k.List) {
			f.Add(c.among(x, values), 1)
		}
		return f
	case *csp.NValues:
		return formOf(c.distinct(c.terms(k.List), k.Except))
	case *csp.Extremum:
		return formOf(c.extremum(c.terms(k.List), k.Largest))
	case *csp.Element:
		return formOf(c.element(c.position(k.Index, k.Start, len(k.List)), k.List))
	}
	k := constraint.(*csp.ElementMatrix)
	var cell network.Form
	cell.Add(c.position(k.Row, k.RowStart, len(k.Rows)), int64(len(k.Rows[0])))
	cell.Add(c.position(k.Col, k.ColStart, len(k.Rows[0])), 1)
	return formOf(c.element(c.net.Sum(cell), k.Rows...))
}

func (c *compiler) extremum(list []Node, largest bool) Node {
	// Over 0/1 values, a count is quicker to keep, and it is linear.
	switch binary := c.span(list) == (csp.Interval{Min: 0, Max: 1}); {
	case binary && largest:
		return c.net.Not(c.net.Is(c.net.Total(list...), 0))
	case binary:
		return c.net.Is(c.net.Total(list...), int64(len(list)))
	case largest:
		return c.net.Extreme(network.Max, list...)
	}
	return c.net.Extreme(network.Min, list...)
}

// valueList is what a number of distinct values is taken of.
type valueList struct {
	list   []Node
	except csp.Domain
}

func (c *compiler) distinct(list []Node, except csp.Domain) Node {
	x := c.net.Track(degree.Distinct(list, c.span(list), except))
	c.distincts[x] = valueList{list, except}
	return x
}

// atMost returns degrees for quantity <= limit. Where many moves leave the quantity
// as it is, as with a maximum, they still tell which moves bring it nearer.
func (c *compiler) atMost(quantity, limit Node) []Node {
	const mostWrappers = 6
	net := c.net
	f := net.Expand(quantity, mostWrappers)
	if len(f.Terms) == 1 {
		x, sign := f.Terms[0].Node, f.Terms[0].Coeff
		if values, ok := c.distincts[x]; ok && sign == 1 {
			limit = net.Affine(limit, 1, -f.Offset)
			return []Node{net.Track(degree.Surplus(values.list, limit, c.span(values.list), values.except))}
		}
		if net.Op(x) == network.Max && sign == 1 || net.Op(x) == network.Min && sign == -1 {
			degrees := slices.Clone(net.Args(x))
			for i, arg := range degrees {
				degrees[i] = c.violation(net.Minus(net.Affine(arg, sign, f.Offset), limit), csp.Le)
			}
			return degrees
		}
	}
	return []Node{c.violation(net.Minus(quantity, limit), csp.Le)}
}

func (c *compiler) postCounting(constraint csp.Constraint) bool {
	if condition, ok := conditionOf(constraint); ok {
		c.postCondition(constraint, condition)
		return true
	}
	// Partial: post offers the others elsewhere.
	switch k := constraint.(type) {
	case *csp.Knapsack:
		for _, sum := range sumsOf(k) {
			c.post(sum)
		}
	case *csp.Cardinality:
		return c.postCardinality(k)
	case *csp.Extremum:
		if k.Rank != csp.AnyRank {
			return false
		}
		best := c.extremum(c.terms(k.List), k.Largest)
		c.demand(c.unequal(c.element(c.position(k.Index, k.Start, len(k.List)), k.List), best))
		if k.Condition.Op != 0 {
			c.demand(c.unmet(formOf(best), k.Condition))
		}
	default:
		return false
	}
	return true
}

func (c *compiler) postCondition(constraint csp.Constraint, condition csp.Condition) {
	upper := condition.Op == csp.Le || condition.Op == csp.Lt
	lower := condition.Op == csp.Ge || condition.Op == csp.Gt
	// Partial: the others have no better degree than the distance of their quantity.
	switch k := constraint.(type) {
	case *csp.Extremum:
		if k.Largest && upper || !k.Largest && lower {
			for _, x := range c.terms(k.List) {
				c.demand(c.unmet(formOf(x), condition))
			}
			return
		}
	case *csp.NValues:
		if upper {
			list := c.terms(k.List)
			c.demand(c.net.Track(degree.Surplus(list, c.upperLimit(condition), c.span(list), k.Except)))
			return
		}
	}
	c.demand(c.unmet(c.quantity(constraint), condition))
}

// upperLimit returns the most that a condition with Le or Lt accepts.
func (c *compiler) upperLimit(condition csp.Condition) Node {
	_, most := accepted(condition.Op)
	return c.net.Affine(c.term(condition.Operand), 1, most)
}

// counted returns the occurrences of each value of a cardinality.
func (c *compiler) counted(k *csp.Cardinality) []Node {
	if counts, ok := c.tallies[k]; ok && c.nesting == 0 {
		return counts
	}
	list := c.terms(k.List)
	var counts []Node
	if values, ok := c.fixedValues(k.Values); ok && csp.Values(values...).Size() == int64(len(values)) {
		counts = c.net.Tally(list, slices.Repeat([]int64{1}, len(list)), values)
	} else {
		for _, value := range c.terms(k.Values) {
			counts = append(counts, c.occurrences(list, value))
		}
	}
	if c.nesting == 0 {
		c.tallies[k] = counts
	}
	return counts
}

func (c *compiler) postCardinality(k *csp.Cardinality) bool {
	values, fixed := c.fixedValues(k.Values)
	if k.Closed && !fixed {
		return false
	}
	for j, count := range c.counted(k) {
		if k.Occurs[j].Op == csp.Eq {
			c.demand(c.unequal(count, c.term(k.Occurs[j].Operand)))
		} else {
			c.demand(c.unmet(formOf(count), k.Occurs[j]))
		}
	}
	if k.Closed {
		allowed := csp.Values(values...)
		for _, x := range c.terms(k.List) {
			c.demand(c.outside(x, allowed))
		}
	}
	return true
}
