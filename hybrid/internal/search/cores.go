package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/lns"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/stepping"
)

const (
	// largestCoreSum leaves room for the sums that the cores add.
	largestCoreSum = 1 << 50
	// The parts are tied to the cost anew each time that the gap has shrunk by about
	// 1/restatements. Each such sum stays in the solver, so there must be few.
	restatements = 4
	// favouredFactor gives cores as much as both activity searches together, on models
	// that are mostly clauses. Those are MaxSAT problems, for which the method was made.
	favouredFactor = 16
	// coreDiscount allows for each core being harder to find than the last, so that the
	// pace of the bound promises too much. The bonus that is left matches favouredFactor.
	coreDiscount = 0.75
)

// cores raises the lower bound, by the OLL algorithm for integers (Gange, Berg,
// Demirović and Stuckey, "Core-guided and core-boosted search for CP", 2020). It assumes
// that every part of the objective is at its least. A core is a set of parts that
// cannot all be so, and becomes a new part with a higher least value:
//
//	3a + 5b, with a, b in 0..1 and the core {a, b},
//	becomes 2b + 3t, with t >= a + b and t in 1..2. The bound has risen by 3.
//
// It assumes the heavy parts first (stratification), and new parts wait until the
// others have no core. An objective of one part has no cores, so its lowest values
// are refuted directly.
type cores struct {
	*search
	started bool
	// The objective's sum is constant plus parts plus pending. All coefficients are positive.
	parts, pending []lcg.Term
	constant       int64
	// stratum is the least coefficient that is assumed.
	stratum int64
	// fruitless counts the conflicts since the last core or widening, and hardest is
	// the most that a core took.
	fruitless, hardest int64
	favoured           bool
	// stated is the bound at which the parts were last tied to the cost.
	stated int64
	step   stepping.Step
}

func (c *cores) prior() effort.Prior {
	prior := effort.Prior{Share: prover.Share, Discount: coreDiscount}
	if c.favoured && c.best != nil {
		return prior.Times(favouredFactor)
	}
	return prior
}

func (c *cores) start() {
	c.started, c.stated = true, math.MinInt64
	if len(c.terms) < 2 || lns.Magnitude(c.Flat, c.terms)+math.Abs(float64(c.offset)) > largestCoreSum {
		return
	}
	c.favoured = !c.nested && params.FavourCores.In(c.params)
	c.parts, c.constant = c.Terms(c.terms)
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

func (c *cores) run(budget int64) {
	if !c.started {
		c.start()
	}
	c.repeat(budget, func(left int64) {
		left = min(left, c.syncInterval())
		if len(c.parts)+len(c.pending) > 1 {
			c.seekCore(left)
			return
		}
		c.stateBound()
		if c.restart() {
			c.probeCost(left)
		}
	})
	if c.restart() {
		c.stateBound()
	}
}

// probeCost tries to refute the lowest costs, in steps that double while it succeeds.
func (c *cores) probeCost(budget int64) {
	limit := c.step.Above(c.Solver.Min(c.Cost), c.Solver.Max(c.Cost))
	switch c.attempt(lcg.Plan{Assume: []lcg.Atom{c.Cost.AtMost(limit)}, Conflicts: noConflictLimit, Work: budget}) {
	case lcg.Blocked:
		c.step.Succeeded(1)
	case lcg.Solved:
		c.step.Overshot()
	default:
		c.step.Undecided()
	}
}

// bounds returns those of a part, without its coefficient.
func (c *cores) bounds(t lcg.Term) (lo, hi int64) {
	switch s := c.Solver; {
	case t.View != lcg.NoView:
		return s.Min(t.View), s.Max(t.View)
	case s.Holds(t.Lit.Atom()):
		return 1, 1
	case s.Holds(t.Lit.Not().Atom()):
		return 0, 0
	}
	return 0, 1
}

// partAtMost states a limit below the upper bound of a part.
func partAtMost(t lcg.Term, limit int64) lcg.Atom {
	if t.View == lcg.NoView {
		return t.Lit.Not().Atom()
	}
	return t.View.AtMost(limit)
}

func (c *cores) seekCore(budget int64) {
	var assumed []lcg.Atom
	var places []int // of each assumption's part
	for i, t := range c.parts {
		if lo, hi := c.bounds(t); lo < hi && t.Coeff >= c.stratum {
			assumed, places = append(assumed, partAtMost(t, lo)), append(places, i)
		}
	}
	c.Solver.Charge(200 + 20*len(c.parts))
	start := c.Solver.Conflicts()
	conflictLimit := int64(noConflictLimit)
	if len(c.pending) > 0 || c.lighter() > 0 {
		conflictLimit = max(int64(params.StratumConflicts.In(c.params))+2*c.hardest-c.fruitless, 1)
	}
	outcome := c.Solver.Search(c.bounded(lcg.Plan{Assume: assumed, Conflicts: conflictLimit, Work: budget}))
	conflicts := c.Solver.Conflicts() - start
	c.fruitless += conflicts
	switch outcome {
	case lcg.Paused:
		// A solution must beat the incumbent, so to wait for one could take as long as the whole search.
		if conflicts >= conflictLimit {
			c.widen()
		}
	case lcg.Solved:
		c.record()
		c.widen()
	case lcg.Blocked:
		c.fruitless, c.hardest = 0, max(c.hardest, c.fruitless)
		for _, core := range c.disjointCores(assumed) {
			core = c.shrink(assumed, core, conflicts)
			if c.Solver.Restart() {
				c.absorb(core, assumed, places, conflicts)
			}
			// The further cores came from propagation.
			conflicts = 0
		}
		c.parts = slices.DeleteFunc(c.parts, func(t lcg.Term) bool { return t.Coeff == 0 })
		if c.Solver.Restart() {
			c.raiseBound()
		}
	}
}

// absorb moves the least coefficient of a core's parts onto their sum.
func (c *cores) absorb(core []int, assumed []lcg.Atom, places []int, conflicts int64) {
	if len(core) == 1 {
		c.exhaust(c.parts[places[core[0]]].View, conflicts)
		return
	}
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
	c.Solver.AddClause(clause...)
	if least == most {
		return
	}
	total := c.Solver.NewInt(csp.Range(least+1, most))
	c.Solver.PreferLow(total)
	c.Solver.AddLinear(append(sum, total.Times(-1)), 0)
	for _, k := range core {
		c.parts[places[k]].Coeff -= weight
	}
	c.pending = append(c.pending, total.Times(weight))
	c.exhaust(total, conflicts)
}

// lighter returns the greatest coefficient below the stratum, or 0.
func (c *cores) lighter() (coeff int64) {
	for _, t := range c.parts {
		if t.Coeff < c.stratum {
			coeff = max(coeff, t.Coeff)
		}
	}
	return coeff
}

// widen assumes more, once the assumptions seem to have no core.
func (c *cores) widen() {
	c.fruitless = 0
	if len(c.pending) == 0 {
		c.stratum = min(c.stratum/2, c.lighter())
	}
	c.parts, c.pending = append(c.parts, c.pending...), nil
	if c.restart() {
		c.stateBound()
	}
}

// raiseBound passes the least sum of the parts on to the cost, and returns it.
func (c *cores) raiseBound() int64 {
	all := slices.Concat(c.parts, c.pending)
	bound := c.constant
	for _, t := range all {
		lo, _ := c.bounds(t)
		bound += t.Coeff * lo
	}
	if params.SearchHardening.In(c.params) && c.upperBound != unbounded && bound <= c.upperBound {
		c.harden(all, c.upperBound-bound)
	}
	c.requireSum(bound)
	return bound
}

// harden keeps each part from using more than the gap between the bounds (Ansótegui,
// Bonet, Gabàs and Levy, "Improving SAT-based weighted MaxSAT solvers", 2012).
func (c *cores) harden(parts []lcg.Term, gap int64) {
	// All limits are worked out first, since the gap belongs to the present bounds.
	var limits []lcg.Atom
	for _, t := range parts {
		if lo, hi := c.bounds(t); gap/t.Coeff < hi-lo {
			limits = append(limits, partAtMost(t, lo+gap/t.Coeff))
		}
	}
	for _, a := range limits {
		c.Solver.Require(a)
	}
}

// stateBound ties the parts to the cost, so that all strategies gain from the
// cores. Each such sum stays, so it waits until the bound has risen enough.
func (c *cores) stateBound() {
	if len(c.parts)+len(c.pending) == 0 {
		return
	}
	bound := c.raiseBound()
	if c.stated == math.MinInt64 || bound > c.stated+(c.Solver.Max(c.Cost)*c.Scale-bound)/restatements {
		c.stated = bound
		c.Solver.AddLinear(append(slices.Concat(c.parts, c.pending), c.Cost.Times(-c.Scale)), -c.constant)
	}
}
