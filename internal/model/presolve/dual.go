package presolve

import "github.com/tandem-csp/tandem/internal/model/flat"

// locks says in which directions some constraint may object to a variable's moving.
type locks uint8

const (
	down locks = 1 << iota
	up
)

// fixByLocks fixes a variable at a bound if neither a constraint nor the objective can
// object to its moving there (Achterberg, "Constraint integer programming", 2007).
func (p *presolver) fixByLocks() {
	held := make([]locks, len(p.Domains))
	lockTerms := func(terms []flat.Term, rel flat.Rel) {
		p.charge(workPerOccurrence * len(terms))
		for _, t := range terms {
			if rel != flat.Le || t.Coeff > 0 {
				held[t.Var] |= up
			}
			if rel != flat.Le || t.Coeff < 0 {
				held[t.Var] |= down
			}
		}
	}
	lockTerms(p.costTerms(), flat.Le)
	for _, c := range p.constraints {
		// Partial: the others lock their variables both ways.
		switch c := c.(type) {
		case *flat.Clause:
			p.charge(workPerOccurrence * len(c.Lits))
			for _, l := range c.Lits {
				held[l.Var] |= p.locksOf(l)
			}
		case *flat.Linear:
			lockTerms(c.Terms, c.Rel)
			held[c.If.Var] |= p.locksOf(c.If.Not())
		default:
			for _, v := range p.scope(c) {
				held[v] = down | up
			}
		}
	}
	for v := range flat.Var(len(held)) {
		switch {
		case p.removed[v] || p.Fixed(v):
		case held[v]&down == 0:
			p.atMost(v, p.Min(v))
		case held[v]&up == 0:
			p.atLeast(v, p.Max(v))
		}
	}
}

// locksOf returns the directions in which a literal may turn false.
func (p *presolver) locksOf(l flat.Lit) locks {
	lowest, highest := l.Value == p.Min(l.Var), l.Value == p.Max(l.Var)
	switch {
	case l.Rel == flat.Le, l.Rel == flat.Eq && lowest, l.Rel == flat.Ne && highest:
		return up
	case l.Rel == flat.Gt, l.Rel == flat.Eq && highest, l.Rel == flat.Ne && lowest:
		return down
	}
	return down | up
}
