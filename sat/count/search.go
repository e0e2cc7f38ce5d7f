package count

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// counter holds one count.
type counter struct {
	*propagator
	weights
	splitter
	cache cache
	// treeBonus favours the variables that split the formula soonest.
	treeBonus []float64
}

// countAll returns the count in scaled weights. It spends up to treeWork on a decomposition.
func countAll(f *dimacs.CNF, w weights, cacheBytes, treeWork int64, meter *work.Meter) *big.Int {
	p := newPropagator(f, meter)
	c := &counter{propagator: p, weights: w, splitter: newSplitter(p), cache: newCache(cacheBytes)}
	if c.refuted || c.propagate() != noReason {
		return new(big.Int)
	}
	c.treeBonus = c.decompositionBonuses(treeWork)
	whole := &component{vars: upTo(len(c.levels)), clauses: upTo(c.originals)}
	return c.countRest(whole)
}

func upTo(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// countComponent adds up both values of a variable. Where no variable is shown,
// all that matters is whether there is a model, so the count is 1 or 0.
func (c *counter) countComponent(part *component) *big.Int {
	key := c.keyOf(part)
	if known := c.cache.get(key); known != nil {
		return known
	}
	stored := string(key)
	total := new(big.Int)
	if part.branch != noBranch {
		first := c.preferred(part.branch)
		total = c.countBranch(part, first)
		total.Add(total, c.countBranch(part, first.not()))
	} else if c.satisfiable(part.vars) {
		total.SetInt64(1)
	}
	c.cache.put(stored, total)
	return total
}

func (c *counter) countBranch(part *component, decision literal) *big.Int {
	defer c.backtrack(len(c.levelStarts))
	if !c.decide(decision) {
		return new(big.Int)
	}
	return c.countRest(part)
}

// countRest counts a component under the current assignment.
//
// A learnt clause follows from the whole formula, not from one component. So while
// a sibling component has no model, it may cut off models of this one, and leave too
// small a count in the cache. The product is 0 then, and all that was cached on the
// way to it is forgotten.
func (c *counter) countRest(part *component) *big.Int {
	parts, free := c.split(part)
	product := c.weigh(part.vars, c.values, free)
	for _, p := range parts {
		p.branch = c.chooseBranch(p)
	}
	// A small component is the quickest way to find a 0.
	slices.SortStableFunc(parts, func(a, b *component) int { return cmp.Compare(len(a.vars), len(b.vars)) })
	before := c.cache.mark()
	for _, p := range parts {
		if product.Sign() == 0 {
			break
		}
		product.Mul(product, c.countComponent(p))
		c.meter.Charge(200 + 4*int64(len(product.Bits())))
	}
	if product.Sign() == 0 && len(parts) > 1 {
		c.cache.forgetSince(before)
	}
	return product
}

// noBranch is the choice in a component without shown variables.
const noBranch = -1

// chooseBranch weighs occurrences, conflicts and the place in the tree decomposition,
// among the variables that are not hidden. It follows split at once.
func (c *counter) chooseBranch(part *component) int32 {
	best, bestScore, anyShown := int32(noBranch), -1.0, false
	for _, v := range part.vars {
		anyShown = anyShown || c.roles[v] == shown
		score := float64(c.occurrences[v]) + c.activity[v] + c.treeBonus[v]
		if c.roles[v] != hidden && score > bestScore {
			best, bestScore = v, score
		}
	}
	if !anyShown {
		return noBranch
	}
	return best
}
