package prop

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

const (
	// overloadWindows is about how many window starts one run tries.
	overloadWindows = 32
	// energyFactor bounds times and heights, so that sums of products fit.
	energyFactor = 1 << 24
)

// overload fails when the tasks within a window need more than its area (Wolf and
// Schrader, 2005).
type overload struct {
	flat.Cumulative
	begin, end, energy []int64
	byBegin, byEnd     []int32
}

func (p *poster) overload(c *flat.Cumulative) {
	n, scope := len(c.Starts), c.Scope()
	if n < 3 || n > p.limit(params.NativeOverloadTasks) || !p.enabled(params.NativeOverload) {
		return
	}
	for _, v := range scope {
		if _, most := magnitudes(p.s, v); most > energyFactor {
			return
		}
	}
	o := &overload{*c, make([]int64, n), make([]int64, n), make([]int64, n), identity(n), identity(n)}
	p.add(o, store.Costly|store.Redundant, store.BoundMoved, scope)
}

func (*overload) Name() string { return "overload" }

func (p *overload) Filter(s *Store) bool {
	n := len(p.Starts)
	s.Charge(n * (20 + 2*min(n, overloadWindows)))
	for i := range n {
		t := readTask(s, &p.Cumulative, i)
		p.begin[i] = t.earliest
		p.end[i] = t.latest + t.length
		p.energy[i] = t.length * t.height
	}
	sortByKey(p.byBegin, p.begin)
	sortByKey(p.byEnd, p.end)
	limit := s.Min(p.Limit)
	for k := 0; k < n; k += n/overloadWindows + 1 {
		from, energy := p.begin[p.byBegin[k]], int64(0)
		if k > 0 && from == p.begin[p.byBegin[k-1]] {
			continue
		}
		for _, i := range p.byEnd {
			if p.begin[i] >= from && p.energy[i] > 0 {
				energy += p.energy[i]
				if energy > limit*(p.end[i]-from) {
					limit = min(ceilDiv(energy, p.end[i]-from), energyFactor+1)
				}
			}
		}
	}
	return s.RaiseMin(p.Limit, limit)
}
