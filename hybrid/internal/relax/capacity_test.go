package relax

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// fleet is a circuit through copies of a depot, which come first, and customers.
type fleet struct {
	*sketch
	depots      int
	demands     []int64
	next, loads []flat.Var
}

// loadSpellings state how a customer's load relates to that of its successor.
var loadSpellings = map[string]func(f *fleet, i int){
	"what is still to deliver": func(f *fleet, i int) {
		onward := f.variable(0, 99)
		f.require(&flat.Element{List: f.loads, Index: f.next[i], Result: onward})
		f.require(&flat.Linear{Terms: times([]flat.Var{f.loads[i], onward}, 1, -1), Rel: flat.Eq, RHS: f.demands[i]})
	},
	"what has been collected, by an element": func(f *fleet, i int) {
		onward, demand := f.variable(0, 99), f.variable(0, 99)
		f.require(&flat.Element{List: append(slices.Repeat(f.constants(99), f.depots), f.loads[f.depots:]...), Index: f.next[i], Result: onward})
		f.require(&flat.Element{List: f.constants(f.demands...), Index: f.next[i], Result: demand})
		f.atMost(times([]flat.Var{f.loads[i], demand, onward}, 1, 1, -1), 0)
	},
	"what has been collected, arc by arc": func(f *fleet, i int) {
		for j := f.depots; j < len(f.next); j++ {
			if j != i {
				terms := times([]flat.Var{f.loads[i], f.loads[j]}, 1, -1)
				f.require(&flat.Linear{Terms: terms, Rel: flat.Le, RHS: -f.demands[j], If: f.next[i].Eq(int64(j))})
			}
		}
	},
}

// newFleet takes the costs of the arcs, and leaves the loads of neighbours unrelated.
func newFleet(depots int, demands []int64, capacity int64, cost func(from, to int) int64) *fleet {
	f := &fleet{sketch: newSketch(), depots: depots, demands: append(make([]int64, depots), demands...)}
	n := len(f.demands)
	costs := make([][]int64, n)
	for i, demand := range f.demands {
		for j := range n {
			costs[i] = append(costs[i], cost(i, j))
		}
		f.loads = append(f.loads, f.variable(demand, capacity*min(demand, 1)))
	}
	f.next = f.assign(costs, f.byElement)
	for i, v := range f.next {
		f.Domains[v] = f.Domains[v].Without(csp.Values(int64(i)))
	}
	f.require(&flat.Circuit{Next: f.next})
	return f
}

func TestCapacityCutsCountTheVehicles(t *testing.T) {
	for name, relate := range loadSpellings {
		// Five customers need three trips, and each way to or from the depot costs 10.
		f := newFleet(3, []int64{4, 4, 4, 4, 4}, 9, func(from, to int) int64 {
			if (from < 3) != (to < 3) {
				return 10
			}
			return 0
		})
		for i := f.depots; i < len(f.next); i++ {
			relate(f, i)
		}
		weaker, m := build(&f.Model, only(params.StructuralCuts), false), build(&f.Model, only(params.StructuralCuts, params.CapacityCuts), true)
		attach(weaker, 20)
		attach(m, 20)
		if before, after := weaker.Solver.Min(weaker.Cost), m.Solver.Min(m.Cost); before >= 60 || after != 60 {
			t.Errorf("%s: the bound rises from %d to %d, want from less to 60", name, before, after)
		}
	}
}

// tours calls visit with the successors of each circuit through n nodes.
func tours(n int, visit func(next []int64)) {
	next := slices.Repeat([]int64{-1}, n)
	var extend func(at, left int)
	extend = func(at, left int) {
		if next[at] = 0; left == 0 {
			visit(next)
		}
		for to := 1; to < n; to++ {
			if next[to] < 0 {
				next[at] = int64(to)
				extend(to, left-1)
			}
		}
		next[at] = -1
	}
	extend(0, n-1)
}

// Some models only look like vehicle routing: a customer's constraint is missing, or the
// range of its load is another.
func TestCapacityCutsKeepEveryTour(t *testing.T) {
	const depots, customers = 2, 4
	for name, relate := range loadSpellings {
		separated := 0
		for seed := range *seeds / 10 {
			random := rand.New(rand.NewPCG(seed, 6))
			demands := make([]int64, customers)
			for i := range demands {
				demands[i] = 1 + random.Int64N(5)
			}
			f := newFleet(depots, demands, 6+random.Int64N(5), func(from, to int) int64 { return random.Int64N(9) + 20*int64(max(depots-min(from, to), 0)) })
			f.Domains[f.loads[depots]] = csp.Range(random.Int64N(5), 5+random.Int64N(9))
			for i := depots; i < len(f.next); i++ {
				if random.IntN(10) > 0 {
					relate(f, i)
				}
			}
			plain, m := build(&f.Model, only(), false), build(&f.Model, only(params.StructuralCuts, params.CapacityCuts), true)
			r, _ := attach(m, 10)
			if r != nil && len(r.cutter.structural) > 1 {
				separated++
			}
			tours(len(f.next), func(next []int64) {
				const anyCost = 1000
				if admits(t, plain, nil, f.next, next, anyCost) && !admits(t, m, r, f.next, next, anyCost) {
					t.Fatalf("%s, seed %d: the tour %v is lost", name, seed, next)
				}
			})
		}
		if separated == 0 {
			t.Errorf("%s: no model had a load", name)
		}
	}
}
