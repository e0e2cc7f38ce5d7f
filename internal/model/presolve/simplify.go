package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// simplify drops the constraints that the domains have decided, takes fixed
// variables out of the others, and gives each the plainest type that states it.
func (p *presolver) simplify() {
	p.narrowedSinceSimplify = false
	for i, c := range p.constraints {
		p.replace(i, p.simplified(c))
	}
	p.setCost(p.costTerms(), 0)
}

// simplified returns c, a simpler constraint on some of its variables, or nil. It may
// narrow domains to make up the difference.
func (p *presolver) simplified(c flat.Constraint) flat.Constraint {
	switch c := c.(type) {
	case nil:
		return nil
	case *flat.Clause:
		return p.simplifiedClause(c)
	case *flat.Linear:
		return p.simplifiedLinear(c)
	case *flat.Bind:
		return p.simplifiedBind(c)
	}
	if p.checkForward(c) {
		return nil
	}
	switch c := c.(type) {
	case *flat.Xor:
		return p.simplifiedXor(c)
	case *flat.Product:
		return p.simplifiedProduct(c)
	case *flat.Abs:
		return p.simplifiedAbs(c)
	case *flat.Extremum:
		return p.simplifiedExtremum(c)
	case *flat.Element:
		return p.simplifiedElement(c)
	case *flat.AllDifferent:
		return p.simplifiedAllDifferent(c)
	case *flat.Cumulative:
		return p.simplifiedCumulative(c)
	case *flat.Disjunctive:
		return p.simplifiedDisjunctive(c)
	case *flat.Lex:
		return p.simplifiedLex(c)
	}
	return c
}

func (p *presolver) clause(lits ...flat.Lit) flat.Constraint {
	return p.simplifiedClause(&flat.Clause{Lits: lits})
}

func (p *presolver) simplifiedClause(c *flat.Clause) flat.Constraint {
	// Repeats are sought only this far back, so that long clauses take linear time.
	const window = 8
	p.charge(2 * workPerOccurrence * len(c.Lits))
	var buffer [window]flat.Lit
	lits := buffer[:0]
	for _, l := range c.Lits {
		l = p.Simplest(l)
		recent := lits[max(0, len(lits)-window):]
		if l == flat.True || slices.Contains(recent, l.Not()) {
			return nil
		}
		if l != flat.False && !slices.Contains(recent, l) {
			lits = append(lits, l)
		}
	}
	switch {
	case len(lits) == 0:
		p.refute()
		return nil
	case !slices.ContainsFunc(lits, func(l flat.Lit) bool { return l.Var != lits[0].Var }):
		var allowed []csp.Interval
		for _, l := range lits {
			allowed = append(allowed, l.Allowed()...)
		}
		p.narrow(lits[0].Var, csp.Union(allowed...))
		return nil
	case slices.Equal(lits, c.Lits):
		return c
	}
	p.charge(workPerRewrite)
	return &flat.Clause{Lits: slices.Clone(lits)}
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

func (p *presolver) simplifiedBind(c *flat.Bind) flat.Constraint {
	l := p.Simplest(c.Lit)
	if p.Fixed(c.Bool) || p.Fixed(l.Var) || l.Var == c.Bool {
		p.clause(c.Bool.Ne(1), l)
		p.clause(c.Bool.Eq(1), l.Not())
		return nil
	}
	if l == c.Lit {
		return c
	}
	return &flat.Bind{Bool: c.Bool, Lit: l}
}

func (p *presolver) simplifiedXor(c *flat.Xor) flat.Constraint {
	var lits []flat.Lit
	flipped := false
	for _, l := range c.Lits {
		if l = p.Simplest(l); l == flat.True {
			flipped = !flipped
		} else if l != flat.False {
			lits = append(lits, l)
		}
	}
	switch {
	case len(lits) == len(c.Lits):
		return c
	case len(lits) == 0 && flipped:
		return nil
	case flipped:
		lits[0] = lits[0].Not()
	}
	if len(lits) <= 1 {
		return p.clause(lits...)
	}
	return &flat.Xor{Lits: lits}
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

func (p *presolver) simplifiedAbs(c *flat.Abs) flat.Constraint {
	switch {
	case p.Min(c.X) >= 0:
		return p.multiple(c.Result, 1, c.X, c)
	case p.Max(c.X) <= 0:
		return p.multiple(c.Result, -1, c.X, c)
	}
	return c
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

func (p *presolver) simplifiedElement(c *flat.Element) flat.Constraint {
	if p.Fixed(c.Index) {
		return p.multiple(c.Result, 1, c.List[p.Min(c.Index)-c.Start], c)
	}
	return c
}

func (p *presolver) simplifiedAllDifferent(c *flat.AllDifferent) flat.Constraint {
	rest := &flat.AllDifferent{Except: c.Except}
	if !slices.ContainsFunc(c.Vars, p.Fixed) {
		return c
	}
	// Only those that are fixed before the narrowing lose their values to the others.
	for i, v := range c.Vars {
		if !p.Fixed(v) {
			rest.Vars, rest.Offsets = append(rest.Vars, v), append(rest.Offsets, c.Offsets[i])
		}
	}
	p.narrowAllDifferent(c)
	if len(rest.Vars) < 2 {
		return nil
	}
	return rest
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
