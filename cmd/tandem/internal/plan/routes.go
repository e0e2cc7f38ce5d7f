package plan

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
)

// perLane is the number of visits at which a long list is broken, so that each keeps its label.
const perLane = 25

// trip is the route of a vehicle that makes some visits.
type trip struct {
	*routing.Vehicle
	problem *routing.Routes
	number  int
	visits  []int32
}

func (t *trip) name() string { return fmt.Sprint("route ", t.number) }

// mark returns the mark of the visit at a position.
func (t *trip) mark(at int) chart.Mark { return visitMark(t.problem, int(t.visits[at]), t.number) }

func visitMark(problem *routing.Routes, visit, group int) chart.Mark {
	name := strconv.FormatInt(problem.Number(visit), 10)
	return chart.Mark{Labels: []string{name}, Tip: "visit " + name, Group: group}
}

// leg returns the ends of the leg into a position. The one after the last is the depot.
func (t *trip) leg(at int) (from, to int) {
	from, to = t.problem.Visits, t.problem.Visits
	if at > 0 {
		from = int(t.visits[at-1])
	}
	if at < len(t.visits) {
		to = int(t.visits[at])
	}
	return from, to
}

// routes returns a panel for each clock and each load of each routing problem or, if it has
// neither, one for the costs of its legs.
func (r *reading) routes() (panels []chart.Panel) {
	for _, problem := range routing.Find(r.model, r.meter) {
		var routes [][]int32
		if r.sound(problem.Vars) {
			// Without the costs of skipping, Read also takes routes that miss a visit that is due.
			lenient := *problem
			lenient.Skip = nil
			routes = lenient.Read(r.values)
		}
		missed := missedBy(problem, routes)
		if !r.faulty && (routes == nil || slices.ContainsFunc(missed, func(m chart.Mark) bool { return m.Wrong })) {
			// A solution has proved the shape wrong, so its picture would be too.
			continue
		}
		var trips []trip
		clocks, loads := 0, 0
		for v, visits := range routes {
			if vehicle := &problem.Vehicles[v]; len(visits) > 0 {
				trips = append(trips, trip{vehicle, problem, v, visits})
				clocks, loads = max(clocks, len(vehicle.Clocks)), max(loads, len(vehicle.Loads))
			}
		}
		for clock := range clocks {
			panels = append(panels, r.alongClock(trips, clock))
		}
		for load := range loads {
			panels = append(panels, r.alongLoad(trips, load))
		}
		if trips != nil && clocks+loads == 0 {
			panels = append(panels, r.alongCost(trips))
		}
		if routes == nil {
			panels = append(panels, listOf("The values spell no routes through these visits", missed))
		} else if missed != nil {
			panels = append(panels, listOf("Visits on no route", missed))
		}
	}
	return panels
}

// alongClock puts each visit at the earliest reading that the legs and windows allow.
func (r *reading) alongClock(trips []trip, which int) chart.Panel {
	panel, readings, timelike := &chart.Routes{Heading: "Earliest time of each visit"}, chart.Span{}, true
	for _, t := range trips {
		if which >= len(t.Clocks) {
			continue
		}
		route, clock, now := chart.Route{Name: t.name()}, t.Clocks[which], int64(0)
		for at := range t.visits {
			from, to := t.leg(at)
			before := now
			now = max(now+clock.Transit.At(from, to), clock.Early[to])
			stop := chart.Stop{Mark: t.mark(at), At: float64(now), Window: chart.Span{From: float64(clock.Early[to]), To: float64(clock.Late[to])}}
			stop.Wrong = r.faulty && (now > clock.Late[to] || t.Cost.At(from, to) == routing.Forbidden)
			route.Stops, readings = append(route.Stops, stop), readings.With(stop.At)
			timelike = timelike && len(t.Clocks) == 1 && now >= before
		}
		panel.Routes = append(panel.Routes, route)
	}
	// Legs only push a clock up, so a quantity that they push down is held as its negation.
	negated := readings.To <= 0 && readings.From < 0
	if !timelike {
		panel.Heading = "Time or load at each visit"
	}
	for _, route := range panel.Routes {
		for i := range route.Stops {
			stop := &route.Stops[i]
			if negated {
				// Subtracting from 0 never gives -0, which would be printed so.
				stop.At, stop.Window = 0-stop.At, chart.Span{From: -stop.Window.To, To: -stop.Window.From}
			}
			stop.Tip += fmt.Sprintf(" at %.0f", stop.At)
		}
	}
	return panel
}

func (r *reading) alongLoad(trips []trip, which int) chart.Panel {
	panel := &chart.Lanes{Heading: "Load of each route, by visit"}
	for _, t := range trips {
		if which >= len(t.Loads) {
			continue
		}
		var items []item
		for at, visit := range t.visits {
			items = append(items, item{t.mark(at), t.Loads[which].Demand[visit]})
		}
		r.stack(panel, t.name(), items, new(float64(t.Loads[which].Capacity)))
	}
	return panel
}

// alongCost draws each leg as long as it costs, and labels it with the visit that it leads to.
func (r *reading) alongCost(trips []trip) chart.Panel {
	panel := &chart.Lanes{Heading: "Cost of the leg to each visit"}
	for _, t := range trips {
		var legs []item
		for at := range len(t.visits) + 1 {
			leg := item{Mark: chart.Mark{Labels: []string{"return"}, Group: t.number}}
			if at < len(t.visits) {
				leg.Mark = t.mark(at)
			}
			if leg.size = t.Cost.At(t.leg(at)); leg.size == routing.Forbidden {
				leg.size, leg.Wrong = 0, r.faulty
			}
			legs = append(legs, leg)
		}
		name := t.name()
		for part := range slices.Chunk(legs, perLane) {
			r.stack(panel, name, part, nil)
			name = "…"
		}
	}
	return panel
}

// missedBy returns the visits that no route from a depot makes. Those that are due are wrong.
func missedBy(problem *routing.Routes, routes [][]int32) (missed []chart.Mark) {
	made := make([]bool, problem.Visits)
	for _, visit := range slices.Concat(routes...) {
		made[visit] = true
	}
	for visit := range made {
		if !made[visit] {
			mark := visitMark(problem, visit, chart.Neutral)
			mark.Wrong = problem.Skip[visit] == routing.Forbidden
			missed = append(missed, mark)
		}
	}
	return missed
}

func listOf(heading string, marks []chart.Mark) chart.Panel {
	panel := &chart.Lanes{Heading: heading, Span: chart.Span{To: perLane}, NoAxis: true}
	for part := range slices.Chunk(marks, perLane) {
		var lane chart.Lane
		for i, mark := range part {
			lane.Bars = append(lane.Bars, chart.Bar{Mark: mark, Span: span(int64(i), 1)})
		}
		panel.Lanes = append(panel.Lanes, lane)
	}
	return panel
}
