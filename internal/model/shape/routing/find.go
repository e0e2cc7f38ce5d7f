package routing

import (
	"errors"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/probe"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// Below fewestVisits any search will do, and above mostNodes a matrix of legs takes gigabytes.
	fewestVisits, mostNodes = 5, 10_000
	// The work of reading is bounded by leastWork, about a second, plus workPerLeg for each leg
	// of each candidate: a few times what the wordiest spellings take.
	leastWork, workPerLeg = 1_000_000_000, 20_000
)

var errTooMuchWork = errors.New("reading the routes takes too much work")

// Find returns the routing problems of a valid model. It must be called within [work.Run].
func Find(m *csp.Model, meter *work.Meter) []*Routes {
	outline := outlineOf(m, meter)
	if len(outline.candidates) == 0 {
		return nil
	}
	budget := int64(leastWork)
	var distinct []*csp.Var
	for _, c := range outline.candidates {
		for _, t := range c {
			if _, isArcs := t.(*arcs); !isArcs {
				distinct = append(distinct, t.vars()...)
			}
		}
		budget += workPerLeg * int64(c[0].nodes()*c[0].nodes())
	}
	limited := meter.Within(budget, errTooMuchWork)
	var found []*Routes
	err := work.Run(func() error {
		if p := probe.New(m, outline.remaining(), distinct, limited); p != nil {
			readCandidates(p, outline.candidates, func(r *Routes) { found = append(found, r) })
		}
		return nil
	})
	if limited.Flush(); err != nil && !errors.Is(err, errTooMuchWork) {
		work.Abort(err)
	}
	return found
}

func readCandidates(p *probe.Model, candidates [][]track, found func(*Routes)) {
	start := p.Mark()
	defer p.Back(start)
	// A list that follows from earlier routes, as predecessors do from successors, is no new one.
	claimed := make([]bool, p.Len())
	// Lists of one size are mostly of one kind, such as the rows of a timetable.
	const mostFailures = 2
	failures := map[int]int{}
	for _, tracks := range candidates {
		for _, t := range tracks {
			t.attach(p)
		}
		for size := len(tracks[0].vars()); len(tracks) > 0 && failures[size] < mostFailures; {
			var fleet []track
			fleet, tracks = splitFleet(p, tracks)
			vars := probeVars(p, fleet)
			if 2*count(vars, func(v probe.Var) bool { return claimed[v] }) > len(vars) {
				continue
			}
			p.Decide(vars, true)
			r := newReader(p, fleet).read()
			if p.Back(start); r == nil {
				p.Decide(vars, false)
				failures[size]++
				continue
			}
			r.assume(r.dealt())
			p.Far()
			r.findFollowers(start)
			p.EachChanged(start, func(v probe.Var) { claimed[v] = claimed[v] || p.Fixed(v) })
			p.Back(start)
			found(r)
		}
	}
}

func (r *Routes) findFollowers(since probe.Mark) {
	listed := make([]bool, r.probe.Len())
	for _, v := range r.Vars {
		listed[r.probe.Of(v)] = true
	}
	r.probe.EachChanged(since, func(v probe.Var) {
		if declared := r.probe.Declared(v); declared != nil && !listed[v] {
			listed[v], r.Followers = true, append(r.Followers, declared)
		}
	})
}

// dealt returns routes that make all visits, with no regard to their cost.
func (r *Routes) dealt() [][]int32 {
	routes := make([][]int32, len(r.Vehicles))
	for visit := range r.Visits {
		if v := visit % len(routes); len(routes[v]) < r.Vehicles[v].Most {
			routes[v] = append(routes[v], int32(visit))
		}
	}
	return routes
}

func probeVars(p *probe.Model, tracks []track) (vars []probe.Var) {
	for _, t := range tracks {
		for _, v := range t.vars() {
			vars = append(vars, p.Of(v))
		}
	}
	return vars
}

// splitFleet returns the tracks that share their visits with the first, and the others. Rows come
// as a fleet. Circuits or matrices of one size may be a vehicle each, or problems of their own.
func splitFleet(p *probe.Model, tracks []track) (fleet, others []track) {
	if _, isRow := tracks[0].(*row); isRow || len(tracks) == 1 {
		return tracks, nil
	}
	vars := probeVars(p, tracks)
	p.Decide(vars, true)
	defer p.Decide(vars, false)
	fleet = tracks[:1:1]
	for _, t := range tracks[1:] {
		const samples = 8
		exclusive := 0
		for i := range samples {
			// Predecessors exclude other legs of their successors too, but cannot leave out what those pass.
			if node := i * t.nodes() / samples; meeting(p, fleet[0], t, node) == excluded && possible(p, func() bool {
				_, passed := pass(p, fleet[0], node, new([]int))
				return passed && t.skip(node)
			}) {
				exclusive++
			}
		}
		if exclusive > samples/4 {
			fleet = append(fleet, t)
		} else {
			others = append(others, t)
		}
	}
	return fleet, others
}

// possible reports whether some assumptions lead to no contradiction nearby, and takes them back.
func possible(p *probe.Model, assume func() bool) bool {
	mark := p.Mark()
	defer p.Back(mark)
	return assume() && p.Near()
}

func canSkip(p *probe.Model, t track, node int) bool {
	return possible(p, func() bool { return t.skip(node) })
}

func positions(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

func count[T any](list []T, accepts func(T) bool) (n int) {
	for _, item := range list {
		if accepts(item) {
			n++
		}
	}
	return n
}
