package flat

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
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
	return sum{terms: []Term{{1, v}}}
}

func (s *sum) add(factor int64, other sum) {
	for _, t := range other.terms {
		s.terms = append(s.terms, Term{factor * t.Coeff, t.Var})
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
	terms := slices.Clone(s.terms)
	slices.SortFunc(terms, func(x, y Term) int { return cmp.Compare(x.Var, y.Var) })
	kept := terms[:0]
	for _, t := range terms {
		switch last := len(kept) - 1; {
		case b.fixed(t.Var):
			s.offset += t.Coeff * b.min(t.Var)
		case last >= 0 && kept[last].Var == t.Var:
			kept[last].Coeff += t.Coeff
		default:
			kept = append(kept, t)
		}
	}
	return sum{slices.DeleteFunc(kept, func(t Term) bool { return t.Coeff == 0 }), s.offset}
}

func (b *builder) termBounds(t Term) (lo, hi int64) {
	lo, hi = t.Coeff*b.min(t.Var), t.Coeff*b.max(t.Var)
	return min(lo, hi), max(lo, hi)
}

func (b *builder) bounds(s sum) (lo, hi int64) {
	lo, hi = s.offset, s.offset
	for _, t := range s.terms {
		l, h := b.termBounds(t)
		lo, hi = lo+l, hi+h
	}
	return lo, hi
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
	return b.function(key{'+'}.with(s.offset).withTerms(s.terms), b.image(s), anyVar, func(v Var) {
		if t := s.terms[0]; len(s.terms) == 1 && b.min(v) == 0 && b.max(v) == 1 {
			l := b.lit(t.Var, Eq, (1-s.offset)/t.Coeff)
			b.boundTo[v] = l
			b.emit(&Bind{Bool: v, Lit: l})
			return
		}
		b.emitLinear(&Linear{Terms: append(s.terms, Term{-1, v}), Rel: Eq, RHS: -s.offset})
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

func (b *builder) emitLinear(c *Linear) {
	const limit = 1 << 62
	total := uint64(max(c.RHS, -c.RHS))
	for _, t := range c.Terms {
		lo, hi := b.termBounds(t)
		total = min(total+uint64(max(-lo, hi)), limit)
	}
	if total >= limit {
		b.refuse("an intermediate sum could pass 2^62")
	}
	b.emit(c)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// floorDiv divides by a positive number, rounding down.
func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
