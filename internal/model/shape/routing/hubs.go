package routing

import "slices"

// hubLanes looks for depots that several routes may leave or reach, and reports whether there are any.
func (r *reader) hubLanes(t track) bool {
	if s, ok := t.(*successors); ok && !slices.Contains(s.next, nil) {
		return false
	}
	var hubs []int
	for node := range r.isDepot {
		if s, ok := t.(*successors); ok && s.next[node] == nil || !ok && meeting(r.p, t, t, node) == shared {
			hubs, r.isDepot[node] = append(hubs, node), true
		}
	}
	if 2*len(hubs) > t.nodes() {
		return true
	}
	starts, ends := r.startsAndEnds(t, hubs)
	for i, start := range starts {
		// The limit on the fleet may be on the legs from the depot, or on those to it.
		fewest, most := r.degree(t, func(node int) (int, int) { return node, ends[i] })
		if _, isArcs := t.(*arcs); isArcs {
			lo, hi := r.degree(t, func(node int) (int, int) { return start, node })
			fewest, most = max(fewest, lo), min(most, hi)
		}
		for v := range most {
			r.addLane(t, start, ends[i]).needed = v < fewest
		}
	}
	return len(hubs) > 0
}

// degree returns how few and how many of some legs, one for each visit, may be driven.
func (r *reader) degree(t track, legOf func(node int) (from, to int)) (fewest, most int) {
	accepted := func(assume func(from, to int) bool) (yes, no int) {
		start := r.p.Mark()
		defer r.p.Back(start)
		for node, isDepot := range r.isDepot {
			from, to := legOf(node)
			if mark := r.p.Mark(); isDepot || !t.has(from, to) {
				continue
			} else if assume(from, to) && r.p.Near() {
				yes++
			} else {
				r.p.Back(mark)
				no++
			}
		}
		return yes, no
	}
	most, _ = accepted(t.leg)
	_, fewest = accepted(t.shun)
	return fewest, most
}
