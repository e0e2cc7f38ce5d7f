package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// onAPlane returns 200 visits on a square, of which a vehicle has room for about so many. A window
// of 0 is none.
func onAPlane(random *rand.Rand, each int, window int64) *routing.Routes {
	const visits, side, meanDemand, service = 200, 1000, 50, 100
	day := 2*side + 3*service*int64(each)
	x, y := random.Perm(side), random.Perm(side)
	legs, transits := &routing.Matrix{Size: visits + 1}, &routing.Matrix{Size: visits + 1}
	for from := range legs.Size {
		for to := range legs.Size {
			distance := int64(math.Round(math.Hypot(float64(x[from]-x[to]), float64(y[from]-y[to]))))
			legs.Cells, transits.Cells = append(legs.Cells, distance), append(transits.Cells, distance+service)
		}
	}
	load, clock := routing.Load{Capacity: meanDemand * int64(each)}, routing.Clock{Transit: transits}
	for visit := range visits {
		opens := transits.At(visits, visit) + random.Int64N(day-2*side)
		load.Demand = append(load.Demand, 1+random.Int64N(2*meanDemand-1))
		clock.Early, clock.Late = append(clock.Early, opens), append(clock.Late, opens+window)
	}
	clock.Early, clock.Late = append(clock.Early, 0), append(clock.Late, 2*day)
	vehicle := routing.Vehicle{Cost: legs, Loads: []routing.Load{load}, Barred: make([]bool, visits), Most: visits}
	if window > 0 {
		vehicle.Clocks = []routing.Clock{clock}
	}
	return &routing.Routes{
		Visits: visits, Skip: slices.Repeat([]int64{routing.Forbidden}, visits), Vehicles: slices.Repeat([]routing.Vehicle{vehicle}, 3*visits/each/2),
	}
}

// An operation is one ruin and recreate. Its work should be about its nanoseconds, and the cost
// shows whether a faster move is also as good.
func BenchmarkMove(b *testing.B) {
	for _, c := range []struct {
		name   string
		each   int
		window int64
	}{{"short", 6, 0}, {"long", 20, 0}, {"short-windows", 10, 400}, {"long-windows", 40, 3000}} {
		b.Run(c.name, func(b *testing.B) {
			random, meter := rand.New(rand.NewPCG(1, 2)), new(work.Meter)
			p := newPlan(onAPlane(random, c.each, c.window), meter, random)
			began, least := meter.Total(), math.Inf(1)
			for b.Loop() {
				p.step(math.Sqrt(hot*cold) * p.unit * random.ExpFloat64())
				if cost, feasible := p.value(); feasible {
					least = min(least, cost)
				}
			}
			b.ReportMetric(float64(meter.Total()-began)/float64(b.N), "work/op")
			b.ReportMetric(least, "cost")
		})
	}
}
