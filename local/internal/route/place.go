package route

import (
	"math"
	"slices"
)

// findPlace looks at the routes that pass nearby and, if those will not do, at the others.
func (p *plan) findPlace(visit int32, m manner, first bool) {
	p.stamp++
	onlyEmpty := m == opening && first && p.used < len(p.routes)
	if !onlyEmpty && m != careless && len(p.routes) > 1 {
		near := p.near[visit][:min(nearbyStops, p.visits-1)]
		// The ruined routes come first. They have room, so their best place rules out most full ones.
		for _, v := range p.touched {
			if m != closing || !p.routes[v].isEmpty() {
				p.seen[v] = p.stamp
				p.lookAt(v, visit)
			}
		}
		for _, v := range p.unseenVehicles(near) {
			p.lookAt(int(v), visit)
		}
		p.meter.Add(30 + 4*int64(len(near)+len(p.touched)))
		if !p.best.breaksOrOpens && p.draw()%farOdds > 0 {
			return
		}
	}
	// A route that is both far and full is seldom better than a full one nearby.
	needsRoom := !onlyEmpty && m != careless && p.best.vehicle >= 0 && p.best.cost < p.barrier/2
	p.meter.Add(7 * int64(len(p.routes)))
	for v, t := range p.routes {
		switch twin := p.vehicles[v].twin; {
		case p.seen[v] == p.stamp, m == careless && len(p.routes) > 1 && p.draw() < p.blinks/2:
		case !t.isEmpty():
			if !onlyEmpty && (!needsRoom || t.hasRoom(&p.vehicles[v], visit)) {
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

// unseenVehicles returns the vehicles of some visits that have not been looked at, and marks them.
// Whether one has cannot be foreseen, so it is listed anyway, and the list grows only if not.
func (p *plan) unseenVehicles(visits []int32) []int32 {
	list, seen, stamp, listed := p.nearby[:len(visits)], p.seenOrNone, p.stamp, 0
	seen[unserved-removed], seen[0] = stamp, stamp
	for _, visit := range visits {
		v := p.vehicleOf[visit]
		list[listed] = v
		listed += int(min(stamp-seen[v-removed], 1))
		seen[v-removed] = stamp
	}
	return list[:listed]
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
	bound := p.best.cost - overload + warped
	for k := range vehicle.clocks {
		if c := &vehicle.clocks[k]; !c.falls && t.cost < p.barrier/2 {
			p.meter.Add(int64(20 + (last-first)/3))
			if first, last = c.inTime(visit, t.readings[k], first, last, (bound-p.floor[visit])/p.weights[p.loads+k]); first == last {
				return
			}
		}
	}
	in, out := vehicle.legs.around(visit)
	stops, costs := t.stops[first:last+1], p.costs[:last-first]
	at := priceDetours(costs, in, out, stops, t.legs[first:last])
	p.meter.Add(int64(25 + 3*len(costs)/2))
	for k := 0; k < len(vehicle.clocks) && costs[at] < bound; k++ {
		at = vehicle.clocks[k].priceWarps(costs, visit, stops, t.readings[k][first:], p.weights[p.loads+k])
		p.meter.Add(int64(25 + 4*len(costs)))
	}
	for costs[at] < bound && p.draw() < p.blinks {
		costs[at] = math.Inf(1)
		at = slices.Index(costs, slices.Min(costs))
		p.meter.Add(int64(15 + 2*len(costs)))
	}
	if costs[at] < bound {
		detour := in[stops[at]] + out[stops[at+1]] - t.legs[first+at]
		penalised := overload+costs[at]-detour > warped
		p.best = place{cost: costs[at] + overload - warped, vehicle: v, at: first + at, breaksOrOpens: penalised || t.isEmpty() || detour > p.barrier/2}
	}
}
