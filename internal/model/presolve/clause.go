package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (p *presolver) narrowClause(lits ...flat.Lit) {
	open := flat.False
	for _, l := range lits {
		p.meter.Add(workPerOccurrence)
		switch l = p.Decide(l); {
		case l == flat.False:
		case l == flat.True || open != flat.False:
			return
		default:
			open = l
		}
	}
	p.assume(open)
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
