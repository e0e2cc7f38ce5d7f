package route

import "math"

// lowerPeak sets the limits that the objective is about just below the highest route.
func (p *plan) lowerPeak() {
	// visit yields each such limit with what its route has reached.
	each := func(visit func(limit *int64, reached int64)) {
		for v, t := range p.routes {
			vehicle := &p.vehicles[v]
			for k, load := range vehicle.Loads {
				if load.Peak {
					visit(&vehicle.capacities[k], t.loads[k])
				}
			}
			for k, c := range vehicle.Clocks {
				if c.Peak {
					visit(&vehicle.clocks[k].late[p.depot], t.readings[k][len(t.stops)-1].earliest)
				}
			}
		}
	}
	if _, feasible := p.value(); feasible {
		room := int64(math.MaxInt64)
		each(func(limit *int64, reached int64) { room = min(room, *limit-reached) })
		each(func(limit *int64, _ int64) { *limit -= room + 1 })
		p.load(p.current())
	}
}
