package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// tiedPrefix returns how many leading positions are sure to be equal.
func (p *presolver) tiedPrefix(c *flat.Lex) int {
	for i, x := range c.X {
		y := c.Y[i]
		if x != y && (!p.Fixed(x) || !p.Fixed(y) || p.Min(x) != p.Min(y)) {
			return i
		}
	}
	return len(c.X)
}

func (p *presolver) narrowLex(c *flat.Lex) {
	if i := p.tiedPrefix(c); i < len(c.X) {
		p.atMost(c.X[i], p.Max(c.Y[i]))
		p.atLeast(c.Y[i], p.Min(c.X[i]))
	}
}

func (p *presolver) simplifiedLex(c *flat.Lex) flat.Constraint {
	switch tied := p.tiedPrefix(c); {
	case tied == len(c.X) && c.Strict:
		return p.clause()
	case tied == len(c.X) || p.Max(c.X[tied]) < p.Min(c.Y[tied]):
		return nil
	case tied > 0:
		return &flat.Lex{X: c.X[tied:], Y: c.Y[tied:], Strict: c.Strict}
	}
	return c
}

// narrowPrecedence lets each variable take at most one value more than those before it.
func (p *presolver) narrowPrecedence(c *flat.Precedence) {
	reached := 0
	for _, v := range c.Vars {
		if reached >= len(c.Values)-1 {
			return
		}
		p.charge(workPerLookup * len(c.Values))
		p.narrow(v, p.Domains[v].Without(csp.Values(c.Values[reached+1:]...)))
		if p.Domains[v].Contains(c.Values[reached]) {
			reached++
		}
	}
}
