package cdcl

const noVar = ^uint32(0)

// order ranks the variables for decisions: by a queue in the focused mode, and by a heap
// in the stable mode.
type order struct {
	stable bool
	queue  queue
	heap   heap
}

// clear removes all variables, and keeps their memory.
func (o *order) clear() {
	o.queue.clear()
	o.heap.clear()
}

func (o *order) addVar(v uint32) {
	o.queue.addVar(v)
	o.heap.addVar(v)
	if o.stable {
		o.heap.push(v)
	}
}

// release makes unassigned variables candidates again.
func (o *order) release(lits []Literal) {
	if !o.stable {
		o.queue.release(lits)
		return
	}
	for _, l := range lits {
		o.heap.push(uint32(l.variable()))
	}
}

// bump promotes assigned variables.
func (o *order) bump(vars []uint32) {
	if o.stable {
		o.heap.bump(vars)
	} else {
		o.queue.bump(vars)
	}
}

// outranks reports whether u would be decided before v.
func (o *order) outranks(u, v uint32) bool {
	if o.stable {
		return o.heap.scores[u] > o.heap.scores[v]
	}
	return o.queue.links[u].stamp > o.queue.links[v].stamp
}

func (s *Solver) decidable(v uint32) bool {
	return s.trail.values[positive(v)] == 0 && s.flags[v]&eliminated == 0
}

// nextVar returns the best unassigned variable, or noVar.
func (s *Solver) nextVar() uint32 {
	if h := &s.order.heap; s.order.stable {
		for ; len(h.tree) > 0; h.pop() {
			if s.decidable(h.tree[0]) {
				return h.tree[0]
			}
			s.clock.ticks += 4
		}
		return noVar
	}
	q, steps := &s.order.queue, int64(0)
	for ; q.cursor != noVar && !s.decidable(q.cursor); q.advance() {
		steps++
	}
	s.clock.ticks += steps >> 2
	return q.cursor
}

// resetOrder makes every variable a candidate in the current mode.
func (s *Solver) resetOrder() {
	s.order.queue.rewind()
	for v := range uint32(len(s.trail.vars)) {
		if s.order.stable && s.decidable(v) {
			s.order.heap.push(v)
		}
	}
}

// perturb lets the seed choose the first few decisions.
func (s *Solver) perturb() {
	const promoted = 8
	if s.config.Seed == 0 {
		return
	}
	for range min(promoted, len(s.trail.vars)) {
		v := s.random.Uint32N(uint32(len(s.trail.vars)))
		s.order.queue.moveToFront(v)
		s.order.heap.raise(v)
	}
	s.order.queue.rewind()
}

// mostReasonsPerVariable keeps long reasons from drowning out the conflict's own variables.
const mostReasonsPerVariable = 10

// bumpAnalysed promotes the first n marked variables and, in the stable mode, the
// reasons of the learnt clause too (Liang et al., 2016).
func (s *Solver) bumpAnalysed(n int) {
	s.marks.keepFirst(n)
	if s.order.stable && s.tuned.bumpReasons {
		for _, l := range s.analysis.learnt {
			if len(s.marks.marked) > mostReasonsPerVariable*n {
				break
			}
			if s.trail.vars[l.variable()].reason != noReason {
				s.markAboveRoot(s.antecedents(l.variable()))
			}
		}
	}
	s.order.bump(s.marks.marked)
}

func (s *Solver) markAboveRoot(lits []Literal) {
	for _, l := range lits {
		if s.trail.vars[l.variable()].level > 0 {
			s.marks.set(l.variable(), seen)
		}
	}
}
