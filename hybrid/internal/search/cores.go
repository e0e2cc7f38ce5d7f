package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// cores raises the lower bound. It assumes that every part of the objective is
// at its least, and merges parts that cannot all be so into a new variable with
// a higher least value. An objective of one part is bounded by bisection.
type cores struct {
	*search
	started bool
	// The objective's sum is constant plus parts, whose coefficients are positive.
	parts    []lcg.Term
	constant int64
	// stratum is the least coefficient that is assumed.
	stratum int64
	// pending holds the merged parts, which wait until the others have no core.
	pending []lcg.Term
	// stated is the bound at which the parts were last tied to the cost.
	stated int64
	step   int64
	// success is how much of the gap would close, at the recent pace, in as much
	// work as the run has taken.
	success float64
}

func (c *cores) share() float64 {
	switch {
	case c.best == nil:
		return 0.1
	case !c.started:
		return 0.5
	}
	return 0.12 + 2*c.success
}

func (c *cores) start() {
	const maxMagnitude = 1 << 50
	c.started, c.stated, c.step = true, math.MinInt64, 1
	if len(c.terms) < 2 || c.magnitude(c.terms)+math.Abs(float64(c.offset)) > maxMagnitude {
		return
	}
	c.parts, c.constant = c.Terms(c.terms, 1)
	c.constant += c.offset
	for i, t := range c.parts {
		switch {
		case t.Coeff > 0:
		case t.View != lcg.NoView:
			c.parts[i] = t.View.Neg().Times(-t.Coeff)
		default:
			c.parts[i], c.constant = t.Lit.Not().Times(-t.Coeff), c.constant+t.Coeff
		}
		c.stratum = max(c.stratum, c.parts[i].Coeff)
	}
}

func (c *cores) run(work int64) {
	s := c.Solver
	if !c.started {
		c.start()
	}
	before, start, end := s.Min(c.Cost), s.Work(), s.Work()+work
	for s.Work() < end && c.restart() {
		if len(c.parts)+len(c.pending) > 1 {
			c.seekCore(end - s.Work())
		} else {
			c.bisect(end - s.Work())
		}
	}
	if c.restart() {
		c.stateBound()
	}
	if c.restart() {
		closed := float64(s.Min(c.Cost)-before) / float64(s.Max(c.Cost)-before+1)
		pace := min(closed*float64(s.Work())/float64(s.Work()-start+1), 1)
		c.success = (c.success + pace*pace) / 2
	}
}

func (c *cores) bisect(work int64) {
	s := c.Solver
	c.stateBound()
	if !c.restart() {
		return
	}
	c.step = max(min(c.step, (s.Max(c.Cost)-s.Min(c.Cost))/2), 1)
	switch c.attempt(lcg.Plan{Assume: []lcg.Atom{c.Cost.AtMost(s.Min(c.Cost) + c.step - 1)}, Conflicts: 1 << 40, Work: work}) {
	case lcg.Blocked:
		c.step *= 2
	default:
		c.step /= 4
	}
}

func (c *cores) bounds(t lcg.Term) (lo, hi int64) {
	switch s := c.Solver; {
	case t.View != lcg.NoView:
		return s.Min(t.View), s.Max(t.View)
	case s.IsTrue(t.Lit):
		return 1, 1
	case s.IsFalse(t.Lit):
		return 0, 0
	}
	return 0, 1
}

func (c *cores) seekCore(work int64) {
	var assumed []lcg.Atom
	var places []int
	for i, t := range c.parts {
		if lo, hi := c.bounds(t); lo < hi && t.Coeff >= c.stratum {
			a := t.Lit.Not().Atom()
			if t.View != lcg.NoView {
				a = t.View.AtMost(lo)
			}
			assumed, places = append(assumed, a), append(places, i)
		}
	}
	c.Solver.Charge(200 + 20*len(c.parts))
	start := c.Solver.Conflicts
	switch c.Solver.Search(c.bounded(lcg.Plan{Assume: assumed, Conflicts: 1 << 40, Work: work})) {
	case lcg.Solved:
		c.record()
		c.widen()
	case lcg.Blocked:
		effort := c.Solver.Conflicts - start
		for _, core := range c.harvest(assumed) {
			if core = c.shrink(assumed, core, effort); len(core) > 1 && c.Solver.Restart() {
				c.merge(core, assumed, places)
			}
			effort = 0
		}
		c.parts = slices.DeleteFunc(c.parts, func(t lcg.Term) bool { return t.Coeff == 0 })
		if c.Solver.Restart() {
			c.raiseBound()
		}
	}
}

// harvest returns the core of a blocked search, and those disjoint from it that
// propagation finds among the later assumptions.
func (c *cores) harvest(assumed []lcg.Atom) [][]int {
	const maxMisses = 50
	var found [][]int
	rest, taken := slices.Clone(assumed), make([]bool, len(assumed))
	for misses := 0; misses < maxMisses; misses++ {
		core := c.blockedCore(rest)
		rest[core[0]] = lcg.True.Atom()
		if !slices.ContainsFunc(core, func(k int) bool { return taken[k] }) {
			found, misses = append(found, core), 0
			for _, k := range core {
				taken[k] = true
			}
		}
		if c.Solver.Search(lcg.Plan{Assume: rest, Conflicts: 3, AssumptionsOnly: true}) != lcg.Blocked {
			break
		}
	}
	return found
}

func (c *cores) blockedCore(assumed []lcg.Atom) []int {
	blocked := c.Solver.Level()
	return append([]int{blocked}, c.Solver.Core(assumed[blocked])...)
}

// shrink drops the assumptions of a core that prove spare. It searches for
// that only if the core took effort conflicts to find.
func (c *cores) shrink(assumed []lcg.Atom, core []int, effort int64) []int {
	const maxTries, conflictsPerTry = 20, 20
	for try := 0; try < min(len(core), maxTries) && len(core) > 1 && c.Solver.Restart(); try++ {
		// The first try only reverses the order; the others leave one out.
		trial := slices.Clone(core)
		if try > 0 {
			core = append(core[1:], core[0])
			trial = trial[1:]
		}
		atoms := make([]lcg.Atom, len(trial))
		for i, k := range trial {
			atoms[i] = assumed[k]
		}
		switch c.Solver.Search(lcg.Plan{Assume: atoms, Conflicts: conflictsPerTry + effort/maxTries, AssumptionsOnly: effort < conflictsPerTry, Phases: lcg.BestSolution}) {
		case lcg.Blocked:
			core = core[:0]
			for _, i := range c.blockedCore(atoms) {
				core = append(core, trial[i])
			}
		case lcg.Solved:
			c.record()
			c.restart()
		}
	}
	return core
}

// merge moves the least coefficient of a core's parts onto their sum.
func (c *cores) merge(core []int, assumed []lcg.Atom, places []int) {
	var sum []lcg.Term
	var clause []lcg.Lit
	var least, most int64
	weight := int64(math.MaxInt64)
	for _, k := range core {
		if c.Solver.Holds(assumed[k].Not()) {
			return // The root has moved on, and the bound with it.
		}
		t := c.parts[places[k]]
		lo, hi := c.bounds(t)
		least, most, weight = least+lo, most+hi, min(weight, t.Coeff)
		t.Coeff = 1
		sum, clause = append(sum, t), append(clause, c.Solver.Literal(assumed[k].Not()))
	}
	if c.Solver.AddClause(clause...); least == most {
		return
	}
	total := c.Solver.NewInt(csp.Range(least+1, most))
	c.Solver.PreferLow(total)
	c.Solver.AddLinear(lcg.True, append(sum, total.Times(-1)), 0)
	for _, k := range core {
		c.parts[places[k]].Coeff -= weight
	}
	c.pending = append(c.pending, total.Times(weight))
}

// widen assumes more, after the assumptions have had a solution.
func (c *cores) widen() {
	if len(c.pending) == 0 {
		c.stratum /= 2
	}
	c.parts, c.pending = append(c.parts, c.pending...), nil
	if c.restart() {
		c.stateBound()
	}
}

func (c *cores) raiseBound() int64 {
	bound := c.constant
	for _, t := range slices.Concat(c.parts, c.pending) {
		lo, _ := c.bounds(t)
		bound += t.Coeff * lo
	}
	c.Solver.Require(c.Cost.AtLeast(bound / c.Scale))
	return bound
}

// stateBound ties the parts to the cost, so that all strategies gain from the
// cores. Each such sum stays, so it waits until the bound has risen enough.
func (c *cores) stateBound() {
	if len(c.parts)+len(c.pending) == 0 {
		return
	}
	bound := c.raiseBound()
	if c.stated == math.MinInt64 || bound > c.stated+(c.Solver.Max(c.Cost)*c.Scale-bound)/4 {
		c.stated = bound
		c.Solver.AddLinear(lcg.True, append(slices.Concat(c.parts, c.pending), c.Cost.Times(-c.Scale)), -c.constant)
	}
}
