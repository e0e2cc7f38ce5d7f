package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (p *presolver) narrowElement(c *flat.Element) {
	var positions []int64
	var items []flat.Var
	for i := range p.Domains[c.Index].All() {
		if item := c.List[i-c.Start]; p.mayEqual(item, c.Result) {
			positions, items = append(positions, i), append(items, item)
		}
	}
	p.charge(2 * workPerLookup * int(p.Domains[c.Index].Size()))
	p.narrow(c.Index, csp.Values(positions...))
	p.narrow(c.Result, p.Union(items))
	if len(items) == 1 {
		p.narrow(items[0], p.Domains[c.Result])
	}
}

func (p *presolver) mayEqual(x, y flat.Var) bool {
	switch {
	case p.Fixed(x):
		return p.Domains[y].Contains(p.Min(x))
	case p.Fixed(y):
		return p.Domains[x].Contains(p.Min(y))
	}
	return p.Min(x) <= p.Max(y) && p.Min(y) <= p.Max(x)
}

func (p *presolver) simplifiedElement(c *flat.Element) flat.Constraint {
	if p.Fixed(c.Index) {
		return p.multiple(c.Result, 1, c.List[p.Min(c.Index)-c.Start], c)
	}
	return c
}
