package prove

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// cores raises the bound by assuming that each part of the cost is at its least. Parts that
// cannot all be so give way to their sum, whose least is then higher (Gange, Berg, Demirović and
// Stuckey, "Core-guided and core-boosted search for CP", 2020). Each such sum is a Linear term,
// so all that ties it to the cost is a [journal.Sum].
type cores struct {
	*search
	started   bool
	objective kernel.Term
	// The cost is constant plus the parts, which follows from the rows of identity.
	parts    []part
	constant int64
	identity journal.Sum
	share    float64
}

// part is weight * sign * term, with a positive weight. The solver has sign * term in a view or,
// with two values, as least plus step times a literal.
type part struct {
	term         kernel.Term
	weight, sign int64
	view         lcg.View
	high         lcg.Lit
	least, step  int64
}

// largestCost leaves room for all sums of parts.
const largestCost = 1 << 50

func (c *cores) run(budget int64) float64 {
	if !c.started {
		c.started, c.share = true, 1
		c.objective = c.model.Graph.Costs()[0]
		c.expand(c.objective)
	}
	if len(c.parts) < 2 {
		return 0
	}
	before := c.lowerBound()
	for end := c.solver.Work() + budget; c.solver.Work() < end && c.goesOn() && c.lowerBound() <= c.ceiling(); {
		c.findCore(end - c.solver.Work())
	}
	if !c.goesOn() || c.lowerBound() == before {
		c.share = max(c.share/2, leastShare)
		return c.share
	}
	c.stateCost()
	c.share = 1
	return c.share
}

// expand makes the parts. It replaces a wide one by the rest of the longest equation that it is in.
func (c *cores) expand(cost kernel.Term) {
	g := c.model.Graph
	equations := c.model.Equations()
	c.identity.Add(cost, 1)
	// Few models name the parts of their cost more than twice over.
	const mostRounds = 3
	used := map[kernel.Term]bool{}
	err := kernel.Guard(func() error {
		for range mostRounds {
			terms, coeffs, offset := []kernel.Term{cost}, []int64{1}, int64(0)
			args, weights, _ := c.model.Spelt(cost)
			for i, t := range args {
				if e, found := equations[t]; found && !used[e] && c.model.Domain(t).Size() > 2 {
					n := g.Node(e)
					multiplier := -weights[i] * n.Coeffs[slices.Index(n.Args, t)]
					terms, coeffs, used[e] = append(terms, e), append(coeffs, multiplier), true
					offset -= multiplier * c.model.State.Domain(e).Min()
					c.identity.Add(e, multiplier)
				}
			}
			cost = g.Linear(terms, coeffs, offset)
		}
		return nil
	})
	if d := g.Node(cost).Range; err != nil || max(-d.Min(), d.Max()) > largestCost {
		return
	}
	args, weights, constant := c.model.Spelt(cost)
	c.constant = constant
	for i, t := range args {
		c.parts = append(c.parts, c.newPart(t, weights[i]))
	}
	c.model.Settle()
}

func (c *cores) newPart(t kernel.Term, coeff int64) part {
	d := c.model.Domain(t)
	p, low := part{term: t, weight: coeff, sign: 1, view: lcg.NoView, least: d.Min(), step: d.Max() - d.Min()}, d.Min()
	if coeff < 0 {
		p.weight, p.sign, p.least, low = -coeff, -1, -d.Max(), d.Max()
	}
	switch {
	case d.Size() <= 2:
		p.high = c.model.Exactly(t, csp.Range(low, low)).Not()
	case coeff < 0:
		p.view = c.model.View(t).Neg()
	default:
		p.view = c.model.View(t)
	}
	return p
}

// lowest returns the least value of a part without its weight, and the atom that it has that.
func (c *cores) lowest(p part) (int64, lcg.Atom) {
	switch {
	case p.view != lcg.NoView:
		return c.solver.Min(p.view), p.view.AtMost(c.solver.Min(p.view))
	case c.solver.IsTrue(p.high):
		return p.least + p.step, lcg.True.Atom()
	}
	return p.least, p.high.Not().Atom()
}

func (c *cores) lowerBound() int64 {
	c.solver.Charge(5 * len(c.parts))
	total := c.constant
	for _, p := range c.parts {
		v, _ := c.lowest(p)
		total += p.weight * v
	}
	return total
}

// ceiling returns the greatest cost that is yet to be ruled out.
func (c *cores) ceiling() int64 {
	if c.cost != lcg.NoView {
		return c.goal - 1
	}
	return c.model.State.Domain(c.objective).Max()
}

// findCore assumes the heaviest parts first, so that a core tends to have like weights.
func (c *cores) findCore(budget int64) {
	slices.SortStableFunc(c.parts, func(a, b part) int { return cmp.Compare(b.weight, a.weight) })
	c.solver.Charge(30 * len(c.parts))
	var assumed []lcg.Atom
	var positions []int
	for i, p := range c.parts {
		if _, a := c.lowest(p); !c.solver.Holds(a) {
			assumed, positions = append(assumed, a), append(positions, i)
		}
	}
	// A core from the other end is mostly smaller, and costs little once the first is known.
	for pass := range 2 {
		if c.attempt(lcg.Plan{Assume: assumed, Conflicts: noConflictLimit, Work: budget, AssumptionsOnly: pass > 0}) != lcg.Blocked {
			if pass == 0 {
				return
			}
			break
		}
		blocked := c.solver.Level()
		core := append([]int{blocked}, c.solver.Core(assumed[blocked])...)
		assumed, positions = picked(assumed, core), picked(positions, core)
		if !c.goesOn() || len(core) == 1 {
			return
		}
	}
	if c.goesOn() {
		c.merge(positions, budget)
	}
}

func picked[T any](items []T, positions []int) []T {
	chosen := make([]T, len(positions))
	for k, i := range positions {
		chosen[k] = items[i]
	}
	return chosen
}

// merge moves the common weight of a core's parts to their sum, and has the solver refute its least.
func (c *cores) merge(core []int, budget int64) {
	members := picked(c.parts, core)
	weight := slices.MinFunc(members, func(a, b part) int { return cmp.Compare(a.weight, b.weight) }).weight
	var terms []kernel.Term
	var signs []int64
	for k, i := range core {
		c.parts[i].weight -= weight
		members[k].weight = 1
		terms, signs = append(terms, members[k].term), append(signs, members[k].sign)
	}
	t := c.model.Graph.Linear(terms, signs, 0)
	sum := part{term: t, weight: weight, sign: 1, view: c.model.NewInteger(t)}
	// The sum is assumed where its parts were. At the end, it would come only after the cost's own
	// bound had blocked the others, with a core of them all.
	c.parts = slices.DeleteFunc(slices.Insert(c.parts, slices.Max(core), sum), func(p part) bool { return p.weight == 0 })
	why := &journal.Sum{}
	why.Add(t, 1)
	c.limit(members, []lcg.Term{sum.view.Times(-1)}, 0, why)
	if c.goesOn() {
		_, least := c.lowest(sum)
		c.attempt(lcg.Plan{Assume: []lcg.Atom{least}, AssumptionsOnly: true, Conflicts: noConflictLimit, Work: budget})
	}
}

// stateCost holds the parts to the cost, which lets the other strategies gain from them.
func (c *cores) stateCost() {
	why := c.identity.Clone()
	if c.cost == lcg.NoView {
		c.limit(c.parts, nil, c.ceiling()-c.constant, why)
	} else {
		c.limit(c.parts, []lcg.Term{c.cost.Times(-1)}, -c.constant, why)
	}
}

// limit requires parts and terms to add up to at most a number. why has the rows for all but the parts.
func (c *cores) limit(parts []part, terms []lcg.Term, most int64, why *journal.Sum) {
	for _, p := range parts {
		if c.model.Graph.Node(p.term).Op == kernel.Linear {
			why.Add(p.term, -p.weight*p.sign)
		}
		if p.view == lcg.NoView {
			terms, most = append(terms, p.high.Times(p.weight*p.step)), most-p.weight*p.least
		} else {
			terms = append(terms, p.view.Times(p.weight))
		}
	}
	before := c.solver.Attribute(c.journal.OriginOf(why))
	c.solver.AddLinear(lcg.True, terms, most)
	c.solver.Attribute(before)
}
