package relax

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// takers returns the literals that give each value to one of the variables, after
// adding their offsets.
func (z *linearizer) takers(vars []flat.Var, offsets []int64) (values []int64, takers map[int64][]affine) {
	takers = map[int64][]affine{}
	for i, v := range vars {
		for value := range z.model.Flat.Domains[v].All() {
			taken := value + offsets[i]
			takers[taken] = append(takers[taken], z.is(v, value))
		}
	}
	return slices.Sorted(maps.Keys(takers)), takers
}

// allDifferent gives each value at most one taker. Wide domains get cuts instead.
func (z *linearizer) allDifferent(c *flat.AllDifferent) {
	const valuesPerVariable = 8
	limit := max(maxShared, valuesPerVariable*int64(len(c.Vars)))
	if !z.encodable(c.Vars...) || slices.ContainsFunc(c.Vars, func(v flat.Var) bool { return z.size(v) > limit }) {
		if len(c.Except) == 0 {
			p := &spread{offsets: c.Offsets}
			for _, v := range c.Vars {
				p.vars = append(p.vars, z.pinned(z.variable(v)))
			}
			z.separators = append(z.separators, p)
		}
		return
	}
	values, takers := z.takers(c.Vars, c.Offsets)
	least := int64(0)
	if len(c.Except) == 0 && len(values) == len(c.Vars) {
		least = 1
	}
	for _, value := range values {
		if len(c.Except) == 0 || !c.Except.Contains(value) {
			z.addAll(1, takers[value])
			z.emit(least, 1)
		}
	}
}

// spread cuts off points where distinct integers crowd together: k of them that
// are at least m add up to at least m + (m+1) + ... + (m+k-1), and likewise from above.
type spread struct {
	vars    []affine
	offsets []int64
}

func (p *spread) separate(c *cutter) {
	order := make([]int, len(p.vars))
	for i := range order {
		order[i] = i
	}
	value := func(i int) float64 { return p.vars[i].at(c.point) + float64(p.offsets[i]) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(value(a), value(b)) })
	c.solver.Charge(100 * len(order))
	for _, sign := range []int64{1, -1} {
		var sum, worst float64
		var count, floor int64
		least := int64(math.MaxInt64)
		for k, i := range order {
			lo, hi := c.extentOf(p.vars[i])
			least = min(least, sign*(lo+p.offsets[i]), sign*(hi+p.offsets[i]))
			sum += float64(sign) * value(i)
			n := float64(k + 1)
			if miss := (n*float64(least) + n*(n-1)/2 - sum) / math.Sqrt(n); miss > worst {
				worst, count, floor = miss, int64(k+1), least
			}
		}
		for _, i := range order[:count] {
			c.add(sign, p.vars[i])
			c.add(sign, constant(p.offsets[i]))
		}
		c.add(-count, constant(floor))
		c.propose(c.between(count*(count-1)/2, open))
		slices.Reverse(order)
	}
}
