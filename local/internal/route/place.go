package route

import "math"

// findPlace looks at the routes that pass nearby and, if those will not do, at all.
func (p *plan) findPlace(visit int32, m manner, first bool) {
	p.stamp++
	onlyEmpty := m == opening && first && p.used < len(p.routes)
	if !onlyEmpty && m != careless && len(p.routes) > 1 {
		near := p.near[visit][:min(nearbyStops, p.visits-1)]
		for _, other := range near {
			if v := p.vehicleOf[other]; v >= 0 && p.seen[v] != p.stamp {
				p.seen[v] = p.stamp
				p.lookAt(int(v), visit)
			}
		}
		for _, v := range p.touched {
			if p.seen[v] != p.stamp && (m != closing || !p.routes[v].isEmpty()) {
				p.seen[v] = p.stamp
				p.lookAt(v, visit)
			}
		}
		p.meter.Add(30 + 4*int64(len(near)+len(p.touched)))
		if !p.best.breaksOrOpens && p.draw()%farOdds > 0 {
			return
		}
	}
	p.meter.Add(3 * int64(len(p.routes)))
	for v, t := range p.routes {
		switch twin := p.vehicles[v].twin; {
		case p.seen[v] == p.stamp, m == careless && len(p.routes) > 1 && p.draw() < p.blinks/2:
		case !t.isEmpty():
			if !onlyEmpty {
				p.lookAt(v, visit)
			}
		case m != closing && p.twinSeen[twin] != p.stamp && (!onlyEmpty || p.best.vehicle < 0 || p.draw()%2 == 0):
			if p.twinSeen[twin] = p.stamp; onlyEmpty {
				p.best.cost = math.Inf(1)
			}
			p.lookAt(v, visit)
		}
	}
}

// nextDetour returns the first position from a given one at which a visit's detour is below a
// bound, or the number of legs. It is a function of its own so that its loop stays in registers.
//
//go:noinline
func nextDetour(in, out []float64, stops []int32, legs []float64, from int, bound float64) (int, float64) {
	heads := stops[1:][:len(legs)]
	stops = stops[:len(legs)]
	for i := from; i >= 0 && i < len(legs); i++ {
		if detour := in[stops[i]] + out[heads[i]] - legs[i]; detour < bound {
			return i, detour
		}
	}
	return len(legs), 0
}

// lookAt improves the best place by those of one route.
func (p *plan) lookAt(v int, visit int32) {
	t, vehicle, delivery := p.routes[v], &p.vehicles[v], p.delivery[visit]
	p.meter.Add(14)
	var overload float64
	for k, capacity := range vehicle.capacities {
		demand := vehicle.Loads[k].Demand[visit]
		if delivery >= 0 {
			demand += vehicle.Loads[k].Demand[delivery]
		}
		overload += p.weights[k] * float64(min(max(t.loads[k]+demand-capacity, 0), demand))
	}
	if delivery >= 0 {
		p.lookAtPairs(v, visit, overload)
		return
	}
	if overload+p.floor[visit] >= p.best.cost && t.cost < p.barrier/2 || vehicle.Barred[visit] || len(t.stops)-2 >= vehicle.Most {
		return
	}
	first, last := 0, len(t.legs)
	if p.tied != nil && p.tied[visit] != nil {
		if first, last = p.window(visit, v); first >= last {
			return
		}
	}
	// An insertion can lower the warp only where the route has some.
	var warped float64
	for k := range vehicle.clocks {
		warped += p.weights[p.loads+k] * float64(t.warp(k))
	}
	in, out := vehicle.legs.around(visit)
	stops, legs := t.stops[first:last+1], t.legs[first:last]
	bound, work := p.best.cost-overload+warped, 20+2*len(legs)
	for i := 0; ; i++ {
		var detour float64
		if i, detour = nextDetour(in, out, stops, legs, i, bound); i == len(legs) {
			break
		}
		work += 14 + 12*len(vehicle.clocks)
		penalty := overload - warped
		for k := range vehicle.clocks {
			c, readings := &vehicle.clocks[k], t.readings[k][first+i:]
			into, outOf := c.transit.around(visit)
			time, warp := c.arrive(visit, readings[0].earliest+into[stops[i]])
			warp += readings[0].warpBefore + max(time+outOf[stops[i+1]]-readings[1].latest, 0) + readings[1].warpAfter
			penalty += p.weights[p.loads+k] * float64(warp)
		}
		if cost := detour + penalty; cost < p.best.cost && p.draw() >= p.blinks {
			bound = cost - overload + warped
			p.best = place{cost: cost, vehicle: v, at: first + i, breaksOrOpens: penalty > 0 || t.isEmpty() || detour > p.barrier/2}
		}
	}
	p.meter.Add(int64(work))
}
