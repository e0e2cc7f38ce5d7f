package cdcl

// Next returns a literal of the most active unassigned variable, with its target
// value or else its last one. It returns false if all variables are assigned.
func (k *Kernel) Next(target bool) (Literal, bool) {
	s := &k.solver
	// Counting spares the heap from being emptied for each solution.
	if len(s.trail)-s.blanks+k.backdated+len(k.spare) == len(s.vars) {
		return Blank, false
	}
	v := s.nextVar()
	if target {
		return k.Target(positive(v)), true
	}
	return phased(v, s.saved[v]), true
}

// Hint makes l both the last value and the target of its variable.
func (k *Kernel) Hint(l Literal) { k.solver.setPhase(l) }

// SetTarget makes l the target of its variable.
func (k *Kernel) SetTarget(l Literal) { k.solver.target[l.variable()] = l.sign() }

// Target returns l or its negation, whichever is the target.
func (k *Kernel) Target(l Literal) Literal {
	return phased(uint32(l.variable()), k.solver.target[l.variable()])
}

// Activity returns about how many of the last conflicts involved l's variable.
func (k *Kernel) Activity(l Literal) float64 {
	return k.solver.scores[l.variable()] / k.solver.increment
}

// SetActivity changes what Activity returns, at the root.
func (k *Kernel) SetActivity(l Literal, activity float64) {
	s, v := &k.solver, uint32(l.variable())
	s.scores[v] = activity * s.increment
	if s.heapIndex[v] != noVar {
		s.siftUp(v, s.heapIndex[v])
		s.siftDown(v, s.heapIndex[v])
	}
}

// Focus holds the activities and last values of one line of search, while others
// use the kernel. The zero value holds none.
type Focus struct {
	scores []float64
	saved  []int8
}

// SaveFocus stores the activities and last values, at the root.
func (k *Kernel) SaveFocus(f *Focus) {
	s := &k.solver
	f.scores = reserved(f.scores[:0], len(s.scores))
	f.saved = append(f.saved[:0], s.saved...)
	for _, score := range s.scores {
		f.scores = append(f.scores, score/s.increment)
	}
	s.ticks += int64(len(s.scores)) >> 2
}

// RestoreFocus brings them back, at the root.
func (k *Kernel) RestoreFocus(f *Focus) {
	s := &k.solver
	if f.scores == nil {
		return
	}
	clear(s.scores)
	for v, score := range f.scores {
		s.scores[v] = score * s.increment
	}
	copy(s.saved, f.saved)
	for i, v := range s.heap {
		s.siftUp(v, uint32(i))
	}
	s.ticks += int64(len(s.scores))
}
