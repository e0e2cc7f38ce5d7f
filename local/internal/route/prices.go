package route

import "math"

// Most of the search's time goes to these loops, which price a visit at each place of a route. Which
// place is the cheapest cannot be foreseen, so they find it without a branch.

// placeMask has room for a position on the longest route.
const placeMask = 1<<16 - 1

// ranked returns an integer that is ordered as a cost is, with a position in place of its last bits.
func ranked(cost float64, position int) int64 {
	bits := int64(math.Float64bits(cost))
	return (bits^(bits>>63&math.MaxInt64))&^placeMask | int64(position)
}

// priceDetours sets the cost of going round by a visit on each leg, and returns the cheapest leg. In
// and out are the legs into the visit and out of it.
func priceDetours(costs, in, out []float64, stops []int32, legs []float64) int {
	heads, least := stops[1:][:len(costs)], int64(math.MaxInt64)
	stops, legs = stops[:len(costs)], legs[:len(costs)]
	for i := range costs {
		cost := in[stops[i]] + out[heads[i]] - legs[i]
		costs[i], least = cost, min(least, ranked(cost, i))
	}
	return int(least & placeMask)
}

// inTime narrows a range of legs to those on which a visit may take less than some warp: the vehicle
// has not left too late for it, and need not be at the next stop too early. It is for a clock that
// never falls between visits. The legs from and to the depot may have any transit, and so stay.
func (c *clock) inTime(visit int32, readings []reading, first, last int, warp float64) (int, int) {
	if warp > math.MaxInt32 {
		return first, last
	}
	early, late := c.early[visit]-int64(warp), c.late[visit]+int64(warp)
	for max(first, 1) < last && readings[last-1].earliest > late {
		last--
	}
	for first < min(last, len(readings)-2) && readings[first+1].latest < early {
		first++
	}
	return first, last
}

// priceWarps adds the penalty for the route's warp with a visit on each leg, and returns the cheapest leg.
func (c *clock) priceWarps(costs []float64, visit int32, stops []int32, readings []reading, weight float64) int {
	into, outOf := c.transit.around(visit)
	early, late, least := c.early[visit], c.late[visit], int64(math.MaxInt64)
	stops, readings = stops[:len(costs)+1], readings[:len(costs)+1]
	for i := range costs {
		before, after := &readings[i], &readings[i+1]
		arrival := max(before.earliest+into[stops[i]], early)
		time := min(arrival, late)
		warp := before.warpBefore + arrival - time + max(time+outOf[stops[i+1]]-after.latest, 0) + after.warpAfter
		cost := costs[i] + weight*float64(warp)
		costs[i], least = cost, min(least, ranked(cost, i))
	}
	return int(least & placeMask)
}
