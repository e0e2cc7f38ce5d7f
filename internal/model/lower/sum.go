package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// maxListedValues is the largest domain that is mapped value by value.
const maxListedValues = 1 << 12

// sum is a linear expression. Only add changes one in place.
type sum struct {
	terms  []Term
	offset int64
}

func number(n int64) sum { return sum{offset: n} }

func (b *builder) of(v Var) sum {
	if b.fixed(v) {
		return number(b.min(v))
	}
	return sum{terms: []Term{v.Times(1)}}
}

func (s *sum) add(factor int64, other sum) {
	for _, t := range other.terms {
		s.terms = append(s.terms, t.Var.Times(factor*t.Coeff))
	}
	s.offset += factor * other.offset
}

func (s sum) combined(factor int64, other sum) sum {
	s.terms = append(make([]Term, 0, len(s.terms)+len(other.terms)), s.terms...)
	s.add(factor, other)
	return s
}

func (s sum) plus(other sum) sum { return s.combined(1, other) }

func (s sum) minus(other sum) sum { return s.combined(-1, other) }

func (s sum) scaled(factor int64) sum { return sum{}.combined(factor, s) }

func (s sum) shifted(n int64) sum { return sum{s.terms, s.offset + n} }

// normal returns a copy of s with sorted, distinct, unfixed variables.
func (b *builder) normal(s sum) sum {
	b.spend(workPerCell * 4 * int64(len(s.terms)))
	terms, constant := b.out.Domains.Normal(s.terms)
	return sum{terms, s.offset + constant}
}

func (b *builder) bounds(s sum) (lo, hi int64) {
	lo, hi = b.out.Domains.Bounds(s.terms)
	return lo + s.offset, hi + s.offset
}

// variable returns a variable that equals s.
func (b *builder) variable(s sum) Var {
	s = b.normal(s)
	switch {
	case len(s.terms) == 0:
		return b.constant(s.offset)
	case len(s.terms) == 1 && s.terms[0].Coeff == 1 && s.offset == 0:
		return s.terms[0].Var
	}
	return b.function(flat.Key{'+'}.With(s.offset).WithTerms(s.terms), b.image(s), anyVar, func(v Var) {
		if t := s.terms[0]; len(s.terms) == 1 && b.min(v) == 0 && b.max(v) == 1 {
			l := b.lit(t.Var, flat.Eq, (1-s.offset)/t.Coeff)
			b.boundTo[v] = l
			b.emit(&flat.Bind{Bool: v, Lit: l})
			return
		}
		b.emitLinear(&flat.Linear{Terms: append(s.terms, v.Times(-1)), Rel: flat.Eq, RHS: -s.offset})
	})
}

// image returns the values that a normal sum may take.
func (b *builder) image(s sum) csp.Domain {
	if len(s.terms) == 1 {
		coeff, d := s.terms[0].Coeff, b.domain(s.terms[0].Var)
		var intervals []csp.Interval
		switch {
		case coeff == 1 || coeff == -1:
			for _, in := range d {
				lo, hi := coeff*in.Min+s.offset, coeff*in.Max+s.offset
				intervals = append(intervals, csp.Interval{Min: min(lo, hi), Max: max(lo, hi)})
			}
			return csp.Union(intervals...)
		case d.Size() <= maxListedValues:
			for value := range d.All() {
				intervals = append(intervals, csp.Interval{Min: coeff*value + s.offset, Max: coeff*value + s.offset})
			}
			return csp.Union(intervals...)
		}
	}
	return csp.Range(b.bounds(s))
}

func (b *builder) emitLinear(c *flat.Linear) {
	if !b.out.Domains.InRange(c) {
		b.refuse("an intermediate sum could pass 2^62")
	}
	b.emit(c)
}
