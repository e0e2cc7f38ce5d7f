package store

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// A bit set pays for a span that is wider by holedFactor when the domain starts with
// holes. Past the budget of words for all domains, only short ones are made.
const (
	holedFactor  = 16
	shortBitSpan = 1 << 9
	wordBudget   = 1 << 22
)

// largeDomain knows the holes between a variable's bounds: as a bit set or, if
// that is nil, as disjoint gaps in order. Moving a bound changes neither.
type largeDomain struct {
	base  int64
	words []uint64
	gaps  []csp.Interval
}

// savedGap undoes the insertion of a gap.
type savedGap struct{ large, at int32 }

func (s *Store) newLarge(values csp.Domain) largeDomain {
	l := largeDomain{base: values.Min()}
	span, limit := values.Max()-l.base+1, s.bitSpan
	if s.words > wordBudget {
		limit = min(limit, shortBitSpan)
	} else if len(values) > 1 {
		limit *= holedFactor
	}
	if span > limit {
		l.gaps = csp.Range(l.base, values.Max()).Without(values)
		return l
	}
	l.words = make([]uint64, (span+63)/64)
	s.words += len(l.words)
	s.Charge(4 * (len(l.words) + len(values)))
	for _, in := range values {
		lo, hi := in.Min-l.base, in.Max-l.base
		for w := lo >> 6; w <= hi>>6; w++ {
			l.words[w] |= between(lo-w<<6, hi-w<<6)
		}
	}
	return l
}

// gapFrom returns the position of the first gap that ends at x or later.
func (l *largeDomain) gapFrom(x int64) int {
	lo, hi := 0, len(l.gaps)
	for lo < hi {
		if mid := (lo + hi) / 2; l.gaps[mid].Max < x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func (s *Store) largeHas(d *domain, x int64) bool {
	if x < d.lo || x > d.hi {
		return false
	}
	l := &s.large[d.large]
	if l.words != nil {
		x -= l.base
		return l.words[x>>6]>>(x&63)&1 != 0
	}
	i := l.gapFrom(x)
	return i == len(l.gaps) || l.gaps[i].Min > x
}

// atLeast returns the first value from x upwards. There must be one.
func (l *largeDomain) atLeast(x int64) int64 {
	if l.words == nil {
		for i := l.gapFrom(x); i < len(l.gaps) && l.gaps[i].Min <= x; i++ {
			x = l.gaps[i].Max + 1
		}
		return x
	}
	x -= l.base
	w := x >> 6
	word := l.words[w] & (^uint64(0) << (x & 63))
	for ; word == 0; word = l.words[w] {
		w++
	}
	return l.base + w<<6 + int64(bits.TrailingZeros64(word))
}

// atMost returns the first value from x downwards. There must be one.
func (l *largeDomain) atMost(x int64) int64 {
	if l.words == nil {
		for i := l.gapFrom(x); i >= 0 && i < len(l.gaps) && l.gaps[i].Min <= x && x <= l.gaps[i].Max; i-- {
			x = l.gaps[i].Min - 1
		}
		return x
	}
	x -= l.base
	w := x >> 6
	word := l.words[w] & (^uint64(0) >> (63 - x&63))
	for ; word == 0; word = l.words[w] {
		w--
	}
	return l.base + w<<6 + int64(bits.Len64(word)) - 1
}

// count returns the number of values in lo..hi, which lies within the bounds.
func (l *largeDomain) count(lo, hi int64) (n int64) {
	if l.words == nil {
		for i := l.gapFrom(lo); i < len(l.gaps) && l.gaps[i].Min <= hi; i++ {
			n += min(l.gaps[i].Max, hi) - max(l.gaps[i].Min, lo) + 1
		}
		return hi - lo + 1 - n
	}
	lo, hi = lo-l.base, hi-l.base
	for w := lo >> 6; w <= hi>>6; w++ {
		n += int64(bits.OnesCount64(l.words[w] & between(lo-w<<6, hi-w<<6)))
	}
	return n
}

// chunk is Store.Chunk without regard to the bounds, which the chunk must meet.
func (l *largeDomain) chunk(from int64) uint64 {
	if l.words == nil {
		word := ^uint64(0)
		for i := l.gapFrom(from); i < len(l.gaps) && l.gaps[i].Min < from+64; i++ {
			word &^= between(l.gaps[i].Min-from, l.gaps[i].Max-from)
		}
		return word
	}
	from -= l.base
	if from < 0 {
		return l.words[0] << uint64(-from)
	}
	w := int(from >> 6)
	word := l.words[w] >> (from & 63)
	if w+1 < len(l.words) {
		word |= l.words[w+1] << uint64(64-from&63)
	}
	return word
}

// punch removes lo..hi, which lies strictly between the bounds.
func (s *Store) punch(v Var, d *domain, lo, hi int64) {
	l := &s.large[d.large]
	n := l.count(lo, hi)
	if n == 0 {
		return
	}
	s.touch(v, d)
	d.size -= n
	s.Meter.Add(15)
	if atoms := s.listeners[v].atoms; atoms != nil {
		s.settle(atoms.equal, lo, hi, 1)
	}
	if l.words == nil {
		s.insertGaps(d.large, lo, hi)
		return
	}
	lo, hi = lo-l.base, hi-l.base
	for w := lo >> 6; w <= hi>>6; w++ {
		s.SetWord(&l.words[w], l.words[w]&^between(lo-w<<6, hi-w<<6))
	}
}

// dropBits removes from a bit set the values from+i for the bits i of drop. It has them all.
func (s *Store) dropBits(v Var, d *domain, from int64, drop uint64) bool {
	n := int64(bits.OnesCount64(drop))
	if n == d.size {
		return false
	}
	s.touch(v, d)
	s.Meter.Add(20)
	l := &s.large[d.large]
	first := (from - l.base) >> 6
	for w := first; w <= first+1; w++ {
		if gone := shifted(drop, l.base+w<<6-from); gone != 0 {
			s.SetWord(&l.words[w], l.words[w]&^gone)
		}
	}
	d.size -= n
	d.lo, d.hi = l.atLeast(d.lo), l.atMost(d.hi)
	return true
}

// insertGaps adds the parts of lo..hi that no gap covers yet.
func (s *Store) insertGaps(large int32, lo, hi int64) {
	l := &s.large[large]
	s.Meter.Add(int64(len(l.gaps)))
	for i := l.gapFrom(lo); lo <= hi; i++ {
		if i == len(l.gaps) || l.gaps[i].Min > lo {
			gap := csp.Interval{Min: lo, Max: hi}
			if i < len(l.gaps) {
				gap.Max = min(hi, l.gaps[i].Min-1)
			}
			l.gaps = slices.Insert(l.gaps, i, gap)
			s.gapTrail = append(s.gapTrail, savedGap{large, int32(i)})
		}
		lo = l.gaps[i].Max + 1
	}
}

func (s *Store) restoreGaps(size int) {
	for i := len(s.gapTrail) - 1; i >= size; i-- {
		l, at := &s.large[s.gapTrail[i].large], int(s.gapTrail[i].at)
		l.gaps = slices.Delete(l.gaps, at, at+1)
	}
	s.gapTrail = s.gapTrail[:size]
}
