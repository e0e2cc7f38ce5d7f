package store

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
)

// extent is the part of a domain that the trail saves.
type extent struct {
	lo, hi, size int64
	// bits holds exactly the values of a small domain, counted from base.
	bits uint64
}

// domain fills one cache line. A small one spans at most 64 values; the holes
// of any other are in a largeDomain.
type domain struct {
	extent
	base   int64
	stamp  uint64
	large  int32 // negative if small
	queued bool
}

func (d *domain) solid() bool { return d.size == d.hi-d.lo+1 }

// NewVar adds a variable.
func (s *Store) NewVar(values csp.Domain) Var {
	d := domain{extent: extent{lo: values.Min(), hi: values.Max(), size: values.Size()}, base: values.Min(), large: -1}
	if d.hi-d.lo < 64 {
		for _, in := range values {
			d.bits |= between(in.Min-d.base, in.Max-d.base)
		}
	} else {
		d.large = int32(len(s.large))
		s.large = append(s.large, s.newLarge(values))
	}
	if len(s.domains) == cap(s.domains) {
		s.domains = enlarged(s, s.domains)
		s.listeners = enlarged(s, s.listeners)
	}
	s.domains = append(s.domains, d)
	s.listeners = append(s.listeners, listeners{})
	s.Charge(100)
	return Var(len(s.domains) - 1)
}

// between returns the bits from lo to hi, which may reach outside a word.
func between(lo, hi int64) uint64 {
	if hi < 0 {
		return 0
	}
	return ^uint64(0) << uint64(max(lo, 0)) & (^uint64(0) >> uint64(63-min(hi, 63)))
}

// shifted returns the 64 bits of word that begin at from, which may be negative.
func shifted(word uint64, from int64) uint64 {
	if from < 0 {
		return word << uint64(-from)
	}
	return word >> uint64(from)
}

// Min returns the least value.
func (s *Store) Min(v Var) int64 { return s.domains[v].lo }

// Max returns the greatest value.
func (s *Store) Max(v Var) int64 { return s.domains[v].hi }

// Size returns the number of values.
func (s *Store) Size(v Var) int64 { return s.domains[v].size }

// Span returns the number of integers from the least value to the greatest.
func (s *Store) Span(v Var) int64 { return s.domains[v].hi - s.domains[v].lo + 1 }

// Fixed reports whether one value is left.
func (s *Store) Fixed(v Var) bool { return s.domains[v].size == 1 }

// Has reports whether x is left.
func (s *Store) Has(v Var, x int64) bool {
	d := &s.domains[v]
	if d.large < 0 {
		return d.bits>>uint64(x-d.base)&1 != 0
	}
	return s.largeHas(d, x)
}

// Next returns the least value above x, or a number above Max if there is none.
func (s *Store) Next(v Var, x int64) int64 {
	d := &s.domains[v]
	switch {
	case x < d.lo:
		return d.lo
	case x >= d.hi || d.solid():
		return x + 1
	case d.large < 0:
		return x + 1 + int64(bits.TrailingZeros64(d.bits>>uint64(x+1-d.base)))
	}
	return s.large[d.large].atLeast(x + 1)
}

// Chunk returns as bits which of the 64 integers that begin at from are left.
func (s *Store) Chunk(v Var, from int64) uint64 {
	d := &s.domains[v]
	if d.large < 0 {
		return shifted(d.bits, from-d.base)
	}
	inside := between(d.lo-from, d.hi-from)
	if inside == 0 || d.solid() {
		return inside
	}
	return inside & s.large[d.large].chunk(from)
}

// Domain returns a copy of the values.
func (s *Store) Domain(v Var) csp.Domain {
	d := &s.domains[v]
	if d.solid() {
		return csp.Range(d.lo, d.hi)
	}
	if d.large >= 0 && s.large[d.large].words == nil {
		return csp.Range(d.lo, d.hi).Without(csp.Union(s.large[d.large].gaps...))
	}
	var values []int64
	for x := d.lo; x <= d.hi; x = s.Next(v, x) {
		values = append(values, x)
	}
	return csp.Values(values...)
}

// touch prepares for a change: it saves the domain and queues the variable.
func (s *Store) touch(v Var, d *domain) {
	if d.stamp != s.stamp {
		d.stamp = s.stamp
		s.domainTrail = append(s.domainTrail, savedDomain{d.extent, v})
	}
	if !d.queued {
		d.queued = true
		s.changed = append(s.changed, savedDomain{d.extent, v})
	}
}

func (s *Store) keepBits(v Var, d *domain, keep uint64) bool {
	keep &= d.bits
	if keep == d.bits || keep == 0 {
		return keep != 0
	}
	s.touch(v, d)
	d.extent = extent{d.base + int64(bits.TrailingZeros64(keep)), d.base + int64(bits.Len64(keep)) - 1, int64(bits.OnesCount64(keep)), keep}
	return true
}

// RaiseMin removes the values below x.
func (s *Store) RaiseMin(v Var, x int64) bool {
	return x <= s.domains[v].lo || s.raiseMin(v, x)
}

func (s *Store) raiseMin(v Var, x int64) bool {
	d := &s.domains[v]
	if x > d.hi {
		return false
	} else if d.large < 0 {
		return s.keepBits(v, d, ^uint64(0)<<uint64(x-d.base))
	}
	s.touch(v, d)
	if d.solid() {
		d.lo, d.size = x, d.hi-x+1
		return true
	}
	l := &s.large[d.large]
	d.size -= l.count(d.lo, x-1)
	d.lo = l.atLeast(x)
	return true
}

// LowerMax removes the values above x.
func (s *Store) LowerMax(v Var, x int64) bool {
	return x >= s.domains[v].hi || s.lowerMax(v, x)
}

func (s *Store) lowerMax(v Var, x int64) bool {
	d := &s.domains[v]
	if x < d.lo {
		return false
	} else if d.large < 0 {
		return s.keepBits(v, d, ^uint64(0)>>uint64(63-(x-d.base)))
	}
	s.touch(v, d)
	if d.solid() {
		d.hi, d.size = x, x-d.lo+1
		return true
	}
	l := &s.large[d.large]
	d.size -= l.count(x+1, d.hi)
	d.hi = l.atMost(x)
	return true
}

// Clamp removes the values outside lo..hi.
func (s *Store) Clamp(v Var, lo, hi int64) bool { return s.RaiseMin(v, lo) && s.LowerMax(v, hi) }

// Fix removes all values but x.
func (s *Store) Fix(v Var, x int64) bool {
	d := &s.domains[v]
	if !s.Has(v, x) {
		return false
	}
	if d.size > 1 {
		s.touch(v, d)
		d.extent = extent{x, x, 1, 1 << uint64(x-d.base)}
	}
	return true
}

// Remove removes x.
func (s *Store) Remove(v Var, x int64) bool {
	d := &s.domains[v]
	if d.large < 0 {
		return s.keepBits(v, d, ^(1 << uint64(x-d.base)))
	}
	return !s.largeHas(d, x) || s.RemoveRange(v, x, x)
}

// RemoveRange removes the values from lo to hi.
func (s *Store) RemoveRange(v Var, lo, hi int64) bool {
	d := &s.domains[v]
	switch {
	case lo > hi || hi < d.lo || lo > d.hi:
		return true
	case lo <= d.lo:
		return s.raiseMin(v, hi+1)
	case hi >= d.hi:
		return s.lowerMax(v, lo-1)
	case d.large < 0:
		return s.keepBits(v, d, ^between(lo-d.base, hi-d.base))
	}
	s.punch(v, d, lo, hi)
	return true
}

// KeepChunk removes, of the 64 integers that begin at from, those not in keep.
func (s *Store) KeepChunk(v Var, from int64, keep uint64) bool {
	d := &s.domains[v]
	if d.large < 0 {
		return s.keepBits(v, d, ^shifted(^keep, d.base-from))
	}
	drop := s.Chunk(v, from) &^ keep
	// Literals for single values must hear of each hole.
	if drop != 0 && s.large[d.large].words != nil && s.listeners[v].atoms == nil {
		return s.dropBits(v, d, from, drop)
	}
	for drop != 0 {
		first := bits.TrailingZeros64(drop)
		last := first + bits.TrailingZeros64(^(drop >> first)) - 1
		if !s.RemoveRange(v, from+int64(first), from+int64(last)) {
			return false
		}
		drop &^= between(0, int64(last))
	}
	return true
}
