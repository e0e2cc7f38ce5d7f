package route

import (
	"math"
	"slices"
)

var nearbyStops, farOdds = 16, uint64(8)

// manner is a way to put visits back.
type manner uint8

const (
	usual manner = iota
	// opening starts a new route with the first visit, and closing starts none.
	opening
	closing
	// eager makes optional visits that do not pay, in the hope that the next ones share the way.
	eager
	// careless overlooks most places.
	careless
)

// A place is overlooked once in blinkOdds times, so that equal ruins need not end in equal plans.
const blinkOdds = 100

// place is where a visit goes: behind a position of a vehicle's route. A pickup's delivery goes
// behind a second one, as they are before either is inserted.
type place struct {
	cost           float64
	vehicle        int
	at, deliveryAt int
	breaksOrOpens  bool
}

// inserter is the storage of the search for a place.
type inserter struct {
	// seen holds the stamp for the vehicles that have been looked at, and twinSeen for the twins of
	// which an empty one has.
	seen, twinSeen []int64
	stamp          int64
	best           place
	// blinks is the chance of overlooking a place, out of 1<<32, and noise the state of its generator.
	blinks, noise uint64
	keys          []float64
	times, warps  []int64
}

func newInserter(f *fleet) inserter {
	return inserter{
		seen: make([]int64, len(f.vehicles)), twinSeen: make([]int64, len(f.vehicles)), keys: make([]float64, f.visits),
		times: make([]int64, f.clocks), warps: make([]int64, f.clocks),
	}
}

// draw returns 32 random bits, from a linear congruence, which is all that the inner loop can afford.
func (in *inserter) draw() uint64 {
	in.noise = in.noise*6364136223846793005 + 1442695040888963407
	return in.noise >> 32
}

// recreate inserts each removed visit where it costs least. It gives up, and returns false, once
// the move is sure to lose more than tolerance.
func (p *plan) recreate(tolerance float64, m manner) bool {
	p.noise, p.blinks = p.random.Uint64(), (1<<32)/blinkOdds
	if m == careless {
		p.blinks = uint64(p.random.Float64() * (1 << 32))
	}
	p.sortPool()
	// The least that the move can lose. Penalties are left out, since an insertion may lower them.
	loss := -p.before()
	for _, v := range p.touched {
		loss += p.fairCost(p.routes[v])
	}
	for _, visit := range p.pool {
		loss += min(p.floor[visit], p.skip[visit])
	}
	for i, visit := range p.pool {
		if p.pickup[visit] >= 0 {
			continue
		}
		cost, skip, floor := 0.0, p.skip[visit], min(p.floor[visit], p.skip[visit])
		delivery := p.delivery[visit]
		if delivery >= 0 {
			skip, floor = skip+p.skip[delivery], floor+min(p.floor[delivery], p.skip[delivery])
		}
		p.best = place{cost: skip, vehicle: -1, breaksOrOpens: true}
		if skip >= p.barrier || m == eager && 2*i < len(p.pool) || m == opening && i == 0 {
			p.best.cost = math.Inf(1)
		}
		p.findPlace(visit, m, i == 0)
		if v := p.best.vehicle; v < 0 {
			cost = skip
		} else {
			if !p.isTouched[v] {
				loss += p.routes[v].cost - p.penalised(p.routes[v])
			}
			cost = p.insert(visit, delivery)
		}
		if loss += cost - floor; loss > tolerance {
			return false
		}
	}
	return true
}

// fairCost returns the cost of a route's legs, without those that are forbidden and must go again.
func (p *plan) fairCost(t *trip) (cost float64) {
	if t.cost < p.barrier/2 {
		return t.cost
	}
	for _, leg := range t.legs {
		if leg != p.barrier {
			cost += leg
		}
	}
	return cost
}

// insert puts a visit, and its delivery if it has one, at the best place, and returns the rise in fair cost.
func (p *plan) insert(visit, delivery int32) float64 {
	v := p.best.vehicle
	t := p.touch(v)
	before := p.fairCost(t)
	if delivery >= 0 {
		p.meter.Add(t.insert(&p.vehicles[v], p.best.deliveryAt, delivery))
		p.vehicleOf[delivery] = int32(v)
	}
	p.meter.Charge(t.insert(&p.vehicles[v], p.best.at, visit))
	p.vehicleOf[visit] = int32(v)
	return p.fairCost(t) - before
}

// sortPool orders the removed visits: at random, or the largest, the farthest, the nearest, the
// most urgent or the most rewarding first.
func (p *plan) sortPool() {
	v := &p.vehicles[p.draw()%uint64(len(p.vehicles))]
	order := p.draw() % 11
	for _, visit := range p.pool {
		key := float64(p.draw())
		switch {
		case order < 4:
		case order < 6 && p.optional:
			key = p.floor[visit] - p.skip[visit]
		case order < 6 && len(v.clocks) > 0:
			key = float64(v.clocks[len(v.clocks)-1].late[visit] - v.clocks[len(v.clocks)-1].early[visit])
		case order < 8 && len(v.Loads) > 0:
			key = -float64(v.Loads[0].Demand[visit])
		case order < 8:
		case order < 10:
			key = -v.legs.at(p.depot, visit)
		default:
			key = v.legs.at(p.depot, visit)
		}
		// A visit that is due must not find the room taken by one that is not.
		if p.keys[visit] = key; p.optional && p.skip[visit] == p.barrier {
			p.keys[visit] = math.Inf(-1)
		}
	}
	p.meter.Add(45 * int64(len(p.pool)))
	slices.SortFunc(p.pool, func(a, b int32) int {
		if p.keys[a] < p.keys[b] {
			return -1
		}
		return 1
	})
}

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
