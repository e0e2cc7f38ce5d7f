package move

const (
	// usualWalk bounds the nodes that a circuit move walks along, but for one move in longWalkOdds.
	usualWalk    = 40
	longWalkOdds = 16
	// One move in this many may add an arc that a domain forbids.
	forbiddenOdds = 16
)

// route is a view of one circuit, with nodes that count from 0.
type route struct {
	*Mover
	successors, before []int32
	start              int64
}

func (r route) next(node int32) int32 { return int32(r.Value(r.successors[node]) - r.start) }

func (r route) allows(from, to int32) bool {
	r.Meter.Add(8)
	return r.Inputs[r.successors[from]].Domain.Contains(r.start + int64(to))
}

// join plans arcs along a path of nodes.
func (r route) join(path ...int32) {
	for i, to := range path[1:] {
		r.plan = append(r.plan, Step{r.successors[path[i]], r.start + int64(to)})
	}
}

// link gives a node a new successor, and changes what else it must to leave one
// cycle. A node that is its own successor is left out of that cycle.
func (m *Mover) link(circuit, from int32, value int64) bool {
	c := m.Circuits[circuit]
	if m.rerouted || value < c.Start || value-c.Start >= int64(len(c.Successors)) {
		return false
	}
	r, to := route{m, c.Successors, m.before[circuit], c.Start}, int32(value-c.Start)
	m.plan = m.plan[:0]
	switch fromOut, toOut := r.next(from) == from, r.next(to) == to; {
	case from == to:
		r.leaveOut(from)
	case fromOut && toOut:
	case fromOut:
		r.takeIn(from, r.before[r.before[to]], r.before[to], to, true)
	case toOut:
		r.takeIn(to, from, r.next(from), r.next(r.next(from)), false)
	default:
		r.reorder(from, to)
	}
	forbidden := 0
	for _, step := range m.plan {
		d := m.Inputs[step.Input].Domain
		if !d.Contains(step.Value) {
			forbidden++
		}
		if !d.Contains(m.Value(step.Input)) {
			forbidden--
		}
	}
	if len(m.plan) == 0 || forbidden > 0 && m.Random.IntN(forbiddenOdds) > 0 {
		return false
	}
	m.Replay(m.plan)
	m.rerouted = true
	return true
}

func (r route) leaveOut(node int32) {
	if r.before[node] != r.next(node) {
		r.join(r.before[node], r.next(node))
		r.join(node, node)
	}
}

// takeIn puts a node beside the middle one of three in a row, or in its place.
func (r route) takeIn(node, first, middle, last int32, afterMiddle bool) {
	switch {
	case r.Random.IntN(2) == 0 && r.allows(middle, middle):
		r.join(first, node, last)
		r.join(middle, middle)
	case afterMiddle:
		r.join(middle, node, last)
	default:
		r.join(first, node, middle)
	}
}

func (r route) reorder(from, to int32) {
	limit := usualWalk
	if r.Random.IntN(longWalkOdds) == 0 {
		limit = len(r.successors)
	}
	after := r.next(from)
	switch kind := r.Random.IntN(5); {
	case kind == 0 && r.next(after) != to && r.next(to) != after:
		// The two nodes change places.
		if r.next(to) != from {
			r.join(from, to, r.next(after))
			r.join(r.before[to], after, r.next(to))
		}
	case kind == 1:
		r.reverse(from, to, limit)
	case kind == 2:
		r.pushSegment(from, to, limit)
	default:
		r.pullSegment(from, to, limit)
	}
}

// reverse is 2-opt: from, a, b, to, c becomes from, to, b, a, c.
func (r route) reverse(from, to int32, limit int) {
	after := r.next(from)
	r.join(from, to)
	for node := to; node != after; node = r.before[node] {
		r.Meter.Add(8)
		if limit--; limit == 0 {
			r.plan = r.plan[:0]
			return
		}
		r.join(node, r.before[node])
	}
	r.join(after, r.next(to))
}

// shortestSegment draws the length from which a segment may end.
func (r route) shortestSegment(limit int) int {
	if r.Random.IntN(2) == 0 {
		return 1
	}
	return 1 + r.Random.IntN(1+r.Random.IntN(limit))
}

// pullSegment is or-opt: a segment that starts at to moves behind from. It grows
// until the domains allow its new arcs.
func (r route) pullSegment(from, to int32, limit int) {
	after, last, shortest := r.next(from), to, r.shortestSegment(limit)
	for length := 1; length < limit && r.next(last) != from; length++ {
		r.Meter.Add(6)
		if length >= shortest && r.allows(last, after) && r.allows(r.before[to], r.next(last)) {
			break
		}
		last = r.next(last)
	}
	r.join(r.before[to], r.next(last))
	r.join(from, to)
	r.join(last, after)
}

// pushSegment is its mirror image: a segment that ends at from moves ahead of to.
func (r route) pushSegment(from, to int32, limit int) {
	after, first, shortest := r.next(from), from, r.shortestSegment(limit)
	for length := 1; length < limit && r.before[first] != to; length++ {
		r.Meter.Add(6)
		if length >= shortest && r.allows(r.before[to], first) && r.allows(r.before[first], after) {
			break
		}
		first = r.before[first]
	}
	r.join(r.before[first], after)
	r.join(r.before[to], first)
	r.join(from, to)
}
