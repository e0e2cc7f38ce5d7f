package route

// lookAtPairs improves the best place for a pickup and its delivery by those of one route. For each
// place of the pickup, it carries the clocks along the route while it tries the delivery's.
func (p *plan) lookAtPairs(v int, pickup int32, overload float64) {
	t, vehicle, delivery := p.routes[v], &p.vehicles[v], p.delivery[pickup]
	if vehicle.Barred[pickup] || vehicle.Barred[delivery] || len(t.stops) > vehicle.Most {
		return
	}
	base := overload
	for k := range vehicle.clocks {
		base -= p.weights[p.loads+k] * float64(t.warp(k))
	}
	in, out := vehicle.legs.around(pickup)
	deliveryIn, deliveryOut := vehicle.legs.around(delivery)
	work := 20 + 4*len(t.legs)
	for at, leg := range t.legs {
		// A leg from the pickup may be forbidden where the delivery can still follow it at once.
		detour := in[t.stops[at]] + out[t.stops[at+1]] - leg
		if min(detour, in[t.stops[at]]+out[delivery]+deliveryOut[t.stops[at+1]]-leg)+base+p.floor[delivery] >= p.best.cost {
			continue
		}
		for k := range vehicle.clocks {
			p.times[k], p.warps[k] = t.readings[k][at].earliest, t.readings[k][at].warpBefore
		}
		from, here, cost := t.stops[at], pickup, in[t.stops[at]]-leg
		for next := at + 1; next < len(t.stops); next++ {
			work += 6 + 8*len(vehicle.clocks)
			penalty := base + p.advance(vehicle, from, here)
			if next > at+1 {
				cost = detour - t.legs[next-1]
			}
			if next > at+1 && detour+penalty+p.floor[delivery] >= p.best.cost {
				break
			}
			if legs := cost + deliveryIn[here] + deliveryOut[t.stops[next]]; legs+penalty < p.best.cost {
				work += 10 * len(vehicle.clocks)
				if penalty = base + p.finish(vehicle, t, here, delivery, next); legs+penalty < p.best.cost && p.draw() >= p.blinks {
					p.best = place{legs + penalty, v, at, next - 1, penalty > 0 || t.isEmpty() || legs > p.barrier/2}
				}
			}
			from, here = here, t.stops[next]
		}
	}
	p.meter.Add(int64(work))
}

// advance moves the carried clocks along a leg, and returns the penalty for their warp so far.
func (p *plan) advance(vehicle *vehicle, from, to int32) (penalty float64) {
	for k := range vehicle.clocks {
		c := &vehicle.clocks[k]
		time, warp := c.arrive(to, p.times[k]+c.transit.at(from, to))
		p.times[k], p.warps[k] = time, p.warps[k]+warp
		penalty += p.weights[p.loads+k] * float64(p.warps[k])
	}
	return penalty
}

// finish returns the penalty for the warp of a route that goes on to a delivery, and then to the
// stop at a position.
func (p *plan) finish(vehicle *vehicle, t *trip, from, delivery int32, next int) (penalty float64) {
	for k := range vehicle.clocks {
		c, after := &vehicle.clocks[k], &t.readings[k][next]
		into, outOf := c.transit.around(delivery)
		time, warp := c.arrive(delivery, p.times[k]+into[from])
		warp += p.warps[k] + max(time+outOf[t.stops[next]]-after.latest, 0) + after.warpAfter
		penalty += p.weights[p.loads+k] * float64(warp)
	}
	return penalty
}
