package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/degree"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// mostBins bounds the range of bins that get a load each.
const mostBins = 1 << 20

func (c *compiler) postPacking(constraint csp.Constraint) bool {
	// Partial: post offers the others elsewhere.
	switch k := constraint.(type) {
	case *csp.BinPacking:
		return c.postBins(k)
	case *csp.NoOverlap:
		c.postBoxes(k)
		return true
	case *csp.Cumulative:
		return c.postCumulative(k)
	}
	return false
}

// loads returns the load of each bin that has a limit or a load in the constraint.
func (c *compiler) loads(k *csp.BinPacking) []Node {
	if loads, ok := c.tallies[k]; ok && c.nesting == 0 {
		return loads
	}
	bins := slices.Collect(csp.Range(0, int64(len(k.Limits)+len(k.Loads))-1).All())
	loads := c.net.Tally(c.terms(k.List), k.Sizes, bins)
	if c.nesting == 0 {
		c.tallies[k] = loads
	}
	return loads
}

func (c *compiler) postBins(k *csp.BinPacking) bool {
	if k.Condition.Op == 0 {
		for bin, load := range c.loads(k) {
			if k.Loads != nil {
				c.demand(c.unequal(load, c.term(k.Loads[bin])))
			} else {
				c.demand(c.unmet(formOf(load), csp.Condition{Op: csp.Le, Operand: k.Limits[bin]}))
			}
		}
		return true
	}
	list := c.terms(k.List)
	span := c.span(list)
	if span.Max-span.Min > mostBins {
		return false
	}
	bins := slices.Collect(csp.Domain{span}.All())
	var items []Node
	if _, hi := c.net.Bounds(c.unmet(network.Form{}, k.Condition)); hi > 0 {
		// An empty bin need not meet the condition.
		items = c.net.Tally(list, slices.Repeat([]int64{1}, len(list)), bins)
	}
	for bin, load := range c.net.Tally(list, k.Sizes, bins) {
		unmet := c.unmet(formOf(load), k.Condition)
		if items != nil {
			unmet = c.any(unmet, items[bin])
		}
		c.demand(unmet)
	}
	return true
}

// typical returns the mean of the nodes' upper bounds, and at least 1.
func (c *compiler) typical(nodes []Node) float64 {
	var total float64
	for _, x := range nodes {
		_, hi := c.net.Bounds(x)
		total += float64(hi)
	}
	return max(1, total/float64(max(len(nodes), 1)))
}

func (c *compiler) postBoxes(k *csp.NoOverlap) {
	origins, lengths := c.rows(k.Origins), c.rows(k.Lengths)
	if len(origins) < 2 {
		return
	}
	var sides []Node
	for i, box := range origins {
		for d, origin := range box {
			sides = append(sides, origin, lengths[i][d])
		}
	}
	dimensions := len(origins[0])
	step := c.typical(slices.Concat(lengths...)) / 2
	c.demand(c.net.Track(degree.Overlap(sides, dimensions, k.KeepZero, step, c.meter.Charge)))
	if c.nesting == 0 && dimensions > 1 {
		c.Packings = append(c.Packings, Packing{origins, lengths})
	}
}

// isCapacity reports whether a cumulative bounds the load from above, and no length
// is a variable that may be negative.
func (c *compiler) isCapacity(k *csp.Cumulative) bool {
	return (k.Condition.Op == csp.Le || k.Condition.Op == csp.Lt) && len(k.Origins) > 0 &&
		!slices.ContainsFunc(k.Lengths, c.mayBeNegative)
}

func (c *compiler) mayBeNegative(e csp.Expr) bool {
	switch e := e.(type) {
	case csp.Int:
		return e < 0
	case *csp.Var:
		return c.domains[e.Index].Min() < 0
	}
	call := e.(*csp.Call)
	return call.Op == csp.Neg || call.Op == csp.Sub || call.Op == csp.Not || slices.ContainsFunc(call.Args, c.mayBeNegative)
}

// tasks returns the origin, length and height of each task, and demands their ends.
func (c *compiler) tasks(k *csp.Cumulative) []Node {
	var tasks []Node
	for i := range k.Origins {
		origin, length := c.term(k.Origins[i]), c.term(k.Lengths[i])
		tasks = append(tasks, origin, length, c.term(k.Heights[i]))
		if k.Ends != nil {
			c.demand(c.unequal(c.net.Total(origin, length), c.term(k.Ends[i])))
		}
	}
	return tasks
}

func (c *compiler) postCumulative(k *csp.Cumulative) bool {
	if !c.isCapacity(k) {
		return false
	}
	args := append(c.tasks(k), c.upperLimit(k.Condition))
	step := c.typical(c.terms(k.Lengths)) * c.typical(c.terms(k.Heights)) / 2
	c.demand(c.net.Track(degree.Overload(args, step, c.meter.Charge)))
	return true
}
