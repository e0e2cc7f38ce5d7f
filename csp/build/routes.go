package build

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Subcircuit declares the successor of each of n nodes, which count from 0. A node
// that is its own successor is left out. The others, at least two, form one cycle.
func (m *Model) Subcircuit(name string, n int) (next []Expr) {
	next = m.Array(name, n, 0, n-1)
	m.CSP.Add(&csp.Circuit{List: list(next)})
	return next
}

// Circuit declares the successor of each of n nodes, which count from 0, on one
// cycle through them all.
func (m *Model) Circuit(name string, n int) (next []Expr) {
	if n < 2 {
		return m.Array(name, n, 0, 0)
	}
	next = m.Subcircuit(name, n)
	for node, successor := range next {
		v := successor.variable()
		v.Domain = v.Domain.Without(csp.Values(int64(node)))
	}
	return next
}

// Routes are the trips of vehicles that are all alike. Places count from 0, which is
// the depot, where each trip starts and ends. Every other place is visited once. The
// methods take data by place, and panic if it has another size.
type Routes struct {
	// Next is one circuit that strings the trips together. Its first nodes are the
	// places. The rest are the depot again, once for each vehicle but the first.
	Next []Expr

	model  *Model
	places int
}

// Routes declares trips for up to that many vehicles. The depot counts as a place.
func (m *Model) Routes(name string, places, vehicles int) *Routes {
	if places < 1 || vehicles < 1 {
		panic("build.Model.Routes: routes need a depot and a vehicle")
	}
	return &Routes{Next: m.Circuit(name, places+vehicles-1), model: m, places: places}
}

// Cost returns the sum of costs[from][to] over the legs of all trips. A vehicle that
// stays at the depot costs nothing.
func (r *Routes) Cost(costs [][]int) Expr { return Sum(r.legs(costs)...) }

// Loads keeps each trip within a capacity, and returns what a vehicle still carries
// when it reaches each place. It comes back empty, and the depot's demand is ignored.
func (r *Routes) Loads(name string, demands []int, capacity int) []Expr {
	r.requireOnePerPlace("demands", len(demands))
	loads := slices.Concat([]Expr{Of(0)}, r.model.perStop(name, r.places, func(int) (int, int) { return 0, capacity }))
	atNodes := byNode(r, loads)
	for place := 1; place < r.places; place++ {
		r.model.Require(Eq(loads[place], Add(At(r.model, atNodes, r.Next[place]), demands[place])))
	}
	return loads
}

// Times returns when each place is visited, which is from its earliest to its latest
// time. Going on takes travel[from][to], which includes any service at from, and a
// vehicle may wait. Trips leave at the depot's earliest time, and are back by its latest.
func (r *Routes) Times(name string, travel [][]int, earliest, latest []int) []Expr {
	r.requireOnePerPlace("earliest times", len(earliest))
	r.requireOnePerPlace("latest times", len(latest))
	visits := r.model.perStop(name, r.places, func(place int) (int, int) { return earliest[place], latest[place] })
	departures := slices.Concat([]Expr{Of(earliest[0])}, visits)
	arrivals := byNode(r, slices.Concat([]Expr{Of(latest[0])}, visits))
	for node, leg := range r.legs(travel) {
		r.model.Require(Le(Add(departures[r.place(node)], leg), At(r.model, arrivals, r.Next[node])))
	}
	return departures
}

// In returns the places on each trip of a solution, in order and without the depot.
// Vehicles that stay at the depot are left out. It panics where [Expr.In] does.
func (r *Routes) In(solution []int64) (trips [][]int) {
	var trip []int
	node := 0
	for range r.Next {
		if node = int(r.Next[node].In(solution)); r.place(node) != 0 {
			trip = append(trip, node)
		} else if trip != nil {
			trips, trip = append(trips, trip), nil
		}
	}
	return trips
}

func (r *Routes) place(node int) int {
	if node >= r.places {
		return 0
	}
	return node
}

// byNode repeats the depot's item for each of its further nodes.
func byNode[T any](r *Routes, byPlace []T) []T {
	return slices.Concat(byPlace, slices.Repeat(byPlace[:1], len(r.Next)-r.places))
}

// legs returns for each node the matrix's entry on the way to its successor.
func (r *Routes) legs(matrix [][]int) []Expr {
	r.requireOnePerPlace("rows", len(matrix))
	legs := make([]Expr, len(r.Next))
	for node, next := range r.Next {
		from := r.place(node)
		r.requireOnePerPlace("columns", len(matrix[from]))
		row := slices.Clone(matrix[from])
		row[from] = 0
		legs[node] = At(r.model, byNode(r, row), next)
	}
	return legs
}

// perStop declares a variable for each place but the depot.
func (m *Model) perStop(name string, places int, window func(place int) (least, most int)) (stops []Expr) {
	for place := 1; place < places; place++ {
		least, most := window(place)
		stops = append(stops, m.Int(fmt.Sprintf("%s_%d", name, place), least, most))
	}
	return stops
}

func (r *Routes) requireOnePerPlace(what string, count int) {
	if count != r.places {
		panic(fmt.Sprintf("build.Routes: there are %d %s for %d places", count, what, r.places))
	}
}
