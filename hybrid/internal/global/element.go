package global

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// leastChoice keeps result at or above the least item that may still be chosen. It
// sleeps while the item that last had that bound, its support, still has it.
type leastChoice struct {
	id      lcg.ID
	chosen  []lcg.Lit
	items   []lcg.View
	result  lcg.View
	support int
	// Among elements that feed each other, bounds would climb in tiny steps.
	pushes pushLimit
}

// ElementBounds keeps result within the hull of the items, of which one is
// chosen and equals it.
func ElementBounds(s Registry, chosen []lcg.Lit, items []lcg.View, result lcg.View) {
	const maxPushes = 6
	for _, p := range []*leastChoice{{items: items, result: result}, {items: opposites(items), result: result.Neg()}} {
		p.chosen, p.pushes.size = chosen, maxPushes
		p.id = s.Add(p, lcg.Moderate)
		s.OnMin(p.id, p.items...)
		for _, l := range chosen {
			s.OnTrue(p.id, l.Not())
		}
	}
}

func (*leastChoice) Name() string { return "element-bounds" }

func (p *leastChoice) Propagate(s *lcg.Store) bool {
	if !s.IsFalse(p.chosen[p.support]) && s.Min(p.items[p.support]) <= s.Min(p.result) {
		return true
	}
	if p.pushes.exhausted(s) {
		return true
	}
	s.Charge(3 * len(p.items))
	least := int64(math.MaxInt64)
	for i, x := range p.items {
		if !s.IsFalse(p.chosen[i]) && s.Min(x) < least {
			least, p.support = s.Min(x), i
		}
	}
	if least > s.Min(p.result) {
		p.pushes.used++
	}
	return s.SetMin(p.result, least, p.id.Lazy(0))
}

func (p *leastChoice) Explain(s *lcg.Store, _ int32, bound int64, before lcg.Moment) {
	for i, x := range p.items {
		if s.MinBefore(x, before) >= bound {
			s.BecauseMin(x, bound)
		} else {
			s.Because(p.chosen[i].Not())
		}
	}
}
