package route

import (
	"cmp"
	"math"
	"slices"
)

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

const (
	// A place is overlooked once in blinkOdds times, so that equal ruins need not end in equal plans.
	blinkOdds = 100
	// The routes of a visit's nearbyStops nearest others nearly always hold its best place. Once in
	// farOdds times the others are looked at too, since a long leg may pass by.
	nearbyStops, farOdds = 16, 8
)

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
	// seenOrNone is seen, with an entry in front for removed and one for unserved.
	seenOrNone []int64
	// nearby is storage for the vehicles that pass near a visit.
	nearby [nearbyStops]int32
	stamp  int64
	best   place
	// blinks is the chance of overlooking a place, out of 1<<32, and noise the state of its generator.
	blinks, noise uint64
	// keys holds the rank of each visit in the pool, and costs that of each place of a route.
	keys, costs  []float64
	times, warps []int64
}

func newInserter(f *fleet) inserter {
	seen := make([]int64, len(f.vehicles)-removed)
	return inserter{
		seenOrNone: seen, seen: seen[-removed:], twinSeen: make([]int64, len(f.vehicles)), keys: make([]float64, f.visits),
		costs: make([]float64, f.visits+1), times: make([]int64, f.clocks), warps: make([]int64, f.clocks),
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
	// Each order has the draws below its bound, in about the shares that the method's authors give.
	const random, pressing, largest, farthest, nearestFirst = 4, 6, 8, 10, 11
	v := &p.vehicles[p.draw()%uint64(len(p.vehicles))]
	order := p.draw() % nearestFirst
	for _, visit := range p.pool {
		key := float64(p.draw())
		switch {
		case order < random:
		case order < pressing && p.optional:
			key = p.floor[visit] - p.skip[visit]
		case order < pressing && len(v.clocks) > 0:
			key = float64(v.clocks[len(v.clocks)-1].late[visit] - v.clocks[len(v.clocks)-1].early[visit])
		case order < largest && len(v.Loads) > 0:
			key = -float64(v.Loads[0].Demand[visit])
		case order < largest:
		case order < farthest:
			key = -v.legs.at(p.depot, visit)
		default:
			key = v.legs.at(p.depot, visit)
		}
		// A visit that is due must not find the room taken by one that is not.
		if p.keys[visit] = key; p.optional && p.skip[visit] == p.barrier {
			p.keys[visit] = math.Inf(-1)
		}
	}
	// The pool is short, so insertion is the fastest way to sort it. Only the first holds all visits.
	const longPool = 64
	p.meter.Add(30 * int64(len(p.pool)))
	if len(p.pool) > longPool {
		slices.SortFunc(p.pool, func(a, b int32) int { return cmp.Compare(p.keys[a], p.keys[b]) })
		return
	}
	pool, keys := p.pool, p.keys
	for i, visit := range pool {
		for ; i > 0 && keys[pool[i-1]] > keys[visit]; i-- {
			pool[i] = pool[i-1]
		}
		pool[i] = visit
	}
}
