package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// lane is where the model writes one vehicle's route.
type lane struct {
	p          *probe.Model
	track      track
	start, end int
	// most bounds its visits, unless it is 0, and needed says that it must make some.
	most   int
	needed bool
	// names are the labels that have one value all along a route, and values those of this one.
	names  []*label
	values []int64
	// clocks are the other labels.
	clocks []*label

	budgets  []probe.Budget
	barred   []bool
	interior *interior
}

// board assumes that the vehicle is named at a node, if the model names vehicles.
func (l *lane) board(node int) bool {
	for i, name := range l.names {
		if v := name.byNode[node]; v != none && !l.p.Assume(v, l.values[i]) {
			return false
		}
	}
	return true
}

// findLanes tells the depots from the visits, and gives each vehicle its depots.
func (r *reader) findLanes() {
	n := r.tracks[0].nodes()
	r.isDepot = make([]bool, n)
	labels := make([][]*label, len(r.tracks))
	for i, t := range r.tracks {
		labels[i] = r.labelsOf(t)
	}
	switch t := r.tracks[0].(type) {
	case *row:
		r.rowLanes(labels[0])
	default:
		if s, ok := t.(*successors); ok && !s.circuit && labels[0] == nil {
			// Nothing rules out short cycles, so this is an assignment.
			return
		}
		if len(r.tracks) > 1 {
			r.fleetLanes()
		} else if !r.hubLanes(t) {
			r.tourLanes(t, labels[0])
		}
	}
	r.visitAt = slices.Repeat([]int{-1}, n)
	for node, isDepot := range r.isDepot {
		if !isDepot {
			r.visitAt[node], r.nodes = len(r.nodes), append(r.nodes, node)
		}
	}
	for i, l := range r.lanes {
		for _, lab := range labels[slices.Index(r.tracks, l.track)] {
			if lab.constant && len(r.tracks) == 1 && len(r.lanes) > 1 {
				l.names, l.values = append(l.names, lab), append(l.values, r.nameOf(l, lab, i))
			} else if !lab.constant {
				l.clocks = append(l.clocks, lab)
			}
		}
	}
}

func (r *reader) addLane(t track, start, end int) *lane {
	for _, node := range []int{start, end} {
		if node != boundary {
			r.isDepot[node] = true
		}
	}
	r.lanes = append(r.lanes, &lane{p: r.p, track: t, start: start, end: end})
	return r.lanes[len(r.lanes)-1]
}

// nameOf returns the value that a vehicle's first or last leg gives a label. If they leave it open,
// the vehicles are numbered in their order.
func (r *reader) nameOf(l *lane, name *label, number int) int64 {
	lo, hi := int64(unbounded), int64(-unbounded)
	for _, node := range r.nodes {
		v := name.byNode[node]
		if v == none {
			continue
		}
		lo, hi = min(lo, r.p.Min(v)), max(hi, r.p.Max(v))
		for _, leg := range [][2]int{{l.start, node}, {node, l.end}} {
			var value int64
			if possible(r.p, func() bool {
				known := l.track.stand(leg[0]) && l.track.leg(leg[0], leg[1]) && r.p.Near() && r.p.Fixed(v)
				value = r.p.Min(v)
				return known
			}) {
				return value
			}
		}
	}
	return min(lo+int64(number), hi)
}

// resets returns the nodes at which all labels start anew. A label that does so at one depot only,
// as a position in the whole tour does, is heeded only if there is no other.
func resets(labels []*label, isNode func(node int) bool) (nodes []int) {
	const endsOfOneDepot = 2
	for _, lab := range labels {
		own := slices.DeleteFunc(positions(len(lab.passes)), func(node int) bool { return lab.passes[node] || !isNode(node) })
		common := slices.DeleteFunc(slices.Clone(own), func(node int) bool { return !slices.Contains(nodes, node) })
		switch {
		case len(common) > endsOfOneDepot, len(common) > 0 && len(common) == max(len(own), len(nodes))-1:
			nodes = common
		case len(own) > len(nodes):
			nodes = own
		}
	}
	return nodes
}

func (r *reader) rowLanes(labels []*label) {
	first := r.tracks[0].(*row)
	for node := range r.isDepot {
		r.isDepot[node] = !slices.ContainsFunc(r.tracks, func(t track) bool {
			return r.isPlain(t, node) && t.(*row).allows(t.(*row).sample, node)
		})
	}
	visits := slices.DeleteFunc(positions(first.nodes()), func(node int) bool { return r.isDepot[node] })
	switch spare := len(first.slots) - len(visits); {
	case len(r.tracks) == 1 && first.filler == boundary:
		if spare != 0 {
			return
		}
		start := boundary
		for _, end := range append(resets(labels, func(node int) bool { return !r.isDepot[node] }), boundary) {
			r.addLane(first, start, end)
			start = end
		}
	case len(r.tracks) == 1 && spare > 0 && slices.ContainsFunc(labels, func(l *label) bool { return !l.passes[first.filler] }) &&
		slices.ContainsFunc(visits, func(node int) bool {
			return possible(r.p, func() bool { return first.stand(first.filler) && first.leg(first.filler, node) })
		}):
		first.separates = true
		for range spare + 1 {
			r.addLane(first, first.filler, first.filler)
		}
	case !slices.ContainsFunc(r.tracks, func(t track) bool { return t.(*row).filler == boundary }):
		for _, t := range r.tracks {
			r.addLane(t, boundary, boundary).most = len(t.vars())
		}
	}
}

// leaves reports whether a track has a leg from a node to one that is not marked.
func leaves(t track, node int, marked []bool) bool {
	for other := range t.nodes() {
		if other != node && (marked == nil || !marked[other]) && t.has(node, other) {
			return true
		}
	}
	return false
}

// enters is leaves for the legs into a node.
func enters(t track, node int, marked []bool) bool {
	for other := range t.nodes() {
		if other != node && (marked == nil || !marked[other]) && t.has(other, node) {
			return true
		}
	}
	return false
}

// startsAndEnds sorts depots by whether visits may follow them. Where none is only an end, or the
// ends do not match the starts, each depot is both.
func (r *reader) startsAndEnds(t track, depots []int) (starts, ends []int) {
	for _, node := range depots {
		if leaves(t, node, r.isDepot) {
			starts = append(starts, node)
		} else if enters(t, node, r.isDepot) {
			ends = append(ends, node)
		}
	}
	if len(ends) != len(starts) {
		return starts, starts
	}
	return starts, ends
}

// tourLanes cuts one cycle at its depots. Without labels it has one, which is any node that is due.
func (r *reader) tourLanes(t track, labels []*label) {
	n := t.nodes()
	depots := resets(labels, func(int) bool { return true })
	// The end of one route often has the start of the next as its only successor. Then the other
	// nodes with a known label are visits, of which the model has fixed the time or the vehicle.
	var joined []int
	for node := range n {
		heads := slices.DeleteFunc(positions(n), func(to int) bool { return !t.has(node, to) })
		if r.p.Meter.Charge(workPerConstraint * int64(n)); len(heads) == 1 && (len(depots) == 0 || slices.Contains(depots, node) && slices.Contains(depots, heads[0])) {
			joined = append(joined, node, heads[0])
		}
	}
	switch slices.Sort(joined); {
	case len(depots) == 0 && len(joined) == 2, len(joined) > 0 && 2*len(joined) > len(depots) && len(depots) > 0:
		depots = slices.Compact(joined)
	case len(depots) == 0 || 3*len(depots) > 2*n:
		depots = []int{max(slices.IndexFunc(positions(n), func(node int) bool { return !canSkip(r.p, t, node) }), 0)}
	default:
		depots = withoutPinnedVisits(t, depots)
	}
	for _, node := range depots {
		r.isDepot[node] = true
	}
	starts, ends := r.startsAndEnds(t, depots)
	for i, start := range starts {
		if start == ends[i] {
			r.addLane(t, start, ends[(i+1)%len(ends)])
		} else {
			r.addLane(t, start, ends[i])
		}
	}
}

// withoutPinnedVisits drops the visits that can only be first on a route, or only last, as a
// tight window makes them. No label passes through those either. But a depot that no visit may
// precede follows an end of routes, whereas such a visit follows a depot that is both start and end.
func withoutPinnedVisits(t track, nodes []int) []int {
	marked := make([]bool, t.nodes())
	for _, node := range nodes {
		marked[node] = true
	}
	sure := slices.DeleteFunc(slices.Clone(nodes), func(node int) bool { return !enters(t, node, marked) || !leaves(t, node, marked) })
	return slices.DeleteFunc(nodes, func(node int) bool {
		return !slices.Contains(sure, node) && slices.ContainsFunc(sure, func(depot int) bool { return t.has(depot, node) }) &&
			slices.ContainsFunc(sure, func(depot int) bool { return t.has(node, depot) })
	})
}
