package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (b *builder) binPacking(c *csp.BinPacking) {
	bins := b.terms(c.List)
	op, limits := csp.Le, b.linears(c.Limits)
	if c.Loads != nil {
		op, limits = csp.Eq, b.linears(c.Loads)
	}
	used := b.union(bins)
	positive := len(bins) > 0 && slices.Min(c.Sizes) >= 0
	if c.Condition.Op != 0 {
		limit, capped := b.upperLimit(c.Condition)
		// Where the bins far outnumber the items, most loads would be of empty bins.
		const spareBins, binsPerItem = 1000, 4
		if !capped || !positive || used.Min() < 0 || used.Max() > spareBins+binsPerItem*int64(len(bins)) {
			b.loadsByItem(bins, c)
			return
		}
		limits = slices.Repeat([]sum{limit}, int(used.Max())+1)
	}
	closed := positive && used.Min() >= 0 && used.Max() < int64(len(limits))
	var total int64
	for _, size := range c.Sizes {
		total += size
	}
	if b.keeps(flat.BinPackingGlobal) && closed {
		b.emit(&flat.BinPacking{Bins: bins, Sizes: c.Sizes, Loads: b.loads(op, limits, total)})
		return
	}
	for bin, limit := range limits {
		b.require(b.compare(b.load(b.equalities(bins, int64(bin)), c.Sizes), op, limit))
	}
	if closed && op == csp.Eq {
		b.totalLoad(b.loads(op, limits, total), total)
	}
}

// totalLoad adds what the separate bins miss: together they hold everything.
func (b *builder) totalLoad(loads []Var, total int64) {
	if total > csp.MaxValue/int64(len(loads)) {
		return
	}
	var all sum
	for _, load := range loads {
		all.add(1, b.of(load))
	}
	b.require(b.compare(all, csp.Eq, number(total)))
}

// loads returns a variable per bin that equals its limit, or is at most that.
func (b *builder) loads(op csp.Op, limits []sum, total int64) []Var {
	loads := make([]Var, len(limits))
	for bin, limit := range limits {
		if op == csp.Eq {
			loads[bin] = b.variable(limit)
			b.restrict(loads[bin], csp.Range(0, total))
		} else {
			loads[bin] = b.newVar(csp.Range(0, total))
			b.require(b.compare(b.of(loads[bin]), op, limit))
		}
	}
	return loads
}

func (b *builder) load(inside []formula, sizes []int64) sum {
	var load sum
	for i, f := range inside {
		load.add(sizes[i], b.countOf(f))
	}
	return load
}

// loadsByItem puts the condition on the bin of each item, which skips empty bins.
func (b *builder) loadsByItem(bins []Var, c *csp.BinPacking) {
	for _, bin := range bins {
		inside := make([]formula, len(bins))
		for j, other := range bins {
			inside[j] = b.compareVars(bin, csp.Eq, other)
		}
		b.require(b.condition(b.load(inside, c.Sizes), c.Condition))
	}
}

func (b *builder) isPacked(c *csp.BinPacking) formula {
	bins := b.terms(c.List)
	loadOf := func(bin sum) sum {
		inside := make([]formula, len(bins))
		for i, v := range bins {
			inside[i] = b.compare(b.of(v), csp.Eq, bin)
		}
		return b.load(inside, c.Sizes)
	}
	var rules []formula
	for bin, limit := range c.Limits {
		rules = append(rules, b.compare(loadOf(number(int64(bin))), csp.Le, b.linear(limit)))
	}
	for bin, load := range c.Loads {
		rules = append(rules, b.compare(loadOf(number(int64(bin))), csp.Eq, b.linear(load)))
	}
	if c.Condition.Op != 0 {
		// Going by the bin of each item skips the empty ones.
		for _, bin := range bins {
			rules = append(rules, b.condition(loadOf(b.of(bin)), c.Condition))
		}
	}
	return and(rules...)
}

func (d *decomposer) bins(c *flat.BinPacking) {
	var total int64
	for _, size := range c.Sizes {
		total += size
	}
	loadsKept := true
	for bin, load := range c.Loads {
		kept := d.define(load, d.load(d.equalities(c.Bins, int64(bin)), c.Sizes))
		loadsKept = loadsKept && kept
	}
	if loadsKept {
		d.totalLoad(c.Loads, total)
	}
}
