package global

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// leastChoice keeps result at or above the least item that may still be chosen.
type leastChoice struct {
	id      lcg.ID
	chosen  []lcg.Lit
	items   []lcg.View
	result  lcg.View
	support int
	// pushes counts the changes made since the search last took a step.
	pushes, step int64
}

// ElementBounds keeps result within the hull of the items, of which one is
// chosen and equals it.
func ElementBounds(s *lcg.Solver, chosen []lcg.Lit, items []lcg.View, result lcg.View) {
	opposites := make([]lcg.View, len(items))
	for i, x := range items {
		opposites[i] = x.Neg()
	}
	for _, p := range []*leastChoice{{items: items, result: result}, {items: opposites, result: result.Neg()}} {
		p.chosen, p.id = chosen, s.Add(p, lcg.Moderate)
		s.OnMin(p.id, p.items...)
		for _, l := range chosen {
			s.OnTrue(p.id, l.Not())
		}
	}
}

func (p *leastChoice) Propagate(s *lcg.Solver) bool {
	if !s.IsFalse(p.chosen[p.support]) && s.Min(p.items[p.support]) <= s.Min(p.result) {
		return true
	}
	// Among elements that feed each other, bounds would climb in tiny steps.
	const maxPushes = 6
	if step := s.Decisions + s.Conflicts; step != p.step {
		p.step, p.pushes = step, 0
	}
	if p.pushes >= maxPushes && !s.Thorough {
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
		p.pushes++
	}
	return s.SetMin(p.result, least, p.id.Lazy(0))
}

func (p *leastChoice) Explain(s *lcg.Solver, _ int32, bound int64, before lcg.Moment) {
	for i, x := range p.items {
		if s.MinBefore(x, before) >= bound {
			s.BecauseMin(x, bound)
		} else {
			s.Because(p.chosen[i].Not())
		}
	}
}
