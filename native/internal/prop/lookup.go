package prop

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// lookup is an element in a list of constants, such as a row of distances, whose
// result matters only by its bounds. It watches the two candidates of least and
// greatest value, so that most runs take constant time.
type lookup struct {
	flat.Element
	// byValue lists positions in List. Only those from first to last are candidates.
	byValue     []int32
	first, last int
}

// postLookup reports whether the element is a lookup, and posts it if so.
func (p *poster) postLookup(c *flat.Element) bool {
	s := p.s
	open := func(v Var) bool { return !s.Fixed(v) }
	if len(c.List) < p.limit(params.NativeLookupSize) || slices.ContainsFunc(c.List, open) {
		return false
	}
	if p.holeReaders == nil {
		p.countHoleReaders(p.model)
	}
	if p.holeReaders[c.Result] > 1 {
		return false
	}
	l := &lookup{Element: *c, byValue: identity(len(c.List)), last: len(c.List) - 1}
	slices.SortFunc(l.byValue, func(i, j int32) int {
		return cmp.Or(cmp.Compare(s.Min(c.List[i]), s.Min(c.List[j])), cmp.Compare(i, j))
	})
	s.Charge(100 * len(c.List))
	p.add(l, store.Cheap|store.Idempotent, store.AnyChange, []Var{c.Index, c.Result})
	return true
}

func (*lookup) Name() string { return "lookup" }

func (p *lookup) Filter(s *Store) bool {
	if s.Fixed(p.Index) {
		return s.Fix(p.Result, s.Min(p.List[s.Min(p.Index)-p.Start])) && s.Entail()
	}
	least, ok := p.advance(s, &p.first, +1)
	if !ok {
		return false
	}
	greatest, ok := p.advance(s, &p.last, -1)
	return ok && s.Clamp(p.Result, least, greatest)
}

// advance moves one end inwards to a candidate that the result can take, and returns
// its value. It removes the candidates on the way, and fails at the last of them.
func (p *lookup) advance(s *Store, end *int, step int) (value int64, ok bool) {
	for at := *end; ; at += step {
		s.Meter.Add(5)
		position := p.byValue[at]
		index := p.Start + int64(position)
		if !s.Has(p.Index, index) {
			continue
		}
		value = s.Min(p.List[position])
		if s.Has(p.Result, value) {
			s.SetInt(end, at)
			return value, true
		}
		if !s.Remove(p.Index, index) {
			return 0, false
		}
	}
}
