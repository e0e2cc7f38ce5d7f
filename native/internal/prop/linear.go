package prop

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

func (p *poster) takesLiterals(c *flat.Linear) bool {
	return c.Rel != flat.Ne && len(c.Terms) > p.shortSumTerms
}

func termVars(terms []flat.Term) []Var {
	vars := make([]Var, len(terms), len(terms)+1)
	for i, t := range terms {
		vars[i] = t.Var
	}
	return vars
}

func negated(terms []flat.Term) []flat.Term {
	terms = slices.Clone(terms)
	for i := range terms {
		terms[i].Coeff *= -1
	}
	return terms
}

func termBounds(s *Store, t flat.Term) (lo, hi int64) {
	a, b := t.Coeff*s.Min(t.Var), t.Coeff*s.Max(t.Var)
	return min(a, b), max(a, b)
}

// limitRise lets a term exceed its least value by at most slack, which is not negative.
func limitRise(s *Store, t flat.Term, slack int64) {
	if t.Coeff > 0 {
		s.LowerMax(t.Var, s.Min(t.Var)+floorDiv(slack, t.Coeff))
	} else {
		s.RaiseMin(t.Var, s.Max(t.Var)-floorDiv(slack, -t.Coeff))
	}
}

func (p *poster) linear(c *flat.Linear) {
	s, when := p.s, p.lit(c.If)
	if when == store.False {
		return
	}
	if p.takesLiterals(c) {
		p.longSum(c.Terms, c.RHS, when)
		if c.Rel == flat.Eq {
			p.longSum(negated(c.Terms), -c.RHS, when)
		}
		return
	}
	sum := shortSum{c.Terms, c.RHS, when}
	scope := append(termVars(c.Terms), s.VarOf(when))
	vars := scope[:len(c.Terms)]
	difference := len(vars) == 2 && abs(c.Terms[0].Coeff) == 1 && c.Terms[0].Coeff == -c.Terms[1].Coeff
	switch {
	case c.Rel == flat.Ne:
		s.Add(&unequalSum{sum}, store.Cheap, scope)
		s.On(store.Assigned, vars...)
	case c.Rel == flat.Le:
		s.Add(&sum, store.Cheap, scope)
		for _, t := range c.Terms {
			if t.Coeff > 0 {
				s.On(store.MinRaised, t.Var)
			} else {
				s.On(store.MaxLowered, t.Var)
			}
		}
	case difference:
		s.Add(&equal{vars[0], vars[1], c.RHS * c.Terms[0].Coeff, when}, store.Cheap, scope)
		s.On(store.AnyChange, vars...)
	default:
		p.equalValues(sum)
		s.Add(&equalSum{sum}, store.Cheap, scope)
		s.On(store.BoundMoved, vars...)
	}
	s.OnLit(when)
}

func (p *poster) objective(terms []flat.Term) {
	var lo, hi int64
	for _, t := range terms {
		least, most := termBounds(p.s, t)
		lo, hi = lo+least, hi+most
	}
	p.Cost = p.s.NewVar(csp.Range(lo, hi))
	p.longSum(append(slices.Clone(terms), flat.Term{Coeff: -1, Var: p.Cost}), 0, store.True)
}

// shortSum enforces sum(terms) <= rhs when a literal holds.
type shortSum struct {
	terms []flat.Term
	rhs   int64
	when  Lit
}

func (p *shortSum) bounds(s *Store) (lo, hi int64) {
	for _, t := range p.terms {
		least, most := termBounds(s, t)
		lo, hi = lo+least, hi+most
	}
	return lo, hi
}

func (*shortSum) Name() string { return "short-sum" }

func (p *shortSum) Filter(s *Store) bool {
	if s.IsTrue(p.when.Not()) {
		return s.Entail()
	}
	lo, hi := p.bounds(s)
	switch {
	case hi <= p.rhs:
		return s.Entail()
	case lo > p.rhs:
		return s.Enforce(p.when.Not()) && s.Entail()
	case s.IsTrue(p.when):
		for _, t := range p.terms {
			limitRise(s, t, p.rhs-lo)
		}
	}
	return true
}

// equalSum enforces sum(terms) = rhs on the bounds.
type equalSum struct{ shortSum }

func (*equalSum) Name() string { return "short-equation" }

func (p *equalSum) Filter(s *Store) bool {
	lo, hi := p.bounds(s)
	if lo > p.rhs || hi < p.rhs || s.IsTrue(p.when.Not()) {
		return s.Enforce(p.when.Not()) && s.Entail()
	}
	if !s.IsTrue(p.when) {
		return true
	}
	s.Meter.Add(20)
	for _, t := range p.terms {
		down, up := floorDiv(hi-p.rhs, abs(t.Coeff)), floorDiv(p.rhs-lo, abs(t.Coeff))
		if t.Coeff < 0 {
			down, up = up, down
		}
		if !s.Clamp(t.Var, s.Max(t.Var)-down, s.Min(t.Var)+up) {
			return false
		}
	}
	return true
}

// unequalSum enforces sum(terms) != rhs, which waits for all but one variable.
type unequalSum struct{ shortSum }

func (*unequalSum) Name() string { return "unequal-sum" }

func (p *unequalSum) Filter(s *Store) bool {
	if s.IsTrue(p.when.Not()) {
		return s.Entail()
	}
	var open flat.Term
	rest := p.rhs
	for _, t := range p.terms {
		s.Meter.Add(2)
		switch {
		case s.Fixed(t.Var):
			rest -= t.Coeff * s.Min(t.Var)
		case open.Coeff != 0:
			return true
		default:
			open = t
		}
	}
	if open.Coeff == 0 {
		return (rest != 0 || s.Enforce(p.when.Not())) && s.Entail()
	}
	value := floorDiv(rest, open.Coeff)
	if value*open.Coeff != rest || !s.Has(open.Var, value) {
		return s.Entail()
	}
	return !s.IsTrue(p.when) || s.Remove(open.Var, value) && s.Entail()
}

// equal enforces x = y + offset when a literal holds.
type equal struct {
	x, y   Var
	offset int64
	when   Lit
}

func (*equal) Name() string { return "equality" }

func (p *equal) Filter(s *Store) bool {
	if s.IsTrue(p.when) {
		return makeEqual(s, p.x, p.y, p.offset)
	}
	if s.IsTrue(p.when.Not()) || !mayEqual(s, p.x, p.y, p.offset) {
		return s.Enforce(p.when.Not()) && s.Entail()
	}
	return true
}
