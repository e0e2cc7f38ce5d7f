package prop

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// Permutation is an allDifferent with as many values as variables. They lie among
// the Span integers from Base.
type Permutation struct {
	*flat.AllDifferent
	Base int64
	Span int
}

// shiftedVar is v + offset.
type shiftedVar struct {
	v      Var
	offset int64
}

func (p *poster) allDifferent(c *flat.AllDifferent) {
	n := len(c.Vars)
	values := &distinctValues{items: make([]shiftedVar, n), except: c.Except}
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for i, v := range c.Vars {
		values.items[i] = shiftedVar{v, c.Offsets[i]}
		lo, hi = min(lo, p.s.Min(v)+c.Offsets[i]), max(hi, p.s.Max(v)+c.Offsets[i])
	}
	const strong = store.Costly | store.Redundant
	// Bit sets suit values that are few, or that the variables use a good part of.
	const sparsest = 4
	span := hi - lo + 1
	dense := span <= max(chunkedSpan, sparsest*int64(n)) && span*int64(n) <= int64(p.limit(params.NativeMatchingCells))
	switch {
	case n < 3:
	case dense && p.enabled(params.NativeMatching) && p.fits(int(span)*n/8):
		p.add(newMatching(values.items, c.Except, lo, int(span)), strong|store.Idempotent, store.AnyChange, c.Vars)
		p.notePermutation(Permutation{c, lo, int(span)})
	case n <= p.limit(params.NativeHallVars) && len(c.Except) == 0 && p.enabled(params.NativeHallIntervals):
		p.add(newHallIntervals(values.items), strong, store.BoundMoved, c.Vars)
	}
	p.add(values, store.Cheap, store.Assigned, c.Vars)
}

func (p *poster) notePermutation(c Permutation) {
	values := newBitset(c.Span)
	for i, v := range c.Vars {
		values.addDomain(p.s, v, c.Base-c.Offsets[i])
	}
	p.s.Charge(5 * len(values) * len(c.Vars))
	if len(c.Except) == 0 && values.count(c.Span) == len(c.Vars) {
		p.Permutations = append(p.Permutations, c)
	}
}

// distinctValues removes the value of each fixed item from the others.
type distinctValues struct {
	items []shiftedVar
	// The items before done are fixed, and their values are gone from the rest.
	done   int
	except csp.Domain
}

func (*distinctValues) Name() string { return "distinct-values" }

func (p *distinctValues) Filter(s *Store) bool {
	items, done := p.items, p.done
	s.Meter.Add(int64(2 * (len(items) - done)))
	for i := done; i < len(items); i++ {
		item := items[i]
		if !s.Fixed(item.v) {
			continue
		}
		items[i], items[done] = items[done], item
		done++
		value := s.Min(item.v) + item.offset
		if len(p.except) > 0 && p.except.Contains(value) {
			continue
		}
		s.Charge(4 * (len(items) - done))
		for _, other := range items[done:] {
			if !s.Remove(other.v, value-other.offset) {
				return s.Blame(item.v, other.v)
			}
		}
	}
	s.SetInt(&p.done, done)
	return true
}

// hallIntervals keeps other items out of an interval that is full of items
// (Leconte, 1996): if x and y lie in 1..2, no other variable is 1 or 2.
type hallIntervals struct {
	items  []shiftedVar
	lo, hi []int64
	byMax  []int32
}

func newHallIntervals(items []shiftedVar) *hallIntervals {
	n := len(items)
	return &hallIntervals{append([]shiftedVar(nil), items...), make([]int64, n), make([]int64, n), identity(n)}
}

func (*hallIntervals) Name() string { return "hall-intervals" }

func (p *hallIntervals) Filter(s *Store) bool {
	for i, item := range p.items {
		p.lo[i], p.hi[i] = s.Min(item.v)+item.offset, s.Max(item.v)+item.offset
	}
	sortByKey(p.byMax, p.hi)
	s.Charge(2 * len(p.items) * len(p.items))
	for _, from := range p.lo {
		var inside int64
		for _, i := range p.byMax {
			if p.lo[i] < from {
				continue
			}
			inside++
			room := p.hi[i] - from + 1
			if inside > room {
				return false
			}
			if inside == room && room > 1 && !p.exclude(s, from, p.hi[i]) {
				return false
			}
		}
	}
	return true
}

func (p *hallIntervals) exclude(s *Store, from, to int64) bool {
	s.Charge(4 * len(p.items))
	for i, item := range p.items {
		if (p.lo[i] < from || p.hi[i] > to) && !s.RemoveRange(item.v, from-item.offset, to-item.offset) {
			return false
		}
	}
	return true
}
