package route

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// neighbours is the length of each visit's list of the nearest others, which bounds a ruin.
	neighbours = 64
	// closest is the number of those whose distance is taken as that of a short leg.
	closest = 5
	// Where legs are free, a short one is given this part of a visit's worth as a cost, so that
	// routes stay short and leave room.
	guideShare = 0.1
)

// fleet is a routing problem, laid out for pricing insertions.
type fleet struct {
	visits   int
	depot    int32
	vehicles []vehicle
	// skip is the cost of leaving out each visit.
	skip []float64
	near [][]int32
	// floor is about the least that inserting each visit can cost, and never above 0.
	floor []float64
	// unit is the cost of a short leg, and barrier that of breaking a rule that has no degrees.
	unit, barrier float64
	// loads and clocks count the most of any vehicle. Limits are numbered loads first.
	loads, clocks int
	// chasesPeak says that the objective is only about the longest or fullest route.
	chasesPeak bool
	optional   bool
	ties
}

type vehicle struct {
	*routing.Vehicle
	legs *square[float64]
	// capacities and deadlines are lowered where the objective is about a peak.
	capacities []int64
	clocks     []clock
	// twin is the first vehicle that is the same in all.
	twin int
}

type clock struct {
	transit     *square[int64]
	early, late []int64
	// falls says that some leg lowers it, as a delivery does a load.
	falls bool
}

// falls reports whether a leg between visits may be driven, and has a negative transit.
func falls(transits, costs *routing.Matrix, meter *work.Meter) bool {
	visits := costs.Size - 1
	for from := range visits {
		meter.Charge(int64(visits))
		for to, transit := range transits.Row(from)[:visits] {
			if transit < 0 && from != to && costs.At(from, to) != routing.Forbidden {
				return true
			}
		}
	}
	return false
}

// square is a matrix and its transpose, so that the legs into a visit lie side by side too.
type square[T int64 | float64] struct {
	size     int
	from, to []T
}

func (s *square[T]) at(from, to int32) T { return s.from[int(from)*s.size+int(to)] }

// around returns the legs into a visit and out of it.
func (s *square[T]) around(visit int32) (in, out []T) {
	return s.to[int(visit)*s.size:][:s.size], s.from[int(visit)*s.size:][:s.size]
}

func newSquare[T int64 | float64](size int, meter *work.Meter, cell func(from, to int) T) *square[T] {
	const workPerCell = 8
	meter.Reserve(16 * int64(size*size))
	s := &square[T]{size, make([]T, size*size), make([]T, size*size)}
	for from := range size {
		meter.Charge(workPerCell * int64(size))
		for to := range size {
			value := cell(from, to)
			s.from[from*size+to], s.to[to*size+from] = value, value
		}
	}
	return s
}

func newFleet(problem *routing.Routes, meter *work.Meter) *fleet {
	f := &fleet{visits: problem.Visits, depot: int32(problem.Visits), ties: newTies(problem)}
	// The vehicle that may make the most visits speaks for all in matters of distance.
	usual := slices.MinFunc(problem.Vehicles, func(a, b routing.Vehicle) int { return barredCount(&a) - barredCount(&b) })
	least, flat := detours(usual.Cost, meter)
	worth := 0.0
	for visit, cost := range problem.Skip {
		if cost != routing.Forbidden {
			f.optional, worth = true, worth+math.Abs(float64(cost)-least[visit])/float64(f.visits)
		}
	}
	f.chasesPeak = flat && !f.optional && (slices.ContainsFunc(usual.Clocks, func(c routing.Clock) bool { return c.Peak }) ||
		slices.ContainsFunc(usual.Loads, func(l routing.Load) bool { return l.Peak }))
	prices := clockPrices(problem, &usual, flat, max(worth, 1), meter)
	f.addVehicles(problem, prices, meter)
	for _, cost := range problem.Skip {
		f.skip = append(f.skip, min(float64(cost), f.barrier))
	}
	legs := f.vehicles[slices.IndexFunc(f.vehicles, func(v vehicle) bool { return v.Cost == usual.Cost })].legs
	for visit := range least {
		f.floor = append(f.floor, min(least[visit], 0))
	}
	f.findNeighbours(legs, meter)
	if flat {
		f.unit = max(f.unit, worth/2)
	}
	return f
}

func barredCount(v *routing.Vehicle) (n int) {
	for _, barred := range v.Barred {
		if barred {
			n++
		}
	}
	return n
}

func (f *fleet) addVehicles(problem *routing.Routes, prices []float64, meter *work.Meter) {
	transits, falling := map[*routing.Matrix]*square[int64]{}, map[*routing.Matrix]bool{}
	dearest := 1.0
	for _, cost := range problem.Skip {
		if cost != routing.Forbidden {
			dearest = max(dearest, math.Abs(float64(cost)))
		}
	}
	var distinct []*square[float64]
	for i := range problem.Vehicles {
		v := vehicle{Vehicle: &problem.Vehicles[i], twin: i}
		f.loads, f.clocks = max(f.loads, len(v.Loads)), max(f.clocks, len(v.Clocks))
		for _, load := range v.Loads {
			v.capacities = append(v.capacities, load.Capacity)
		}
		for _, c := range v.Clocks {
			if transits[c.Transit] == nil {
				transits[c.Transit], falling[c.Transit] = newSquare(f.visits+1, meter, c.Transit.At), falls(c.Transit, v.Cost, meter)
			}
			v.clocks = append(v.clocks, clock{transits[c.Transit], c.Early, slices.Clone(c.Late), falling[c.Transit]})
		}
		for _, other := range f.vehicles {
			if other.Cost == v.Cost && slices.EqualFunc(other.clocks, v.clocks, func(a, b clock) bool { return a.transit == b.transit }) {
				if v.legs = other.legs; other.Kind == v.Kind && slices.Equal(other.Barred, v.Barred) {
					v.twin = other.twin
					break
				}
			}
		}
		if v.legs == nil {
			v.legs = newSquare(f.visits+1, meter, func(from, to int) float64 {
				if v.Cost.At(from, to) == routing.Forbidden {
					return math.Inf(1)
				}
				cost := float64(v.Cost.At(from, to))
				for k, c := range v.Clocks[:min(len(v.Clocks), len(prices))] {
					cost += prices[k] * float64(max(c.Transit.At(from, to), 0))
				}
				dearest = max(dearest, math.Abs(cost))
				return cost
			})
			distinct = append(distinct, v.legs)
		}
		f.vehicles = append(f.vehicles, v)
	}
	f.barrier = 16 * dearest * float64(f.visits)
	for _, legs := range distinct {
		for i := range legs.from {
			legs.from[i], legs.to[i] = min(legs.from[i], f.barrier), min(legs.to[i], f.barrier)
		}
	}
}
