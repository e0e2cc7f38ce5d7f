package lcg

// order is a heap of the Booleans by their activity in recent conflicts.
type order struct {
	activity  []float64
	heap      []int32
	place     []int32 // in heap, or -1
	increment float64
}

func (o *order) enrol() {
	o.activity, o.place = append(roomy(o.activity, 1), 0), append(roomy(o.place, 1), -1)
	o.offer(int32(len(o.place) - 1))
}

func (o *order) offer(v int32) {
	if o.place[v] < 0 {
		o.heap = append(o.heap, v)
		o.lift(v, int32(len(o.heap)-1))
	}
}

func (o *order) lift(v, i int32) {
	for i > 0 {
		parent := o.heap[(i-1)>>1]
		if o.activity[parent] >= o.activity[v] {
			break
		}
		o.heap[i], o.place[parent] = parent, i
		i = (i - 1) >> 1
	}
	o.heap[i], o.place[v] = v, i
}

func (o *order) pop() int32 {
	top, n := o.heap[0], int32(len(o.heap)-1)
	v, i := o.heap[n], int32(0)
	for child := int32(1); child < n; child = 2*i + 1 {
		if child+1 < n && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[v] {
			break
		}
		o.heap[i], o.place[o.heap[child]] = o.heap[child], i
		i = child
	}
	o.heap[i], o.place[v] = v, i
	o.heap, o.place[top] = o.heap[:n], -1
	return top
}

func (o *order) bump(v int32) {
	o.activity[v] += o.increment
	if i := o.place[v]; i >= 0 {
		o.lift(v, i)
	}
}

// bumpEvent credits the literal that states a cause, and its integer.
func (s *Solver) bumpEvent(c cause) {
	s.work += 40
	e := &s.trail[c.at]
	x := e.view
	if x == NoView {
		s.bump(int32(e.lit >> 1))
		x = s.booleans[e.lit>>1].owner
	} else {
		ladder := s.integers[x>>1].ladder
		v := c.bound
		if x&1 == 1 {
			v = 1 - v
		}
		if i := above(ladder, v-1); i < len(ladder) && (ladder[i].bound == v || s.position[ladder[i].lit>>1] == c.at) {
			s.bump(int32(ladder[i].lit >> 1))
		}
	}
	if x != NoView {
		s.integers[x>>1].weight += s.increment
	}
}

func (s *Solver) decay() {
	const factor, ceiling = 0.95, 1e100
	if s.increment /= factor; s.increment < ceiling {
		return
	}
	s.increment /= ceiling
	for v := range s.activity {
		s.activity[v] /= ceiling
	}
	for v := range s.integers {
		s.integers[v].weight /= ceiling
	}
}

// Weight returns about how many of the last conflicts involved x.
func (s *Solver) Weight(x View) float64 { return s.integers[x>>1].weight / s.increment }

// Activity returns about how many of the last conflicts involved l.
func (s *Solver) Activity(l Lit) float64 { return s.activity[l>>1] / s.increment }

// Focus holds the activities and phases of one line of search, while others use
// the solver. The zero value holds none.
type Focus struct {
	activity []float64
	phases   []uint8
}

// SaveFocus stores the activities and phases, at the root.
func (s *Solver) SaveFocus(f *Focus) {
	f.activity, f.phases = grown(f.activity, len(s.activity)), grown(f.phases, len(s.activity))
	for v, a := range s.activity {
		f.activity[v], f.phases[v] = a/s.increment, uint8(s.booleans[v].phase)
	}
	s.Charge(3 * len(s.activity))
}

// RestoreFocus brings them back, at the root.
func (s *Solver) RestoreFocus(f *Focus) {
	if f.activity == nil {
		return
	}
	clear(s.activity)
	for v, a := range f.activity {
		s.activity[v], s.booleans[v].phase = a*s.increment, Lit(f.phases[v])
	}
	for i, v := range s.heap {
		s.lift(v, int32(i))
	}
	s.Charge(10 * len(s.activity))
}
