package prop

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// Sizes up to which the quadratic filters of allDifferent are worth posting.
const (
	matchingCells = 1 << 24
	hallVars      = 500
)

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
	switch span := hi - lo + 1; {
	case n < 3:
	case span <= max(chunkedSpan, 4*int64(n)) && span*int64(n) <= matchingCells:
		p.add(newMatching(values.items, c.Except, lo, int(span)), strong|store.Idempotent, store.AnyChange, c.Vars)
	case n <= hallVars && len(c.Except) == 0:
		p.add(newHallIntervals(values.items), strong, store.BoundMoved, c.Vars)
	}
	p.add(values, store.Cheap, store.Assigned, c.Vars)
}

// distinctValues removes the value of each fixed item from the others.
type distinctValues struct {
	items []shiftedVar
	// The items before done are fixed, and their values are gone from the rest.
	done   int
	except csp.Domain
}

func (p *distinctValues) Filter(s *Store) bool {
	items, done := p.items, p.done
	s.Work += int64(2 * (len(items) - done))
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
		s.Spend(4 * (len(items) - done))
		for _, other := range items[done:] {
			if !s.Remove(other.v, value-other.offset) {
				return s.Blame(item.v, other.v)
			}
		}
	}
	s.SetInt(&p.done, done)
	return true
}

// hallIntervals keeps other items out of an interval that is full of items.
type hallIntervals struct {
	items  []shiftedVar
	lo, hi []int64
	byMax  []int32
}

func newHallIntervals(items []shiftedVar) *hallIntervals {
	n := len(items)
	return &hallIntervals{append([]shiftedVar(nil), items...), make([]int64, n), make([]int64, n), identity(n)}
}

func (p *hallIntervals) Filter(s *Store) bool {
	for i, item := range p.items {
		p.lo[i], p.hi[i] = s.Min(item.v)+item.offset, s.Max(item.v)+item.offset
	}
	sortByKey(p.byMax, p.hi)
	s.Spend(2 * len(p.items) * len(p.items))
	for _, from := range p.lo {
		var inside int64
		for _, i := range p.byMax {
			if p.lo[i] < from {
				continue
			}
			inside++
			if room := p.hi[i] - from + 1; inside > room || inside == room && room > 1 && !p.exclude(s, from, p.hi[i]) {
				return false
			}
		}
	}
	return true
}

func (p *hallIntervals) exclude(s *Store, from, to int64) bool {
	s.Spend(4 * len(p.items))
	for i, item := range p.items {
		if (p.lo[i] < from || p.hi[i] > to) && !s.RemoveRange(item.v, from-item.offset, to-item.offset) {
			return false
		}
	}
	return true
}
