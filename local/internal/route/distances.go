package route

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// mostSkewedPerPlace bounds the legs that may differ from their way back in a tour that is
// searched as a symmetric one. A wish about one place's successor skews one leg for each place.
const mostSkewedPerPlace = 4

// distances is the cost of each leg of a tour, up to a constant.
type distances struct {
	places    int
	costs     []int64
	symmetric bool
}

func (d *distances) cost(from, to int32) int64 { return d.costs[int(from)*d.places+int(to)] }

func (d *distances) row(from int32) []int64 { return d.costs[int(from)*d.places:][:d.places] }

// distancesOf makes the costs symmetric if they nearly are, since only then can 2-opt turn a path
// round. Each place is left once, so a constant may be taken off all legs from it. A leg that is
// still dearer than its way back gets the lower cost, and the judge sees to the difference.
func distancesOf(matrix *routing.Matrix, meter *work.Meter) distances {
	n := matrix.Size
	meter.Reserve(8 * int64(n*n))
	d := distances{places: n, costs: make([]int64, n*n)}
	for from, toll := range tolls(matrix) {
		meter.Charge(4 * int64(n))
		row := d.row(int32(from))
		for to, cost := range matrix.Row(from) {
			if row[to] = min(max(cost-toll, -impassable/int64(4*n)), impassable/int64(4*n)); cost == routing.Forbidden || to == from {
				row[to] = impassable
			}
		}
	}
	eachPair := func(visit func(there, back *int64)) {
		for from := range n {
			meter.Charge(4 * int64(from))
			for to := range from {
				visit(&d.costs[from*n+to], &d.costs[to*n+from])
			}
		}
	}
	skewed, passable := 0, 0
	eachPair(func(there, back *int64) {
		if *there != *back {
			skewed++
		}
		if min(*there, *back) != impassable {
			passable++
		}
	})
	if d.symmetric = skewed <= min(mostSkewedPerPlace*n, passable/8); d.symmetric && skewed > 0 {
		eachPair(func(there, back *int64) { *there, *back = min(*there, *back), min(*there, *back) })
	}
	return d
}

// tolls returns, for each place, the constant by which the legs from it exceed their ways back.
// It takes medians over a few other places, so that an exception does not count.
func tolls(matrix *routing.Matrix) []int64 {
	const samples = 7
	n := matrix.Size
	tolls := make([]int64, n)
	median := func(values []int64) int64 {
		if slices.Sort(values); len(values) == 0 {
			return 0
		}
		return values[len(values)/2]
	}
	// The first pass measures against place 0 alone, and the second corrects that.
	for _, others := range []int{1, samples} {
		for place := range n {
			var estimates []int64
			for k := range others {
				other := k * n / others
				if there, back := matrix.At(place, other), matrix.At(other, place); max(there, back) != routing.Forbidden {
					estimates = append(estimates, there-back+tolls[other])
				}
			}
			tolls[place] = median(estimates)
		}
	}
	usual := median(slices.Clone(tolls))
	for place := range tolls {
		tolls[place] -= usual
	}
	// Costs that are truly asymmetric have no tolls, and subtracting noise would spoil their neighbour lists.
	odd := 0
	for place := range n {
		if next := (place + 1) % n; matrix.At(place, next)-tolls[place] != matrix.At(next, place)-tolls[next] {
			odd++
		}
	}
	if 2*odd > n {
		clear(tolls)
	}
	return tolls
}
