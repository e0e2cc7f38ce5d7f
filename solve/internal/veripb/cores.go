package veripb

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/params"
)

// coreSearch raises the bound by cores: sets of costs that cannot all be avoided. It is the
// algorithm OLL (Morgado, Dodaro and Marques-Silva, 2014). The objective is always at least
// the bound plus the weights of the true costs, and the proof of that is a sum of the cores.
type coreSearch struct {
	*search
	task  *task
	bound int64
	costs []*cost
	cores []*core
	// costOf is by literal.
	costOf map[literal]*cost
	// waiting are the cores whose next count is to become a cost. They wait until the other
	// costs have no core left (Berg and Järvisalo, 2017).
	waiting []*core
	// minimizing is the work spent on making cores smaller.
	minimizing int64
}

type cost struct {
	lit    literal
	weight int64
	// counts is the core of which this is the highest count so far, or nil.
	counts *core
}

// core says that some literals add up to at least a number, plus the variables of its counter
// that have become costs. With the literals a, b and c, and the count 2, that may be
// a + b + c >= 1 + y2.
type core struct {
	*counter
	id     id
	count  int
	weight int64
}

func newCoreSearch(s *search, t *task) *coreSearch {
	c := &coreSearch{search: s, task: t, bound: t.objective.constant, costOf: map[literal]*cost{}}
	for _, term := range t.objective.terms {
		c.addCost(&cost{lit: term.lit, weight: term.coeff})
	}
	return c
}

func (c *coreSearch) addCost(added *cost) {
	c.costs, c.costOf[added.lit] = append(c.costs, added), added
}

func (c *coreSearch) run() error {
	if params.VeriPBCliques.In(c.task.tuned) && c.settle() {
		c.relaxCliques()
	}
	// Heavy costs come first (Ansótegui, Bonet, Gabàs and Levy, 2012).
	stratum := c.stratumBelow(noLimit)
	for c.settle() {
		if c.relaxUnits(); c.bound >= c.task.goal {
			break
		}
		switch result, lits := c.solve(c.avoided(stratum), noLimit); result {
		case failed:
			lits, n := c.minimize(lits)
			c.relax(lits, 1, n)
		case satisfied:
			if err := c.task.refutedBy(c.search); err != nil {
				return err
			}
			c.kernel.Backtrack(0)
			if len(c.waiting) == 0 {
				stratum = c.stratumBelow(stratum)
			}
			c.extendWaiting()
			c.harden()
		}
	}
	return nil
}

// stratumBelow returns the least weight of the next stratum, which spans a factor of 2.
func (c *coreSearch) stratumBelow(stratum int64) int64 {
	heaviest := int64(0)
	for _, cost := range c.costs {
		if cost.weight < stratum && c.kernel.Values()[cost.lit] == 0 {
			heaviest = max(heaviest, cost.weight)
		}
	}
	return heaviest/2 + 1
}

// avoided returns the open costs of at least a weight.
func (c *coreSearch) avoided(stratum int64) (lits []literal) {
	c.costs = slices.DeleteFunc(c.costs, func(cost *cost) bool { return cost.weight == 0 || c.kernel.Values()[cost.lit] < 0 })
	for _, cost := range c.costs {
		if cost.weight >= stratum {
			lits = append(lits, cost.lit)
		}
	}
	c.meter.Add(4 * termWork * int64(len(c.costs)))
	return lits
}

// relaxUnits takes the costs that are true at the root.
func (c *coreSearch) relaxUnits() {
	for _, cost := range c.costs {
		if cost.weight > 0 && c.holds(cost.lit) {
			c.relax([]literal{cost.lit}, 1, c.unitID(cost.lit))
		}
	}
}

// minimizeConflicts is what the attempt to do without one literal of a core may take. Most
// attempts that succeed do so at once.
const minimizeConflicts = 100

// minimize logs a core, and returns the smallest part of it that it finds to be one too. It
// tries the lightest literals first, and takes at most half of all the work.
func (c *coreSearch) minimize(lits []literal) ([]literal, id) {
	n := c.rupClause(lits...)
	slices.SortStableFunc(lits, func(a, b literal) int { return cmp.Compare(c.costOf[b].weight, c.costOf[a].weight) })
	for at := len(lits) - 1; at >= 0 && len(lits) > 1 && params.VeriPBMinimize.In(c.task.tuned) && 2*c.minimizing <= c.meter.Total(); at-- {
		before := c.meter.Total()
		result, smaller := c.solve(slices.Delete(slices.Clone(lits), at, at+1), minimizeConflicts)
		if result == failed {
			larger := n
			n = c.rupClause(smaller...)
			c.forget(larger)
			slices.Sort(smaller)
			dropped := func(l literal) bool {
				_, kept := slices.BinarySearch(smaller, l)
				return !kept
			}
			untried := slices.DeleteFunc(slices.Clone(lits[:at]), dropped)
			lits, at = slices.Concat(untried, slices.DeleteFunc(lits[at:], dropped)), len(untried)
		}
		c.minimizing += c.meter.Total() - before
	}
	c.kernel.Backtrack(0)
	c.addClause(slices.Clone(lits)...)
	return lits, n
}

// relax takes costs of which so many must be true, as the constraint n says. It moves
// the least of their weights from each of them to the bound, and to the core's counter.
func (c *coreSearch) relax(lits []literal, count int, n id) {
	found := &core{newCounter(lits), n, count, noLimit}
	for _, l := range lits {
		found.weight = min(found.weight, c.costOf[l].weight)
	}
	for _, l := range lits {
		cost := c.costOf[l]
		if cost.weight -= found.weight; cost.counts != nil {
			c.waiting, cost.counts = append(c.waiting, cost.counts), nil
		}
	}
	c.bound += int64(count) * found.weight
	c.cores = append(c.cores, found)
	if count < len(lits) {
		c.waiting = append(c.waiting, found)
	}
}

// extendWaiting makes a cost of the next count of each waiting core. For a + b + c >= 1,
// adding 2 ~y2 + a + b + c >= 2 and dividing by 2 gives a + b + c + ~y2 >= 2.
func (c *coreSearch) extendWaiting() {
	for _, core := range c.waiting {
		next := core.atLeast(c.search, core.count+1)
		core.id = c.derive(from(core.id).times(int64(core.count)).plus(1, next.holds).divided(int64(core.count + 1)))
		added := &cost{lit: next.lit, weight: core.weight}
		if core.count++; core.count < len(core.lits) {
			added.counts = core
		}
		c.addCost(added)
	}
	c.waiting = nil
}

// sumOfCores adds all cores to some steps.
func (c *coreSearch) sumOfCores(sum steps) id {
	for _, core := range c.cores {
		sum = sum.plus(core.weight, core.id)
	}
	return c.derive(sum)
}

// harden rules out each cost that would leave no room to improve on the solution.
func (c *coreSearch) harden() {
	if c.task.improving == 0 || !params.VeriPBHarden.In(c.task.tuned) {
		return
	}
	var room id
	for _, cost := range c.costs {
		if cost.weight >= c.task.cost-c.bound && c.kernel.Values()[cost.lit] == 0 {
			if room == 0 {
				room = c.sumOfCores(from(c.task.improving))
			}
			c.rupClause(not(cost.lit))
			c.addClause(not(cost.lit))
		}
	}
	if room != 0 {
		c.forget(room)
	}
}

func (c *coreSearch) proved() bound {
	if c.refutation != 0 {
		return bound{infinite, c.refutation}
	}
	return bound{c.bound, c.sumOfCores(from(c.task.trivial.id))}
}
