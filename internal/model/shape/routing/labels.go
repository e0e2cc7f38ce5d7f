package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// A model counts loads and times with labels: a variable at each stop, which a leg ties to the one
// before it.
//
//	succ[i] = j  implies  time[j] >= time[i] + 17
//
// However that is spelled, assuming the leg leaves a chain of differences from time[i] to time[j].
// All variables that such chains join make one label.

const (
	// surveyed is the number of legs into and out of each node on which labels are looked for, and
	// mostSurveyed that for a node at which one was missed.
	surveyed, mostSurveyed = 6, 100
	// none is no variable, since variable 0 is a constant.
	none probe.Var = 0
	// nobody is the owner of a variable that belongs to no one node.
	nobody = -2
)

// label is one quantity that is carried along a track.
type label struct {
	// Each node has a variable, or else each slot of a row has. Some may be none.
	byNode, bySlot []probe.Var
	members        []probe.Var
	// passes marks the nodes that the quantity is carried through. At the others it starts anew.
	passes []bool
	// rises says of the label, and of its negative, whether a leg pushes it.
	rises [2]bool
	// constant says that it is the same all along a route, and so names a vehicle.
	constant bool
}

// at returns the variables at the two ends of a leg.
func (l *label) at(t track, from, to int) (tail, head probe.Var) {
	if r, ok := t.(*row); ok && l.bySlot != nil {
		return l.bySlot[r.sample], l.bySlot[min(r.sample+1, len(r.slots)-1)]
	}
	if from != boundary {
		tail = l.byNode[from]
	}
	if to != boundary {
		head = l.byNode[to]
	}
	return tail, head
}

// sighting is what the legs in whose differences a variable occurs have in common.
type sighting struct {
	ends           [2]int
	asTail, asHead bool
}

// survey finds the labels of one track.
type survey struct {
	*reader
	track     track
	legs      [][2]int
	sightings map[probe.Var]*sighting
	// seen lists the variables of leaders, a forest in which each tree is one label.
	seen    []probe.Var
	leaders map[probe.Var]probe.Var
	// richest is the possible leg that leaves the most differences.
	richest [2]int
}

func (r *reader) labelsOf(t track) []*label {
	labels := r.survey(t, sampleLegs(t, nil))
	// Where windows are tight, all sampled legs of a node may be impossible, or too loose to matter.
	missed := func(node int) bool {
		return slices.ContainsFunc(labels, func(l *label) bool { return l.byNode != nil && !l.passes[node] })
	}
	if count(positions(t.nodes()), missed) > 1 {
		labels = r.survey(t, sampleLegs(t, missed))
	}
	return labels
}

func (r *reader) survey(t track, legs [][2]int) []*label {
	s := &survey{reader: r, track: t, legs: legs, sightings: map[probe.Var]*sighting{}, leaders: map[probe.Var]probe.Var{}}
	most := 0
	s.eachLeg(func(from, to int, possible bool) {
		s.joinActive(func(v probe.Var) { s.sight(v, from, to) })
		if active := len(r.p.Active()); possible && active > most && r.isPlain(t, from) && r.isPlain(t, to) {
			most, s.richest = active, [2]int{from, to}
		}
	})
	var arrivals [][]probe.Var
	if row, ok := t.(*row); ok && most > 0 {
		arrivals = s.walkSlots(row)
	}
	var labels []*label
	for _, members := range s.components() {
		if l := s.labelOf(members, arrivals); l != nil {
			labels = append(labels, l)
		}
	}
	if labels != nil {
		s.trace(labels)
	}
	return slices.DeleteFunc(labels, func(l *label) bool { return !l.rises[0] && !l.rises[1] })
}

// isPlain reports whether a node is not known to be a depot.
func (*reader) isPlain(t track, node int) bool {
	row, isRow := t.(*row)
	return !isRow || row.once[node] && !slices.Contains(row.taken, node)
}

// sampleLegs returns a few legs into and out of each node, spread over the others, and more of the
// nodes that thorough accepts, if it is not nil.
func sampleLegs(t track, thorough func(node int) bool) (legs [][2]int) {
	n := t.nodes()
	for node := range n {
		parts := surveyed
		if thorough != nil && thorough(node) {
			parts = min(n-1, mostSurveyed)
		}
		for part := range parts {
			for _, leg := range []func(other int) [2]int{
				func(other int) [2]int { return [2]int{node, (node + other) % n} },
				func(other int) [2]int { return [2]int{(node + n - other) % n, node} },
			} {
				for other := 1 + part*(n-1)/parts; other <= (part+1)*(n-1)/parts; other++ {
					if l := leg(other); t.has(l[0], l[1]) {
						legs = append(legs, l)
						break
					}
				}
			}
		}
	}
	slices.SortFunc(legs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(legs)
}

func (s *survey) eachLeg(visit func(from, to int, possible bool)) {
	for _, leg := range s.legs {
		mark := s.p.Mark()
		if s.track.stand(leg[0]) && s.track.leg(leg[0], leg[1]) {
			visit(leg[0], leg[1], s.p.Near())
		}
		s.p.Back(mark)
	}
}

func (s *survey) leader(v probe.Var) probe.Var {
	const workPerLookUp = 100
	s.p.Meter.Charge(workPerLookUp)
	if s.leaders[v] == none {
		s.leaders[v] = v
		s.seen = append(s.seen, v)
	}
	for s.leaders[v] != v {
		s.leaders[v] = s.leaders[s.leaders[v]]
		v = s.leaders[v]
	}
	return v
}

func (s *survey) join(x, y probe.Var) {
	x, y = s.leader(x), s.leader(y)
	s.leaders[max(x, y)] = min(x, y)
}

func (s *survey) joinActive(visit func(probe.Var)) {
	for _, d := range s.p.Active() {
		s.join(d.A.Var(), d.B.Var())
		visit(d.A.Var())
		visit(d.B.Var())
	}
}

func (s *survey) sight(v probe.Var, from, to int) {
	if s.sightings[v] == nil {
		s.sightings[v] = &sighting{ends: [2]int{from, to}}
	}
	seen := s.sightings[v]
	for i, end := range seen.ends {
		if end != from && end != to {
			seen.ends[i] = nobody
		}
	}
	if owner := seen.owner(); owner != nobody {
		seen.asTail, seen.asHead = seen.asTail || owner == from || owner == seen.ends[0], seen.asHead || owner == to || owner == seen.ends[1]
	}
}

func (s *sighting) owner() int {
	if s == nil || s.ends[0] != nobody && s.ends[1] != nobody {
		return nobody
	}
	return max(s.ends[0], s.ends[1])
}

// components returns the variables of each label, in the order of the model.
func (s *survey) components() (components [][]probe.Var) {
	for i := 0; i < len(s.seen); i++ {
		v := s.seen[i]
		for _, step := range slices.Concat(s.p.Static(probe.Plus(v)), s.p.Static(probe.Minus(v))) {
			s.join(v, step.To.Var())
		}
	}
	slices.Sort(s.seen)
	position := map[probe.Var]int{}
	for _, v := range s.seen {
		if s.leader(v) == v {
			position[v], components = len(components), append(components, nil)
		}
		at := position[s.leader(v)]
		components[at] = append(components[at], v)
	}
	return components
}

// labelOf picks a variable for each node among the members, or for each slot among its arrivals.
func (s *survey) labelOf(members []probe.Var, arrivals [][]probe.Var) *label {
	n := s.track.nodes()
	l := &label{members: members, byNode: make([]probe.Var, n), passes: make([]bool, n)}
	// A variable at which legs only arrive will do if no other leads on.
	leadsOn := func(v probe.Var) bool {
		return v != none && (s.sightings[v].asTail || s.p.Static(probe.Plus(v)) != nil || s.p.Static(probe.Minus(v)) != nil)
	}
	for _, v := range members {
		if owner := s.sightings[v].owner(); owner != nobody {
			s.owners[v] = int32(owner)
			if known := l.byNode[owner]; known == none || s.sightings[v].asHead && (!leadsOn(known) || !s.sightings[known].asHead) {
				l.byNode[owner] = v
			}
		}
	}
	if 3*count(l.byNode, func(v probe.Var) bool { return v != none }) > n {
		return l
	}
	if arrivals != nil && s.pickSlots(l, arrivals) {
		return l
	}
	return nil
}

// trace sees through which nodes, and in which directions, each label is carried.
func (s *survey) trace(labels []*label) {
	type chain struct {
		from, to int
		pushes   [2]push
	}
	chains := make([][]chain, len(labels))
	s.eachLeg(func(from, to int, _ bool) {
		for i, l := range labels {
			tail, head := l.at(s.track, from, to)
			if pushes := s.pushes(tail, head, from, to); pushes[0].transit != unknown || pushes[1].transit != unknown {
				chains[i] = append(chains[i], chain{from, to, pushes})
			}
		}
	})
	for i, l := range labels {
		entered := make([]bool, len(l.passes))
		for _, c := range chains[i] {
			entered[c.to] = true
		}
		for _, c := range chains[i] {
			l.passes[c.from] = entered[c.from]
		}
		inner := slices.DeleteFunc(chains[i], func(c chain) bool { return !l.passes[c.from] || !l.passes[c.to] })
		for sign := range l.rises {
			// A few chains come from rules about pairs of visits, and not from the legs.
			l.rises[sign] = 4*count(inner, func(c chain) bool { return c.pushes[sign].transit != unknown }) > len(inner)
		}
		l.constant = l.byNode != nil && !slices.ContainsFunc(inner, func(c chain) bool { return c.pushes[0].transit != 0 || c.pushes[1].transit != 0 })
	}
}
