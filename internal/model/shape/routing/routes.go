// Package routing finds the routes in a model: who is to be visited, by which vehicles, at what
// cost for each leg, and within which loads and times.
//
// Only the variables that hold the routes are found by their constraints. All else is learnt by
// assuming each leg in turn and watching what follows, so its spelling does not matter. The
// result is advice for a search: whatever it leaves out or gets wrong costs time, and no answer.
package routing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/probe"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Forbidden is the cost of a leg that may not be driven, or of leaving out a visit that is due.
const Forbidden = 1 << 62

// Routes is one routing problem. Visits count from 0. In a vehicle's matrices and windows, the
// number Visits stands for its depot: a leg from there starts its route, and a leg to there ends it.
type Routes struct {
	// Spelling says how the model writes the routes, and Vars in which variables.
	Spelling string
	Vars     []*csp.Var
	// Followers are the other variables that the routes decide or narrow, such as loads and times.
	Followers []*csp.Var
	Visits    int
	Vehicles  []Vehicle
	// Skip holds the cost of leaving out each visit.
	Skip []int64
	Ties []Tie

	probe      *probe.Model
	completion *probe.Completion
	tracks     []track
	lanes      []*lane
	// nodes holds the node of each visit on the tracks, and visitAt the visit of each node, or -1.
	nodes, visitAt []int
}

// Vehicle drives one route, which may be empty.
type Vehicle struct {
	// Cost is shared by the vehicles that have the same. From the depot to itself it is that of
	// staying at home.
	Cost   *Matrix
	Loads  []Load
	Clocks []Clock
	// Barred marks the visits that it may not make, and Most bounds the number that it makes.
	Barred []bool
	Most   int
	// Kind is the first vehicle that differs from this one at most by what it may not do.
	Kind int
}

// Matrix holds a number for each leg.
type Matrix struct {
	Size  int
	Cells []int64
}

// At returns the number for one leg.
func (m *Matrix) At(from, to int) int64 { return m.Cells[from*m.Size+to] }

// Row returns the numbers for the legs from one place.
func (m *Matrix) Row(from int) []int64 { return m.Cells[from*m.Size:][:m.Size] }

// Load limits the total demand of a route's visits. No demand is negative.
type Load struct {
	Demand   []int64
	Capacity int64
	// Peak says that the objective is about the greatest total of any route.
	Peak bool
}

// Clock is a quantity that starts at 0 and rises by Transit along each leg, such as a time, or a
// load with pickups and deliveries. At each stop it waits for Early, and may not be past Late.
type Clock struct {
	Transit     *Matrix
	Early, Late []int64
	// Price is the objective's coefficient for a reading of the clock, or 0. Peak says that the
	// objective is about the latest return of any vehicle.
	Price int64
	Peak  bool
}

// Tie is a rule about two visits.
type Tie struct {
	First, Second int
	// Together wants them on one route, or both left out. Apart forbids them on one route.
	// Ordered wants First before Second, if they are on one route.
	Together, Apart, Ordered bool
}

// Write stores the values of the variables that hold a route for each vehicle, and of those that
// follow from them, such as loads and times. Where the routes leave a choice, it makes it only for
// the wanted variables. It reports whether it has seen no constraint fail. It must be called
// within the [work.Run] of the meter.
func (r *Routes) Write(routes [][]int32, wanted []bool, values []int64, meter *work.Meter) bool {
	r.probe.Meter = meter
	mark := r.probe.Mark()
	defer r.probe.Back(mark)
	allowed := r.assume(routes)
	return r.completion.Complete(mark, wanted, values) && allowed
}

func (r *Routes) assume(routes [][]int32) bool {
	allowed := true
	for _, t := range r.tracks {
		var paths [][]int
		for v, l := range r.lanes {
			if l.track != t {
				continue
			}
			path := append(make([]int, 0, len(routes[v])+2), l.start)
			for _, visit := range routes[v] {
				path = append(path, r.nodes[visit])
				allowed = l.board(r.nodes[visit]) && allowed
			}
			paths = append(paths, append(path, l.end))
		}
		allowed = t.write(paths) && allowed
	}
	return allowed
}

// Read returns the route of each vehicle in a solution, or nil if it does not fit the problem.
func (r *Routes) Read(values []int64) [][]int32 {
	routes, made := make([][]int32, len(r.lanes)), make([]bool, r.Visits)
	for _, t := range r.tracks {
		for _, path := range t.read(values, func(node int) bool { return r.visitAt[node] >= 0 }) {
			v := 0
			for v < len(routes) && (r.lanes[v].track != t || r.lanes[v].start != path[0] || routes[v] != nil) {
				v++
			}
			for _, node := range path[1:] {
				visit := r.visitAt[node]
				if v == len(routes) || made[visit] || r.Vehicles[v].Barred[visit] || len(routes[v]) == r.Vehicles[v].Most {
					return nil
				}
				routes[v], made[visit] = append(routes[v], int32(visit)), true
			}
		}
	}
	for visit, cost := range r.Skip {
		if cost == Forbidden && !made[visit] {
			return nil
		}
	}
	return routes
}

// String describes the problem in one line.
func (r *Routes) String() string {
	kinds, loads, clocks, optional := 0, 0, 0, 0
	for v, vehicle := range r.Vehicles {
		if vehicle.Kind == v {
			kinds++
		}
		loads, clocks = max(loads, len(vehicle.Loads)), max(clocks, len(vehicle.Clocks))
	}
	for _, cost := range r.Skip {
		if cost != Forbidden {
			optional++
		}
	}
	parts := []string{counted(r.Visits, "visit", "visits"), counted(len(r.Vehicles), "vehicle", "vehicles")}
	if kinds > 1 {
		parts[1] += fmt.Sprintf(" of %d kinds", kinds)
	}
	parts = append(parts, counted(loads, "load", "loads"), counted(clocks, "clock", "clocks"),
		counted(optional, "optional visit", "optional visits"), counted(len(r.Ties), "tied pair", "tied pairs"))
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return fmt.Sprintf("routes by %s, from %s on: %s", r.Spelling, r.Vars[0].Name, strings.Join(parts, ", "))
}

func counted(n int, one, many string) string {
	switch n {
	case 0:
		return ""
	case 1:
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
