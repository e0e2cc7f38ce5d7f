package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// strengthenCoefficients divides sums by their common factor, writes as clauses those
// that are clauses, and lowers coefficients that are larger than they need be
// (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", 1994). The integer solutions stay, and the relaxation gets tighter.
func (p *presolver) strengthenCoefficients() {
	for i, c := range p.constraints {
		sum, ok := c.(*flat.Linear)
		if !ok {
			continue
		}
		p.charge(4 * workPerOccurrence * len(sum.Terms))
		lo, hi := p.Bounds(sum.Terms)
		if holds, fails := verdict(sum, lo, hi); holds || fails || p.restateAsClauses(i, sum, lo, hi) {
			continue
		}
		// The two halves of an equivalence must stay each other's negation.
		if sum.Rel == flat.Le && sum.If == flat.True {
			sum = p.saturated(sum, hi-sum.RHS)
		}
		p.replace(i, p.divided(sum))
	}
}

// atLowest states that a term has its least value.
func (p *presolver) atLowest(t flat.Term) flat.Lit {
	if t.Coeff > 0 {
		return t.Var.Le(p.Min(t.Var))
	}
	return t.Var.Gt(p.Max(t.Var) - 1)
}

// restateAsClauses takes a comparison that tells only the least value of a sum from
// the others, or only the greatest.
func (p *presolver) restateAsClauses(i int, c *flat.Linear, lo, hi int64) bool {
	step := hi - lo
	for _, t := range c.Terms {
		step = min(step, abs(t.Coeff))
	}
	terms, all := c.Terms, c.Rel != flat.Ne
	switch {
	case c.Rel == flat.Le && c.RHS < lo+step, c.Rel != flat.Le && c.RHS == lo:
	case c.Rel == flat.Le && c.RHS >= hi-step:
		terms, all = flat.Negated(terms), false
	case c.Rel != flat.Le && c.RHS == hi:
		terms = flat.Negated(terms)
	default:
		return false
	}
	// Narrowing by one clause must not change what the next one says.
	var lowest []flat.Lit
	for _, t := range terms {
		lowest = append(lowest, p.atLowest(t))
	}
	p.drop(i)
	notAll := []flat.Lit{c.If.Not()}
	for _, l := range lowest {
		notAll = append(notAll, l.Not())
		if all {
			p.addClause(i, c.If.Not(), l)
		}
	}
	if !all {
		p.addClause(i, notAll...)
	}
	return true
}

// saturated caps each coefficient at the excess of the greatest sum over the limit.
// With 0/1 variables, 9x + 2y + 2z <= 10 has an excess of 3, and is 3x + 2y + 2z <= 4.
func (p *presolver) saturated(c *flat.Linear, excess int64) *flat.Linear {
	if !slices.ContainsFunc(c.Terms, func(t flat.Term) bool { return abs(t.Coeff) > excess }) {
		return c
	}
	capped := &flat.Linear{Terms: slices.Clone(c.Terms), Rel: flat.Le}
	for i, t := range c.Terms {
		capped.Terms[i].Coeff = max(-excess, min(t.Coeff, excess))
	}
	_, hi := p.Bounds(capped.Terms)
	capped.RHS = hi - excess
	if !p.InRange(capped) {
		return c
	}
	return capped
}

func (p *presolver) divided(c *flat.Linear) flat.Constraint {
	var divisor int64
	for _, t := range c.Terms {
		divisor = flat.GCD(divisor, t.Coeff)
	}
	switch inexact := c.RHS%divisor != 0; {
	case divisor == 1:
		return c
	case inexact && c.Rel == flat.Eq:
		return p.clause(c.If.Not())
	case inexact && c.Rel == flat.Ne:
		return nil
	}
	terms := slices.Clone(c.Terms)
	for i := range terms {
		terms[i].Coeff /= divisor
	}
	return &flat.Linear{Terms: terms, Rel: c.Rel, RHS: flat.FloorDiv(c.RHS, divisor), If: c.If}
}
