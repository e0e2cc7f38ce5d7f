package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
)

// Models break the symmetry of like vehicles, and of a route's two directions, in a few usual ways.
// A walker ignores that. Its routes are arranged just before they are judged, in the way that has
// last worked.

// arrangement is an order of the routes among like vehicles, and a direction for each.
type arrangement struct {
	// key is nil to leave the routes where they are.
	key       func(v *routing.Vehicle, route []int32) int64
	direction direction
}

type direction uint8

const (
	cheaper direction = iota
	rising
	falling
)

func firstStop(ifEmpty int64) func(*routing.Vehicle, []int32) int64 {
	return func(_ *routing.Vehicle, route []int32) int64 {
		if len(route) == 0 {
			return ifEmpty
		}
		return int64(route[0])
	}
}

func leastStop(_ *routing.Vehicle, route []int32) int64 {
	if len(route) == 0 {
		return math.MaxInt32
	}
	return int64(slices.Min(route))
}

func stopCount(_ *routing.Vehicle, route []int32) int64 { return int64(len(route)) }

func firstLoad(v *routing.Vehicle, route []int32) (total int64) {
	for _, visit := range route {
		if len(v.Loads) > 0 {
			total += v.Loads[0].Demand[visit]
		}
	}
	return total
}

// routeCost returns the cost of a route's legs, or infinity.
func routeCost(v *routing.Vehicle, route []int32) (total float64) {
	depot := v.Cost.Size - 1
	from := depot
	for i := 0; i <= len(route); i++ {
		to := depot
		if i < len(route) {
			to = int(route[i])
		}
		if v.Cost.At(from, to) == routing.Forbidden {
			return math.Inf(1)
		}
		total, from = total+float64(v.Cost.At(from, to)), to
	}
	return total
}

func arrangements(problem *routing.Routes) (all []arrangement) {
	keys := []func(*routing.Vehicle, []int32) int64{nil}
	if len(problem.Vehicles) > 1 {
		for _, key := range []func(*routing.Vehicle, []int32) int64{firstStop(math.MaxInt32), firstStop(-1), leastStop, firstLoad, stopCount} {
			keys = append(keys, key, func(v *routing.Vehicle, route []int32) int64 { return -key(v, route) })
		}
	}
	for _, d := range []direction{cheaper, rising, falling} {
		for _, key := range keys {
			if d == cheaper || isReversible(problem) {
				all = append(all, arrangement{key, d})
			}
		}
	}
	return all
}

func isReversible(problem *routing.Routes) bool {
	return !slices.ContainsFunc(problem.Vehicles, func(v routing.Vehicle) bool { return len(v.Clocks) > 0 }) &&
		!slices.ContainsFunc(problem.Ties, func(t routing.Tie) bool { return t.Ordered })
}

// apply returns a copy of some routes in this arrangement.
func (a arrangement) apply(problem *routing.Routes, routes [][]int32) [][]int32 {
	routes = copyRoutes(nil, routes)
	reversible := isReversible(problem)
	members := make([][]int, len(routes))
	for v, route := range routes {
		vehicle := &problem.Vehicles[v]
		members[vehicle.Kind] = append(members[vehicle.Kind], v)
		if !reversible || len(route) < 2 {
			continue
		}
		forward := routeCost(vehicle, route)
		slices.Reverse(route)
		backward := routeCost(vehicle, route)
		if wanted := a.direction != cheaper && (route[0] < route[len(route)-1]) == (a.direction == rising); backward > forward || backward == forward && !wanted {
			slices.Reverse(route)
		}
	}
	for kind, like := range members {
		if a.key == nil || len(like) < 2 {
			continue
		}
		var sorted [][]int32
		for _, v := range like {
			sorted = append(sorted, routes[v])
		}
		vehicle := &problem.Vehicles[kind]
		slices.SortStableFunc(sorted, func(x, y []int32) int { return cmp.Compare(a.key(vehicle, x), a.key(vehicle, y)) })
		for i, v := range like {
			routes[v] = sorted[i]
		}
	}
	return routes
}

// copyRoutes returns a copy of some routes, in the storage of others if those are not nil.
func copyRoutes(to, from [][]int32) [][]int32 {
	if to == nil {
		to = make([][]int32, len(from))
	}
	for v, route := range from {
		to[v] = append(to[v][:0], route...)
	}
	return to
}
