package prop

import "github.com/tandem-csp/tandem/internal/model/flat"

// inverse ties the literals of the two lists, and adds that X is a permutation.
func (p *poster) inverse(c *flat.Inverse) {
	p.reserve(2 * bytesPerLiteral * len(c.X) * len(c.Y))
	for i, x := range c.X {
		for j, y := range c.Y {
			p.equivalent(p.is(x, int64(j)+c.YStart), p.is(y, int64(i)+c.XStart))
		}
	}
	p.allDifferent(&flat.AllDifferent{Vars: c.X, Offsets: make([]int64, len(c.X))})
}
