package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (p *presolver) narrowLinear(c *flat.Linear) {
	condition := p.Decide(c.If)
	if condition == flat.False {
		return
	}
	p.charge(workPerOccurrence * len(c.Terms))
	lo, hi := p.Bounds(c.Terms)
	switch holds, fails := verdict(c, lo, hi); {
	case fails:
		p.assume(condition.Not())
	case holds || condition != flat.True:
	case c.Rel == flat.Ne:
		p.narrowInequation(c)
	default:
		p.narrowTerms(c, lo, hi)
	}
}

// verdict says whether the bounds of a sum decide its comparison.
func verdict(c *flat.Linear, lo, hi int64) (holds, fails bool) {
	if c.Rel == flat.Le {
		return hi <= c.RHS, lo > c.RHS
	}
	equal, differs := lo == c.RHS && hi == c.RHS, lo > c.RHS || hi < c.RHS
	if c.Rel == flat.Eq {
		return equal, differs
	}
	return differs, equal
}

// narrowTerms bounds each term by the room that the others leave.
func (p *presolver) narrowTerms(c *flat.Linear, lo, hi int64) {
	p.charge(workPerOccurrence * len(c.Terms))
	for _, t := range c.Terms {
		l, h := p.TermBounds(t)
		least, most := l, min(h, c.RHS-(lo-l))
		if c.Rel == flat.Eq {
			least = max(l, c.RHS-(hi-h))
		}
		if least == l && most == h {
			continue
		}
		if t.Coeff < 0 {
			least, most = -most, -least
		}
		p.between(t.Var, ceilDiv(least, abs(t.Coeff)), flat.FloorDiv(most, abs(t.Coeff)))
	}
}

func (p *presolver) narrowInequation(c *flat.Linear) {
	var open flat.Term
	rest := c.RHS
	for _, t := range c.Terms {
		switch {
		case p.Fixed(t.Var):
			rest -= t.Coeff * p.Min(t.Var)
		case open.Coeff != 0:
			return
		default:
			open = t
		}
	}
	p.assume(termLiteral(open, flat.Ne, rest))
}

// termLiteral states t rel limit, where rel is Eq, Ne or Le.
func termLiteral(t flat.Term, rel flat.Rel, limit int64) flat.Lit {
	switch {
	case rel == flat.Ne:
		return termLiteral(t, flat.Eq, limit).Not()
	case rel == flat.Eq && limit%t.Coeff != 0:
		return flat.False
	case rel == flat.Eq:
		return t.Var.Eq(limit / t.Coeff)
	case t.Coeff > 0:
		return t.Var.Le(flat.FloorDiv(limit, t.Coeff))
	}
	return t.Var.Gt(ceilDiv(-limit, -t.Coeff) - 1)
}

func (p *presolver) simplifiedLinear(c *flat.Linear) flat.Constraint {
	condition := p.Simplest(c.If)
	if condition == flat.False {
		return nil
	}
	p.charge(2 * workPerOccurrence * len(c.Terms))
	lo, hi := p.Bounds(c.Terms)
	if holds, fails := verdict(c, lo, hi); holds {
		return nil
	} else if fails {
		return p.clause(condition.Not())
	}
	if condition != c.If || slices.ContainsFunc(c.Terms, func(t flat.Term) bool { return p.Fixed(t.Var) }) {
		p.charge(workPerRewrite)
		terms, constant := p.Normal(c.Terms)
		c = &flat.Linear{Terms: terms, Rel: c.Rel, RHS: c.RHS - constant, If: condition}
	}
	if len(c.Terms) == 1 {
		return p.clause(condition.Not(), termLiteral(c.Terms[0], c.Rel, c.RHS))
	}
	return c
}

// linear returns the simplest form of a comparison whose terms may repeat variables.
func (p *presolver) linear(terms []flat.Term, rel flat.Rel, rhs int64, condition flat.Lit) flat.Constraint {
	p.charge(workPerRewrite + workPerLookup*len(terms))
	open, constant := p.Normal(terms)
	return p.simplifiedLinear(&flat.Linear{Terms: open, Rel: rel, RHS: rhs - constant, If: condition})
}

// multiple states result = factor * x, or returns otherwise if that might overflow.
func (p *presolver) multiple(result flat.Var, factor int64, x flat.Var, otherwise flat.Constraint) flat.Constraint {
	terms := []flat.Term{x.Times(factor), result.Times(-1)}
	if !p.InRange(&flat.Linear{Terms: terms}) {
		return otherwise
	}
	return p.linear(terms, flat.Eq, 0, flat.True)
}
