package prop

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// binPacking equates each load with a sum of literals, and the loads together
// with the total size, which bounds the space that may be wasted (Shaw, 2004).
func (p *poster) binPacking(c *flat.BinPacking) {
	p.reserve(bytesPerLiteral * len(c.Bins) * len(c.Loads))
	var total int64
	for _, size := range c.Sizes {
		total += size
	}
	for _, load := range c.Loads {
		p.s.Require(p.s.Clamp(load, 0, total))
	}
	for _, sign := range [...]int64{1, -1} {
		all := newLongSum(sign*total, store.True)
		for bin, load := range c.Loads {
			sum := newLongSum(0, store.True)
			for i, v := range c.Bins {
				sum.addLit(sign*c.Sizes[i], p.is(v, int64(bin)))
			}
			sum.addTerm(p.s, flat.Term{Coeff: -sign, Var: load})
			p.postSum(sum)
			all.addTerm(p.s, flat.Term{Coeff: sign, Var: load})
		}
		// The sum of all loads must not overflow.
		if total < 1<<61/int64(len(c.Loads)) {
			p.postSum(all)
		}
	}
}
