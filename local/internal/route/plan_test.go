package route

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// randomProblem has legs without a triangle inequality, windows, loads, optional visits and pairs.
func randomProblem(random *rand.Rand) *routing.Routes {
	const visits, vehicles, day = 20, 5, 300
	numbers := func(n int, below int64) (list []int64) {
		for range n {
			list = append(list, random.Int64N(below))
		}
		return list
	}
	legs := &routing.Matrix{Size: visits + 1, Cells: numbers((visits+1)*(visits+1), 40)}
	clock := routing.Clock{Transit: legs, Early: append(numbers(visits, day/2), 0), Late: slices.Repeat([]int64{day}, visits+1)}
	problem := &routing.Routes{Visits: visits, Skip: slices.Repeat([]int64{routing.Forbidden}, visits)}
	for visit := range visits {
		clock.Late[visit] = clock.Early[visit] + 50
	}
	copy(problem.Skip, numbers(visits/4, 30))
	for first := visits - 4; first < visits; first += 2 {
		problem.Ties = append(problem.Ties, routing.Tie{First: first, Second: first + 1, Together: true, Ordered: true})
		clock.Late[first+1] = day
	}
	demand := numbers(visits, 10)
	for v := range vehicles {
		problem.Vehicles = append(problem.Vehicles, routing.Vehicle{
			Cost: legs, Clocks: []routing.Clock{clock}, Loads: []routing.Load{{Demand: demand, Capacity: int64(20 + 3*v)}},
			Barred: make([]bool, visits), Most: visits, Kind: v,
		})
	}
	return problem
}

// drive returns the cost of some routes and whether they keep all rules, by following each.
func drive(problem *routing.Routes, routes [][]int32) (cost int64, feasible bool) {
	feasible = true
	for v, route := range routes {
		vehicle, from := problem.Vehicles[v], problem.Visits
		clock := vehicle.Clocks[0]
		var time, load int64
		for _, stop := range append(slices.Clone(route), int32(problem.Visits)) {
			cost, time = cost+vehicle.Cost.At(from, int(stop)), max(time+clock.Transit.At(from, int(stop)), clock.Early[stop])
			feasible, from = feasible && time <= clock.Late[stop], int(stop)
		}
		for _, visit := range route {
			load += vehicle.Loads[0].Demand[visit]
		}
		feasible = feasible && load <= vehicle.Loads[0].Capacity && !slices.ContainsFunc(problem.Ties, func(tie routing.Tie) bool {
			first, second := slices.Index(route, int32(tie.First)), slices.Index(route, int32(tie.Second))
			return first > second || first < 0 && second >= 0
		})
	}
	made := slices.Concat(routes...)
	for visit, skip := range problem.Skip {
		if !slices.Contains(made, int32(visit)) {
			cost, feasible = cost+skip, feasible && skip != routing.Forbidden
		}
	}
	return cost, feasible
}

func TestAPlanKnowsItsCostAndWhetherItIsFeasible(t *testing.T) {
	seen := map[bool]int{}
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		problem := randomProblem(random)
		p := newPlan(problem, new(work.Meter), random)
		for step := range 2000 {
			if step%10 == 0 {
				p.upset(p.unit)
			} else {
				p.step(p.unit)
			}
			cost, feasible := p.value()
			want, keepsAll := drive(problem, p.current())
			if seen[feasible]++; feasible != keepsAll || feasible && cost != float64(want) {
				t.Fatalf("seed %d, step %d: %v is taken to cost %v and be feasible: %t; want %d, %t", seed, step, p.current(), cost, feasible, want, keepsAll)
			}
		}
	}
	if min(seen[false], seen[true]) < 1000 {
		t.Errorf("the walk does not cross the limits: %v", seen)
	}
}

// The legs lack a triangle inequality, so some detours are negative.
func TestTheCheapestPlaceIsThatOfTryingEach(t *testing.T) {
	narrowed := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		problem := randomProblem(random)
		problem.Ties = nil
		p := newPlan(problem, new(work.Meter), random)
		visit, v := random.Int32N(int32(p.visits)), random.IntN(len(p.routes))
		p.remove(visit)
		p.mend()
		route, vehicle, weight := p.routes[v], &p.vehicles[v], p.weights[p.loads]
		var tried []float64
		const warp = 5
		first, last := vehicle.clocks[0].inTime(visit, route.readings[0], 0, len(route.legs), warp)
		narrowed += len(route.legs) - (last - first)
		for at := range route.legs {
			with := &trip{readings: make([][]reading, 1), loads: make([]int64, 1)}
			with.copyFrom(route)
			with.insert(vehicle, at, visit)
			if tried = append(tried, with.cost-route.cost+weight*float64(with.warp(0))); (at < first || at >= last) && with.warp(0) <= warp {
				t.Fatalf("seed %d: place %d has a warp of %d, and is not in %d..%d", seed, at, with.warp(0), first, last)
			}
		}
		costs := make([]float64, len(route.legs))
		in, out := vehicle.legs.around(visit)
		if at := priceDetours(costs, in, out, route.stops, route.legs); costs[at] != slices.Min(costs) {
			t.Fatalf("seed %d: took %d of the detours %v", seed, at, costs)
		}
		if at := vehicle.clocks[0].priceWarps(costs, visit, route.stops, route.readings[0], weight); tried[at] > slices.Min(tried)+1e-6 {
			t.Fatalf("seed %d: took %d of %v, priced as %v", seed, at, tried, costs)
		}
	}
	if narrowed == 0 {
		t.Error("no place was ruled out by its time")
	}
}
