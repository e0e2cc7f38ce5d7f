package search

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/presolve"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// componentDelay is the work before the model is taken apart. Small problems are
	// solved by then.
	componentDelay = 10_000_000
	// largestComponent is the part of the constraints from which one component is as
	// hard as the whole.
	largestComponent = 0.9
)

// components solves the parts of a model that share no variable as problems of their
// own (Freuder and Quinn, 1985). The effort for a proof is then the sum of theirs,
// where one search over all of them can take the product.
type components struct {
	*search
	examined bool
	// open holds the unfinished parts, the next first.
	open []*component
	// values holds the best solution of each part, and unsolved counts those without one.
	values   []int64
	unsolved int
	// bound adds up the parts' lower bounds and offsets, and unvisited counts the parts
	// that have none yet.
	bound     int64
	unvisited int
}

type component struct {
	*presolve.Result
	// portfolio is nil until its first turn.
	portfolio *portfolio
	solutions int64
	// bound is its term of the total. guide is the sum of the whole solution that it
	// was last offered.
	bound, guide int64
}

func (c *components) prior() effort.Prior {
	if len(c.open) > 0 || !c.examined && c.warmedUp(c.work(), componentDelay+2*c.buildWork) {
		return prover
	}
	return effort.Prior{}
}

func (c *components) run(budget int64) {
	if !c.withinMemory(func() { c.proceed(budget) }) {
		c.open = nil
	}
}

func (c *components) proceed(budget int64) {
	if !c.examined {
		c.examined = true
		c.takeApart()
	}
	if len(c.open) == 0 {
		return
	}
	end := c.work() + budget
	for len(c.open) > 0 && c.work() < end && !c.Solver.Refuted() {
		part := c.open[0]
		c.open[0], c.open = nil, c.open[1:]
		if c.advance(part, budget/int64(len(c.open)+1)) {
			c.open = append(c.open, part)
		}
	}
	c.combine()
}

func (c *components) takeApart() {
	if !c.roomForCopy() {
		return
	}
	parts, err := presolve.Components(c.Flat, c.meter)
	if err != nil {
		work.Abort(err)
	}
	dominates := func(part *presolve.Result) bool {
		return float64(len(part.Model.Constraints)) > largestComponent*float64(len(c.Flat.Constraints))
	}
	if len(parts) < 2 || slices.ContainsFunc(parts, dominates) {
		return
	}
	for _, part := range parts {
		c.open = append(c.open, &component{Result: part, guide: unbounded})
	}
	c.values = make([]int64, len(c.Flat.Domains))
	c.unsolved, c.unvisited = len(parts), len(parts)
}

// advance gives a part a turn, and reports whether it needs more.
func (c *components) advance(part *component, budget int64) bool {
	if part.portfolio == nil {
		part.portfolio = newPortfolio(c.partJob(part.Result, c.params))
		c.unvisited--
	}
	nested := part.portfolio
	if c.best != nil && c.sum < part.guide {
		part.guide = c.sum
		nested.offer(carried(part.Result, c.best))
	}
	open := nested.runFor(budget)
	if !open && nested.best == nil {
		c.Solver.Require(lcg.False.Atom())
		return false
	}
	if nested.solutions > part.solutions {
		if part.solutions == 0 {
			c.unsolved--
		}
		part.solutions = nested.solutions
		part.Restore(func(v flat.Var) int64 { return nested.best[v] }, c.values)
	}
	if o := part.Model.Objective; o != nil {
		bound := nested.lowerBound + o.Offset
		if !open {
			bound = nested.sum + o.Offset
		}
		c.bound, part.bound = c.bound+bound-part.bound, bound
	}
	return open
}

// combine reports the solution and the bound that the parts add up to.
func (c *components) combine() {
	o := c.Flat.Objective
	if c.unsolved == 0 && (o == nil || c.sumOf(c.values) <= c.cutoff()) {
		c.publish(c.values)
	}
	if o != nil && c.unvisited == 0 && c.restart() {
		c.requireSum(c.bound - o.Offset)
	}
}

// carried returns the values that a solution of the whole gives to the variables of a part.
func carried(part *presolve.Result, whole []int64) []int64 {
	values := make([]int64, len(part.Model.Domains))
	for v, d := range part.Model.Domains {
		values[v] = d.Min()
		if source, known := part.Source(flat.Var(v)); known {
			values[v] = whole[source]
		}
	}
	return values
}
