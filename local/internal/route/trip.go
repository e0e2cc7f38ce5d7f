package route

import "slices"

// trip is one vehicle's route, with what it takes to price an insertion in constant time.
type trip struct {
	// stops begins and ends with the depot. legs holds the cost from each stop to the next.
	stops []int32
	legs  []float64
	// readings holds each clock at each stop.
	readings [][]reading
	// loads holds the total of each load.
	loads []int64
	bill
}

// bill is what a route, or a whole plan, costs.
type bill struct {
	// cost has the guides and the barriers, and exact is the model's own cost.
	cost, exact float64
	// excess says by how much each limit is passed, and broken counts the rules that have no degrees.
	excess []int64
	broken int
}

func (b *bill) isFeasible() bool {
	return b.broken == 0 && !slices.ContainsFunc(b.excess, func(excess int64) bool { return excess > 0 })
}

// reading sums up a clock over the part of a route up to a stop, and over the part from it on.
// A vehicle that is late goes back in time to be punctual, and that warp is the excess (Nagata,
// Bräysy and Dullaert, 2010). So one delay counts once, and the two parts can be priced apart:
//
//	warp of a + b  =  a.warpBefore + max(a.earliest + transit - b.latest, 0) + b.warpAfter
type reading struct {
	earliest, warpBefore int64
	latest, warpAfter    int64
}

func (t *trip) visits() []int32 { return t.stops[1 : len(t.stops)-1] }

func (t *trip) isEmpty() bool { return len(t.stops) == 2 }

func (t *trip) hasRoom(v *vehicle, visit int32) bool {
	for k, capacity := range v.capacities {
		if t.loads[k]+v.Loads[k].Demand[visit] > capacity {
			return false
		}
	}
	return true
}

func (t *trip) copyFrom(other *trip) {
	t.stops, t.legs = append(t.stops[:0], other.stops...), append(t.legs[:0], other.legs...)
	for k, readings := range other.readings {
		t.readings[k] = append(t.readings[k][:0], readings...)
	}
	copy(t.loads, other.loads)
	copy(t.excess, other.excess)
	t.cost, t.exact, t.broken = other.cost, other.exact, other.broken
}

// arrive moves a clock on to a stop, and returns its reading there and the warp that this takes.
func (c *clock) arrive(stop int32, time int64) (reading, warp int64) {
	time = max(time, c.early[stop])
	return min(time, c.late[stop]), max(time-c.late[stop], 0)
}

// sumUp computes the legs, the loads and the readings from the stops, and returns the work.
func (t *trip) sumUp(v *vehicle) int64 {
	t.legs, t.cost = t.legs[:0], 0
	for i, stop := range t.stops[1:] {
		leg := v.legs.at(t.stops[i], stop)
		t.legs, t.cost = append(t.legs, leg), t.cost+leg
	}
	for k := range v.Loads {
		demand, total := v.Loads[k].Demand, int64(0)
		for _, visit := range t.visits() {
			total += demand[visit]
		}
		t.loads[k] = total
	}
	return 20 + int64(len(t.stops)*(3+len(v.Loads))) + t.wind(v, 0, len(t.stops)-1)
}

// wind computes the clocks forwards from one position and backwards from another, and returns the work.
func (t *trip) wind(v *vehicle, forwardFrom, backwardFrom int) int64 {
	last := len(t.stops) - 1
	for k := range v.clocks {
		c := &v.clocks[k]
		readings := slices.Grow(t.readings[k], max(last+1-len(t.readings[k]), 0))[:last+1]
		t.readings[k] = readings
		readings[0].earliest, readings[0].warpBefore = 0, 0
		for i := max(forwardFrom, 1); i <= last; i++ {
			before := &readings[i-1]
			time, warp := c.arrive(t.stops[i], before.earliest+c.transit.at(t.stops[i-1], t.stops[i]))
			readings[i].earliest, readings[i].warpBefore = time, before.warpBefore+warp
		}
		readings[last].latest, readings[last].warpAfter = c.late[t.stops[last]], 0
		for i := min(backwardFrom, last-1); i > 0; i-- {
			stop, after := t.stops[i], &readings[i+1]
			time := min(after.latest-c.transit.at(stop, t.stops[i+1]), c.late[stop])
			readings[i].latest, readings[i].warpAfter = max(time, c.early[stop]), after.warpAfter+max(c.early[stop]-time, 0)
		}
	}
	return int64(len(v.clocks) * (10 + 5*(last-forwardFrom+backwardFrom)))
}

func (t *trip) warp(clock int) int64 { return t.readings[clock][len(t.stops)-1].warpBefore }

// insert puts a visit behind a position, and returns the work.
func (t *trip) insert(v *vehicle, at int, visit int32) int64 {
	in, out := v.legs.at(t.stops[at], visit), v.legs.at(visit, t.stops[at+1])
	t.cost += in + out - t.legs[at]
	t.stops, t.legs = openGap(t.stops, at+1), openGap(t.legs, at)
	t.stops[at+1], t.legs[at], t.legs[at+1] = visit, in, out
	for k := range v.Loads {
		t.loads[k] += v.Loads[k].Demand[visit]
	}
	for k := range v.clocks {
		t.readings[k] = openGap(t.readings[k], at+1)
	}
	return 55 + int64(len(t.stops)/4) + t.wind(v, at+1, at+1)
}

// openGap repeats the item at a position.
func openGap[T any](list []T, at int) []T {
	list = append(list, list[at])
	copy(list[at+1:], list[at:])
	return list
}
