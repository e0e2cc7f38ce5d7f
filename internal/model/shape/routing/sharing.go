package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// sharing says whether two tracks can both pass through a node.
type sharing uint8

const (
	absent sharing = iota
	excluded
	shared
)

// pass assumes a leg out of a node and one into it, as far as a track has such with nodes that are
// not used yet. It reports how many it has tried, and whether they were possible.
func pass(p *probe.Model, t track, node int, used *[]int) (legs int, ok bool) {
	const mostTries = 4
	for _, leg := range []func(other int) (int, int){func(other int) (int, int) { return node, other }, func(other int) (int, int) { return other, node }} {
		tries, done := 0, false
		for k := 1; k < t.nodes() && tries < mostTries && !done; k++ {
			other := (node + k) % t.nodes()
			if from, to := leg(other); t.has(from, to) && !slices.Contains(*used, other) {
				mark := p.Mark()
				if tries, done = tries+1, t.leg(from, to) && p.Near(); !done {
					p.Back(mark)
				} else {
					*used = append(*used, other)
				}
			}
		}
		if tries > 0 && !done {
			return legs + 1, false
		}
		legs += min(tries, 1)
	}
	return legs, true
}

func meeting(p *probe.Model, a, b track, node int) sharing {
	mark := p.Mark()
	defer p.Back(mark)
	var used []int
	if legs, ok := pass(p, a, node, &used); legs == 0 || !ok {
		return absent
	}
	switch legs, ok := pass(p, b, node, &used); {
	case legs == 0:
		return absent
	case !ok:
		return excluded
	}
	return shared
}

// fleetLanes makes each track a vehicle. A node is a visit if one track's passing it keeps another out.
func (r *reader) fleetLanes() {
	for node := range r.isDepot {
		users := slices.DeleteFunc(slices.Clone(r.tracks), func(t track) bool { return !leaves(t, node, nil) && !enters(t, node, nil) })
		r.isDepot[node] = len(users) == 0 || len(users) == 1 && !canSkip(r.p, users[0], node) ||
			len(users) > 1 && meeting(r.p, users[0], users[1], node) == shared
	}
	for i, t := range r.tracks {
		depots := slices.DeleteFunc(positions(t.nodes()), func(node int) bool { return !r.isDepot[node] })
		if bound := slices.DeleteFunc(slices.Clone(depots), func(node int) bool { return canSkip(r.p, t, node) }); len(bound) > 0 {
			depots = bound
		}
		starts, ends := r.startsAndEnds(t, depots)
		if len(starts) == 0 {
			r.lanes = nil
			return
		}
		r.addLane(t, starts[i%len(starts)], ends[i%len(ends)])
	}
}
