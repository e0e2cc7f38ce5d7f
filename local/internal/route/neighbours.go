package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
)

func (f *fleet) findNeighbours(legs *square[float64], meter *work.Meter) {
	distances := make([]float64, f.visits)
	short := 0
	for visit := range int32(f.visits) {
		in, out := legs.around(visit)
		for other := range distances {
			there, back := out[other], in[other]
			if max(there, back) == f.barrier {
				there, back = min(there, back), min(there, back)
			}
			// A prize, which is a negative cost on all legs of a visit, does not bring it nearer.
			distances[other] = (there + back - f.floor[visit] - f.floor[other]) / 2
		}
		near := nearest(distances, visit, neighbours, meter)
		f.near = append(f.near, near)
		for _, other := range near[:min(closest, len(near))] {
			if distances[other] < f.barrier/2 {
				f.unit, short = f.unit+math.Abs(distances[other]), short+1
			}
		}
	}
	if f.unit /= float64(max(short, 1)); f.unit == 0 {
		f.unit = 1
	}
}

// nearest returns the positions of the least distances, in their order, but for one position.
func nearest[T int64 | float64](distances []T, but int32, most int, meter *work.Meter) []int32 {
	near := make([]int32, 0, most+1)
	meter.Charge(6 * int64(len(distances)))
	for other, distance := range distances {
		if int32(other) != but && (len(near) < most || distance < distances[near[most-1]]) {
			meter.Add(int64(20 + most/2))
			at, _ := slices.BinarySearchFunc(near, distance, func(x int32, d T) int { return cmp.Or(cmp.Compare(distances[x], d), -1) })
			near = slices.Insert(near, at, int32(other))[:min(len(near)+1, most)]
		}
	}
	return near
}
