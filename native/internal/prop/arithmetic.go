package prop

import (
	"math"
	"math/bits"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

func (p *poster) product(c *flat.Product) {
	if c.X == c.Y {
		p.add(&square{c.X, c.Result}, store.Cheap, store.BoundMoved, c.Scope())
	} else {
		p.add(&product{*c}, store.Cheap, store.BoundMoved, c.Scope())
	}
}

// product enforces X * Y = Result on the bounds.
type product struct{ flat.Product }

func (*product) Name() string { return "product" }

func (p *product) Filter(s *Store) bool {
	s.Meter.Add(60)
	a, b, c, d := s.Min(p.X)*s.Min(p.Y), s.Min(p.X)*s.Max(p.Y), s.Max(p.X)*s.Min(p.Y), s.Max(p.X)*s.Max(p.Y)
	return s.Clamp(p.Result, min(a, b, c, d), max(a, b, c, d)) && p.divide(s, p.X, p.Y) && p.divide(s, p.Y, p.X)
}

// divide narrows x to the quotients of the result and y.
func (p *product) divide(s *Store, x, y Var) bool {
	if s.Has(p.Result, 0) {
		if s.Has(y, 0) {
			return true
		}
	} else if !s.Remove(y, 0) {
		return false
	}
	a, b := s.Min(p.Result), s.Max(p.Result)
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for _, divisor := range [...]int64{s.Min(y), s.Max(y), -1, 1} {
		if divisor != 0 && s.Min(y) <= divisor && divisor <= s.Max(y) {
			lo = min(lo, ceilDiv(a, divisor), ceilDiv(b, divisor))
			hi = max(hi, floorDiv(a, divisor), floorDiv(b, divisor))
		}
	}
	return s.Clamp(x, lo, hi)
}

// magnitudes returns bounds on the absolute value of v.
func magnitudes(s *Store, v Var) (lo, hi int64) {
	return max(0, s.Min(v), -s.Max(v)), max(s.Max(v), -s.Min(v))
}

// clampMagnitude keeps the absolute value of v within lo..hi.
func clampMagnitude(s *Store, v Var, lo, hi int64) bool {
	return s.Clamp(v, -hi, hi) && s.RemoveRange(v, 1-lo, lo-1)
}

// square enforces x * x = result on the bounds.
type square struct{ x, result Var }

func (*square) Name() string { return "square" }

func (p *square) Filter(s *Store) bool {
	s.Meter.Add(30)
	lo, hi := magnitudes(s, p.x)
	return s.Clamp(p.result, lo*lo, hi*hi) && clampMagnitude(s, p.x, floorRoot(s.Min(p.result)-1)+1, floorRoot(s.Max(p.result)))
}

func floorRoot(n int64) int64 {
	if n < 0 {
		return -1
	}
	root := int64(math.Sqrt(float64(n))) + 1
	for root*root > n {
		root--
	}
	return root
}

// absolute enforces |X| = Result, on wide domains only at the bounds.
type absolute struct{ flat.Abs }

func (*absolute) Name() string { return "absolute" }

func (p *absolute) Filter(s *Store) bool {
	x, r := p.X, p.Result
	lo, hi := magnitudes(s, x)
	if !s.Clamp(r, lo, hi) || !clampMagnitude(s, x, s.Min(r), s.Max(r)) {
		return false
	}
	for from := s.Min(r); from <= s.Max(r) && s.Span(r) <= chunkedSpan; from += 64 {
		s.Meter.Add(40)
		both := s.Chunk(r, from) & (s.Chunk(x, from) | bits.Reverse64(s.Chunk(x, -from-63)))
		if !s.KeepChunk(r, from, both) || !s.KeepChunk(x, from, both) || !s.KeepChunk(x, -from-63, bits.Reverse64(both)) {
			return false
		}
	}
	return true
}
