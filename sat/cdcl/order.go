package cdcl

const (
	noVar         = ^uint32(0)
	greatestScore = 1e150
)

// order ranks the variables in two ways. The focused mode moves those of each
// conflict to the front of a queue (Biere and Fröhlich, 2015); the stable mode
// keeps decaying scores in a heap (Eén and Sörensson, 2003).
type order struct {
	stable bool

	links []link
	// No variable after cursor is unassigned.
	last, cursor uint32
	clock        uint32

	scores    []float64
	increment float64
	decay     float64
	heap      []uint32
	heapIndex []uint32

	sorter
}

type link struct{ previous, next, stamp uint32 }

func (o *order) startOrder() { o.last, o.cursor, o.increment = noVar, noVar, 1 }

func (o *order) admit(v uint32) {
	o.links = append(o.links, link{})
	o.enqueue(v)
	o.cursor = v
	// Later variables come first, as in the queue.
	o.scores = append(o.scores, 1-1/float64(v+1))
	o.heapIndex = append(o.heapIndex, noVar)
	if o.stable {
		o.push(v)
	}
}

func (o *order) enqueue(v uint32) {
	if o.clock == noVar {
		o.renumber()
	}
	o.clock++
	o.links[v] = link{o.last, noVar, o.clock}
	if o.last != noVar {
		o.links[o.last].next = v
	}
	o.last = v
}

func (o *order) renumber() {
	o.clock = uint32(len(o.links))
	for v, stamp := o.last, o.clock; v != noVar; v, stamp = o.links[v].previous, stamp-1 {
		o.links[v].stamp = stamp
	}
}

func (o *order) moveToFront(v uint32) {
	l := o.links[v]
	if l.next == noVar {
		return
	}
	o.links[l.next].previous = l.previous
	if l.previous != noVar {
		o.links[l.previous].next = l.next
	}
	if o.cursor == v {
		o.cursor = l.next
	}
	o.enqueue(v)
}

// release makes unassigned variables candidates again.
func (o *order) release(lits []Literal) {
	if o.stable {
		for _, l := range lits {
			o.push(uint32(l.variable()))
		}
		return
	}
	var latest uint32
	if o.cursor != noVar {
		latest = o.links[o.cursor].stamp
	}
	for _, l := range lits {
		if stamp := o.links[l.variable()].stamp; stamp > latest {
			o.cursor, latest = uint32(l.variable()), stamp
		}
	}
}

func (o *order) push(v uint32) {
	if o.heapIndex[v] == noVar {
		o.heap = append(o.heap, v)
		o.siftUp(v, uint32(len(o.heap)-1))
	}
}

func (o *order) siftUp(v, i uint32) {
	for score := o.scores[v]; i > 0; {
		parent := o.heap[(i-1)/2]
		if o.scores[parent] >= score {
			break
		}
		o.heap[i] = parent
		o.heapIndex[parent] = i
		i = (i - 1) / 2
	}
	o.heap[i], o.heapIndex[v] = v, i
}

func (o *order) pop() {
	n := uint32(len(o.heap) - 1)
	v := o.heap[n]
	o.heapIndex[o.heap[0]], o.heap = noVar, o.heap[:n]
	if n > 0 {
		o.siftDown(v, 0)
	}
}

func (o *order) siftDown(v, i uint32) {
	n, score := uint32(len(o.heap)), o.scores[v]
	for child := 2*i + 1; child < n; child = 2*i + 1 {
		if child+1 < n && o.scores[o.heap[child+1]] > o.scores[o.heap[child]] {
			child++
		}
		higher := o.heap[child]
		if o.scores[higher] <= score {
			break
		}
		o.heap[i] = higher
		o.heapIndex[higher] = i
		i = child
	}
	o.heap[i], o.heapIndex[v] = v, i
}

func (o *order) raiseScore(v uint32) {
	o.scores[v] += o.increment
	if o.heapIndex[v] != noVar {
		o.siftUp(v, o.heapIndex[v])
	}
}

// bump promotes assigned variables. In the queue they keep their order.
func (o *order) bump(vars []uint32) {
	if o.stable {
		for _, v := range vars {
			o.raiseScore(v)
		}
		o.increment /= o.decay
		if o.increment > greatestScore {
			for v := range o.scores {
				o.scores[v] /= greatestScore
			}
			o.increment /= greatestScore
		}
		return
	}
	o.keys = o.keys[:0]
	for _, v := range vars {
		o.keys = append(o.keys, ranked(o.links[v].stamp, v))
	}
	o.sort()
	for _, key := range o.keys {
		o.moveToFront(uint32(key))
	}
}

// outranks reports whether u would be decided before v.
func (o *order) outranks(u, v uint32) bool {
	if o.stable {
		return o.scores[u] > o.scores[v]
	}
	return o.links[u].stamp > o.links[v].stamp
}

func (s *Solver) decidable(v uint32) bool {
	return s.values[positive(v)] == 0 && s.flags[v]&eliminated == 0
}

// nextVar returns the best unassigned variable, or noVar.
func (s *Solver) nextVar() uint32 {
	if s.stable {
		for ; len(s.heap) > 0; s.pop() {
			if s.decidable(s.heap[0]) {
				return s.heap[0]
			}
			s.ticks += 4
		}
		return noVar
	}
	steps := int64(0)
	for s.cursor != noVar && !s.decidable(s.cursor) {
		s.cursor = s.links[s.cursor].previous
		steps++
	}
	s.ticks += steps >> 2
	return s.cursor
}

// resetOrder makes every variable a candidate in the current mode.
func (s *Solver) resetOrder() {
	s.cursor = s.last
	for v := range uint32(len(s.vars)) {
		if s.stable && s.decidable(v) {
			s.push(v)
		}
	}
}

// perturb lets the seed choose the first few decisions.
func (s *Solver) perturb() {
	const promoted = 8
	if s.config.Seed == 0 {
		return
	}
	for range min(promoted, len(s.vars)) {
		v := s.random.Uint32N(uint32(len(s.vars)))
		s.moveToFront(v)
		s.raiseScore(v)
	}
	s.cursor = s.last
}

// bumpAnalysed promotes the first n marked variables and, in the stable mode, the
// reasons of the learnt clause too (Liang et al., 2016).
func (s *Solver) bumpAnalysed(n int) {
	for _, v := range s.marked[n:] {
		s.marks[v] = 0
	}
	s.marked = s.marked[:n]
	if s.stable && s.tuned.bumpReasons {
		// Long reasons would drown out the conflict's own variables.
		const mostReasonsPerVariable = 10
		for _, l := range s.learning {
			if len(s.marked) > mostReasonsPerVariable*n {
				break
			}
			if s.vars[l.variable()].reason == noReason {
				continue
			}
			for _, other := range s.antecedents(l.variable()) {
				if s.vars[other.variable()].level > 0 {
					s.setMark(other.variable(), seen)
				}
			}
		}
	}
	s.bump(s.marked)
}
