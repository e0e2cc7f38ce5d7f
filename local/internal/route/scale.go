package route

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// detours returns the least cost of putting each visit between two others, as far as a sample
// shows, and whether that cost never depends on the others.
func detours(costs *routing.Matrix, meter *work.Meter) (least []float64, flat bool) {
	const samples = 6
	visits := costs.Size - 1
	least, flat = make([]float64, visits), true
	for visit := range visits {
		lo, hi := math.Inf(1), math.Inf(-1)
		meter.Charge(3 * samples * int64(visits))
		for k := 1; k <= samples; k++ {
			before := (visit + k*visits/(samples+1)) % visits
			for after, out := range costs.Row(visit)[:visits] {
				if in, direct := costs.At(before, visit), costs.At(before, after); max(in, out, direct) != routing.Forbidden {
					lo, hi = min(lo, float64(in+out-direct)), max(hi, float64(in+out-direct))
				}
			}
		}
		if lo <= hi {
			least[visit], flat = lo, flat && lo == hi
		}
	}
	return least, flat
}

// clockPrices returns what a unit of each clock adds to the cost of a leg, as a guide.
func clockPrices(problem *routing.Routes, usual *routing.Vehicle, flat bool, worth float64, meter *work.Meter) []float64 {
	prices := make([]float64, len(usual.Clocks))
	guided := false
	for i, c := range usual.Clocks {
		if c.Price > 0 && (flat || !c.Peak || len(problem.Vehicles) == 1) {
			prices[i], guided = float64(c.Price), true
		}
	}
	for i, c := range usual.Clocks {
		if _, level := detours(c.Transit, meter); flat && !guided && !level {
			prices[i], guided = guideShare*worth/shortLeg(c.Transit, usual.Cost), true
		}
	}
	return prices
}

// shortLeg returns the mean over the visits of the least transit to another, and at least 1.
func shortLeg(transits, costs *routing.Matrix) float64 {
	visits, total := transits.Size-1, 0.0
	for from := range visits {
		least := int64(math.MaxInt64)
		for to, transit := range transits.Row(from)[:visits] {
			if transit > 0 && costs.At(from, to) != routing.Forbidden {
				least = min(least, transit)
			}
		}
		if least != math.MaxInt64 {
			total += float64(least)
		}
	}
	return max(total/float64(visits), 1)
}
