package presolve

import "github.com/tandem-csp/tandem/internal/model/flat"

func (p *presolver) narrowLoads(c *flat.BinPacking) {
	sure, possible := make([]int64, len(c.Loads)), make([]int64, len(c.Loads))
	for i, v := range c.Bins {
		p.charge(2 * int(p.Domains[v].Size()))
		for bin := range p.Domains[v].All() {
			possible[bin] += c.Sizes[i]
		}
		if p.Fixed(v) {
			sure[p.Min(v)] += c.Sizes[i]
		}
	}
	for bin, load := range c.Loads {
		p.between(load, sure[bin], possible[bin])
	}
}
