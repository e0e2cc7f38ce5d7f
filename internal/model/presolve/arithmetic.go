package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (p *presolver) narrowProduct(c *flat.Product) {
	lo, hi := p.ProductRange(c.X, c.Y)
	p.between(c.Result, lo, hi)
}

func (p *presolver) simplifiedProduct(c *flat.Product) flat.Constraint {
	switch {
	case p.Fixed(c.X):
		return p.multiple(c.Result, p.Min(c.X), c.Y, c)
	case p.Fixed(c.Y):
		return p.multiple(c.Result, p.Min(c.Y), c.X, c)
	}
	return c
}

func (p *presolver) narrowAbs(c *flat.Abs) {
	p.narrow(c.Result, c.Image(p.Domains))
	p.between(c.X, -p.Max(c.Result), p.Max(c.Result))
}

func (p *presolver) simplifiedAbs(c *flat.Abs) flat.Constraint {
	switch {
	case p.Min(c.X) >= 0:
		return p.multiple(c.Result, 1, c.X, c)
	case p.Max(c.X) <= 0:
		return p.multiple(c.Result, -1, c.X, c)
	}
	return c
}

func (p *presolver) narrowExtremum(c *flat.Extremum) {
	p.charge(workPerLookup * len(c.Vars))
	p.narrow(c.Result, p.ExtremumRange(c.Vars, c.Largest))
	for _, v := range c.Vars {
		if c.Largest {
			p.atMost(v, p.Max(c.Result))
		} else {
			p.atLeast(v, p.Min(c.Result))
		}
	}
}

// simplifiedExtremum leaves out the variables that cannot reach the result.
func (p *presolver) simplifiedExtremum(c *flat.Extremum) flat.Constraint {
	short := func(v flat.Var) bool {
		if c.Largest {
			return p.Max(v) < p.Min(c.Result)
		}
		return p.Min(v) > p.Max(c.Result)
	}
	switch vars := slices.DeleteFunc(slices.Clone(c.Vars), short); len(vars) {
	case 0:
		return p.clause()
	case 1:
		return p.multiple(c.Result, 1, vars[0], c)
	case len(c.Vars):
		return c
	default:
		return &flat.Extremum{Vars: vars, Largest: c.Largest, Result: c.Result}
	}
}
