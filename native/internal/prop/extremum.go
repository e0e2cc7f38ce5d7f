package prop

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// extremum enforces a maximum on the bounds, or a minimum by negating them.
type extremum struct{ flat.Extremum }

func (p *poster) extremum(c *flat.Extremum) {
	// A run reads the whole list, so a long one waits for the cheap propagators.
	const longList = 8
	cost := store.Cheap
	if len(c.Vars) > longList {
		cost = store.Moderate
	}
	p.add(&extremum{*c}, cost, store.BoundMoved, c.Scope())
}

func (p *extremum) bounds(s *Store, v Var) (lo, hi int64) {
	if p.Largest {
		return s.Min(v), s.Max(v)
	}
	return -s.Max(v), -s.Min(v)
}

func (p *extremum) clamp(s *Store, v Var, lo, hi int64) bool {
	if p.Largest {
		return s.Clamp(v, lo, hi)
	}
	return s.Clamp(v, -hi, -lo)
}

func (*extremum) Name() string { return "extremum" }

func (p *extremum) Filter(s *Store) bool {
	s.Charge(5 * len(p.Vars))
	floor, ceiling := p.bounds(s, p.Result)
	least, most := int64(-math.MaxInt64), int64(-math.MaxInt64)
	var candidate Var
	candidates := 0
	for _, v := range p.Vars {
		lo, hi := p.bounds(s, v)
		if hi > ceiling && !p.clamp(s, v, lo, ceiling) {
			return s.Blame(v, p.Result)
		}
		least, most = max(least, lo), max(most, hi)
		if hi >= floor {
			candidate = v
			candidates++
		}
	}
	return p.clamp(s, p.Result, least, most) && (candidates != 1 || makeEqual(s, candidate, p.Result, 0))
}
