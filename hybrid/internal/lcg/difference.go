package lcg

// difference requires sides[0] + sides[1] <= limit whenever condition holds.
// These, the bulk of scheduling models, bypass the propagator queue: a raised bound
// is pushed along the edges of its view, as in Bellman and Ford's shortest paths
// (Feydy, Schutt and Stuckey, "Global difference constraint propagation", 2008).
type difference struct {
	sides     [2]View
	limit     int64
	condition Lit
}

// edge is a difference as one side sees it.
type edge struct {
	limit     int64
	opposite  View // minus the other side
	condition Lit
	id        int32 // twice the difference, plus this side
}

const bytesPerDifference = 130

func (s *Solver) addDifference(condition Lit, x, y View, limit int64) {
	id := int32(len(s.differences))
	s.differences = append(s.differences, difference{[2]View{x, y}, limit, condition})
	s.outgoing[x] = append(s.outgoing[x], edge{limit, y ^ 1, condition, 2 * id})
	s.outgoing[y] = append(s.outgoing[y], edge{limit, x ^ 1, condition, 2*id + 1})
	s.Allocate(bytesPerDifference)
	if r := s.recording; r != nil {
		r.ofDifference = append(r.ofDifference, r.posting)
	}
	if s.IsTrue(condition) {
		s.activate(id)
		return
	}
	k := s.linksOf(condition)
	k.constraints = append(k.constraints, ^id)
}

func (s *Solver) activate(id int32) bool {
	d := &s.differences[id]
	x, y := d.sides[0], d.sides[1]
	s.count(15)
	return s.SetMin(y^1, s.lower[x]-d.limit, Reason{byDifference, 2 * id}) &&
		s.SetMin(x^1, s.lower[y]-d.limit, Reason{byDifference, 2*id + 1})
}

func (s *Solver) pushFrom(x View) bool {
	edges, from := s.outgoing[x], s.lower[x]
	s.count(5 * len(edges))
	for i := range edges {
		e := &edges[i]
		v := from - e.limit
		switch c := s.values[e.condition]; {
		case c < 0 || v <= s.lower[e.opposite]:
		case c > 0:
			if !s.SetMin(e.opposite, v, Reason{byDifference, e.id}) {
				return false
			}
		case v > -s.lower[e.opposite^1]:
			s.assign(e.condition^1, Reason{byExcess, e.id >> 1})
		}
	}
	return true
}

func (s *Store) explainPush(id int32, bound int64) {
	d := &s.differences[id>>1]
	s.Because(d.condition)
	s.BecauseMin(d.sides[id&1], bound+d.limit)
}

// explainExcess weakens the side that moved last.
func (s *Store) explainExcess(id int32, before Moment) {
	d := &s.differences[id]
	x, y := d.sides[0], d.sides[1]
	if s.latest[x] > s.latest[y] {
		x, y = y, x
	}
	v := min(s.MinBefore(x, before), d.limit+1-s.rootLower[y])
	s.BecauseMin(x, v)
	s.BecauseMin(y, d.limit+1-v)
}
