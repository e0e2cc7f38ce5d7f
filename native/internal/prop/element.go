package prop

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// element enforces List[Index-Start] = Result. It is domain consistent unless
// the result is wide, which it then narrows at the bounds.
type element struct {
	flat.Element
	// reachable collects the values of the candidates. It is nil for a wide result.
	reachable bitset
	base      int64
}

func (p *poster) element(c *flat.Element) {
	if p.s.Fixed(c.Result) {
		for i := range p.s.Domain(c.Index).All() {
			p.clause(p.is(c.Index, i).Not(), p.is(c.List[i-c.Start], p.s.Min(c.Result)))
		}
		return
	}
	if p.postLookup(c) {
		return
	}
	e := &element{Element: *c, base: p.s.Min(c.Result)}
	if p.s.Span(c.Result) <= chunkedSpan {
		e.reachable = newBitset(int(p.s.Span(c.Result)))
	}
	traits := store.Moderate
	if c.Index != c.Result && e.reachable != nil && !slices.Contains(c.List, c.Index) && !slices.Contains(c.List, c.Result) {
		traits |= store.Idempotent
	}
	p.s.Add(e, traits, []Var{c.Index, c.Result})
	p.s.On(store.AnyChange, c.Index, c.Result)
	for i := p.s.Min(c.Index); i <= p.s.Max(c.Index); i = p.s.Next(c.Index, i) {
		p.s.On(store.AnyChange, c.List[i-c.Start])
	}
}

func (*element) Name() string { return "element" }

func (p *element) Filter(s *Store) bool {
	if !s.Fixed(p.Index) && !p.filterCandidates(s) {
		return false
	} else if !s.Fixed(p.Index) {
		return true
	}
	item := p.List[s.Min(p.Index)-p.Start]
	if !makeEqual(s, item, p.Result, 0) {
		return s.Blame(item, p.Index, p.Result)
	}
	return !s.Fixed(item) || s.Entail()
}

func (p *element) filterCandidates(s *Store) bool {
	s.Charge(8*int(s.Size(p.Index)) + 6*len(p.reachable))
	clear(p.reachable)
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for from := s.Min(p.Index); from <= s.Max(p.Index); from += 64 {
		keep := s.Chunk(p.Index, from)
		for rest := keep; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			if item := p.List[from+int64(i)-p.Start]; p.reach(s, item) {
				lo, hi = min(lo, s.Min(item)), max(hi, s.Max(item))
			} else {
				keep &^= 1 << i
			}
		}
		if !s.KeepChunk(p.Index, from, keep) {
			return false
		}
	}
	return s.Clamp(p.Result, lo, hi) && p.reachable.restrict(s, p.Result, p.base)
}

// reach reports whether the item can equal the result, and notes at which values.
func (p *element) reach(s *Store, item Var) bool {
	if s.Fixed(item) {
		possible := s.Has(p.Result, s.Min(item))
		if possible && p.reachable != nil {
			p.reachable.add(int(s.Min(item) - p.base))
		}
		return possible
	} else if p.reachable == nil {
		return mayEqual(s, item, p.Result, 0)
	}
	var common uint64
	last := min(s.Max(item), s.Max(p.Result)) - p.base
	for w := (max(s.Min(item), s.Min(p.Result)) - p.base) >> 6; w <= last>>6; w++ {
		s.Meter.Add(5)
		both := s.Chunk(item, p.base+w<<6) & s.Chunk(p.Result, p.base+w<<6)
		p.reachable[w] |= both
		common |= both
	}
	return common != 0
}
