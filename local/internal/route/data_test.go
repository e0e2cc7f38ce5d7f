package route_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// data is a small routing problem. Place 0 is the depot, and each leg takes as long as it costs.
type data struct {
	places, vehicles int
	distance         [][]int64
	demand           []int64
	capacity, rate   []int64
	// Each of these is nil if the problem has no such thing.
	early, late, prize []int64
	pairs              [][2]int
	// remote holds the distance that each vehicle drives before it sets out and after it is back,
	// to each place, as it does from another depot.
	remote [][]int64
}

const horizon = 1000

func newData(places, vehicles int) *data {
	random := rand.New(rand.NewPCG(uint64(places), 1))
	d := &data{places: places, vehicles: vehicles, rate: slices.Repeat([]int64{1}, vehicles), demand: make([]int64, places)}
	x, y := random.Perm(max(100, places)), random.Perm(max(100, places))
	var total int64
	for i := range places {
		d.distance = append(d.distance, make([]int64, places))
		for j := range places {
			d.distance[i][j] = int64(math.Round(math.Hypot(float64(x[i]-x[j]), float64(y[i]-y[j]))))
		}
		d.demand[i] = min(int64(i), 1) * (1 + random.Int64N(9))
		total += d.demand[i]
	}
	d.capacity = slices.Repeat([]int64{total/int64(vehicles) + 6}, vehicles)
	return d
}

func (d *data) withWindows() *data {
	for i := range int64(d.places) {
		d.early, d.late = append(d.early, min(i, 1)*(i*37%200)), append(d.late, i*37%200+130)
	}
	d.late[0] = horizon
	return d
}

func (d *data) withPrizes() *data {
	for i := range int64(d.places) {
		d.prize = append(d.prize, 10+i*29%90)
	}
	return d
}

func (d *data) withPairs() *data {
	d.early, d.late = make([]int64, d.places), slices.Repeat([]int64{260}, d.places)
	for i := 1; i+1 < d.places; i += 2 {
		d.pairs = append(d.pairs, [2]int{i + 1, i})
	}
	clear(d.demand)
	d.late[0] = horizon
	return d
}

func (d *data) withUnlikeVehicles() *data {
	d.capacity[0], d.rate[0] = 2*d.capacity[0], 2
	return d
}

func (d *data) withTwoDepots() *data {
	d.remote = make([][]int64, d.vehicles)
	d.remote[0] = slices.Concat([]int64{0}, d.distance[3][1:])
	return d
}

// askew makes the distances asymmetric, some of them negative, and breaks the triangle inequality.
func (d *data) askew() *data {
	for i, row := range d.distance {
		for j := 1; j < len(row) && i > 0; j++ {
			row[j] = int64((i*31+j*j*17)%90 - 10)
		}
		row[i] = 0
	}
	return d
}

func (d *data) leg(vehicle, from, to int) int64 {
	if d.remote != nil && d.remote[vehicle] != nil && min(from, to) == 0 {
		return d.remote[vehicle][max(from, to)]
	}
	return d.distance[from][to]
}

// cheapestRoutes returns a vehicle's least cost for each set of visits, by trying every route.
func (d *data) cheapestRoutes(vehicle int) []int64 {
	costs := slices.Repeat([]int64{math.MaxInt32}, 1<<d.places)
	var extend func(here, set int, cost, load, time int64)
	extend = func(here, set int, cost, load, time int64) {
		if !slices.ContainsFunc(d.pairs, func(pair [2]int) bool { return set>>pair[0]&1 != set>>pair[1]&1 }) {
			costs[set] = min(costs[set], (cost+d.leg(vehicle, here, 0))*d.rate[vehicle])
		}
		for next := 1; next < d.places; next++ {
			arrival := time + d.leg(vehicle, here, next)
			if d.late != nil {
				arrival = max(arrival, d.early[next])
			}
			if set>>next&1 == 0 && load+d.demand[next] <= d.capacity[vehicle] && (d.late == nil || arrival <= d.late[next]) &&
				!slices.ContainsFunc(d.pairs, func(pair [2]int) bool { return pair[1] == next && set>>pair[0]&1 == 0 }) {
				extend(next, set|1<<next, cost+d.leg(vehicle, here, next), load+d.demand[next], arrival)
			}
		}
	}
	extend(0, 0, 0, 0, 0)
	return costs
}

// optimum shares out the visits in every way. The routes' costs are combined by a sum or a maximum.
func (d *data) optimum(combine func(a, b int64) int64) int64 {
	best := slices.Repeat([]int64{math.MaxInt32}, 1<<d.places)
	for set := 0; set < len(best); set += 2 {
		if set == 0 {
			best[set] = 0
		} else if d.prize != nil {
			best[set] = best[set&(set-1)] + d.prize[bits.TrailingZeros(uint(set))]
		}
	}
	for vehicle := range d.vehicles {
		costs, before := d.cheapestRoutes(vehicle), slices.Clone(best)
		for set := range best {
			for own := set; own > 0; own = (own - 1) & set {
				best[set] = min(best[set], combine(before[set&^own], costs[own]))
			}
		}
	}
	return best[len(best)-2]
}
