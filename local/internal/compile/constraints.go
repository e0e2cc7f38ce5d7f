package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
	"github.com/tandem-csp/tandem/local/internal/degree"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// mostPairs bounds the nodes of a constraint that is written pair by pair.
const mostPairs = 2000

// post demands degrees that are all 0 exactly when the constraint holds.
func (c *compiler) post(constraint csp.Constraint) {
	c.meter.Charge(workPerConstraint)
	if !c.postComparing(constraint) && !c.postCounting(constraint) && !c.postConnecting(constraint) && !c.postPacking(constraint) {
		c.demand(c.opaque(constraint))
	}
}

// postComparing, like the three of its kind, reports whether it knows the form.
func (c *compiler) postComparing(constraint csp.Constraint) bool {
	// Partial: any other constraint gets a degree of 1, through csp.Holds.
	switch k := constraint.(type) {
	case *csp.Intension:
		c.require(k.Expr)
	case *csp.Logic:
		c.demand(c.logic(k))
	case *csp.Clause:
		degrees := c.terms(k.List)
		for i, literal := range degrees {
			degrees[i] = c.net.Not(c.net.Is(literal, 1))
		}
		c.demand(c.any(degrees...))
	case *csp.Instantiation:
		for i, x := range c.terms(k.List) {
			c.demand(c.net.Gap(x, k.Values[i], k.Values[i]))
		}
	case *csp.AllDifferent:
		c.demand(c.repeats(c.terms(k.List), k.Except))
	case *csp.AllDifferentMatrix:
		for _, line := range lines(c.rows(k.Rows)) {
			c.demand(c.repeats(line, k.Except))
		}
	case *csp.AllDifferentLists:
		c.postDifferentLists(k)
	case *csp.AllEqual:
		c.demand(c.net.Gap(c.distinct(c.terms(k.List), k.Except), 1, 1))
	case *csp.Ordered:
		c.postOrdered(k)
	case *csp.Lex:
		rows := c.rows(k.Lists)
		c.postLex(rows, k.Op)
		if k.Matrix {
			c.postLex(layout.Columns(rows), k.Op)
		}
	case *csp.Precedence:
		c.demand(c.net.Function(degree.Precedence(k.Values, k.Covered), 0, int64(len(k.Values)), c.terms(k.List)...))
	default:
		return false
	}
	return true
}

// lines returns the rows of a matrix, and then its columns.
func lines[T any](rows [][]T) [][]T { return slices.Concat(rows, layout.Columns(rows)) }

// span returns a range that holds all values of the nodes.
func (c *compiler) span(nodes []Node) csp.Interval {
	var span csp.Interval
	for i, x := range nodes {
		lo, hi := c.net.Bounds(x)
		if i > 0 {
			lo, hi = min(lo, span.Min), max(hi, span.Max)
		}
		span = csp.Interval{Min: lo, Max: hi}
	}
	return span
}

// repeats returns the degree of allDifferent.
func (c *compiler) repeats(list []Node, except csp.Domain) Node {
	if len(list) == 2 && len(except) == 0 {
		return c.equals(list[0], list[1])
	}
	return c.net.Track(degree.Repeats(list, c.span(list), except))
}

func (c *compiler) postDifferentLists(k *csp.AllDifferentLists) {
	rows := c.rows(k.Lists)
	if len(rows) > 0 && len(rows)*len(rows)*len(rows[0]) > mostPairs {
		fingerprint := degree.Fingerprint(k.Except)
		prints := make([]Node, len(rows))
		for i, row := range rows {
			prints[i] = c.net.Function(fingerprint, 0, csp.MaxValue, row...)
		}
		c.demand(c.repeats(prints, csp.Values(degree.Excepted)))
		return
	}
	same := func(a, b []Node) Node {
		equal := make([]Node, len(a))
		for i := range a {
			equal[i] = c.equals(a[i], b[i])
		}
		return c.net.Is(c.net.Total(equal...), int64(len(a)))
	}
	for i, row := range rows {
		unexcepted := []Node{network.None} // the first is for the pair in hand
		for _, tuple := range k.Except {
			unexcepted = append(unexcepted, c.net.Not(same(row, c.terms(csp.Ints(tuple...)))))
		}
		for _, other := range rows[:i] {
			unexcepted[0] = same(row, other)
			c.demand(c.any(unexcepted...))
		}
	}
}

func (c *compiler) postOrdered(k *csp.Ordered) {
	list := c.terms(k.List)
	for i := range len(list) - 1 {
		f := formOf(list[i])
		if k.Lengths != nil {
			c.addTerm(&f, k.Lengths[i], 1)
		}
		f.Add(list[i+1], -1)
		c.demand(c.violation(c.net.Sum(f), k.Op))
	}
}

func (c *compiler) postLex(rows [][]Node, op csp.Op) {
	order := degree.LexOrder(op == csp.Lt || op == csp.Gt)
	for i := range len(rows) - 1 {
		first, second := rows[i], rows[i+1]
		if op == csp.Ge || op == csp.Gt {
			first, second = second, first
		}
		c.demand(c.net.Function(order, 0, 1, slices.Concat(first, second)...))
	}
}
