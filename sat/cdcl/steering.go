package cdcl

// Next returns a literal of the most active unassigned variable, with its target
// value or else its last one. It returns false if all variables are assigned.
func (k *Kernel) Next(target bool) (Literal, bool) {
	s := &k.solver
	// Counting spares the heap from being emptied for each solution.
	if len(s.trail.lits)-s.trail.blanks+k.backdated+len(k.spare) == len(s.trail.vars) {
		return Blank, false
	}
	v := s.nextVar()
	if target {
		return k.Target(positive(v)), true
	}
	return phased(v, s.phases.saved[v]), true
}

// CreditReasons makes each conflict also raise the activities of the literals that imply
// those of its learnt clause (Liang et al., 2016). The calls to explain them are optional ones.
func (k *Kernel) CreditReasons() { k.creditsReasons = true }

// Hint makes l both the last value and the target of its variable.
func (k *Kernel) Hint(l Literal) { k.solver.phases.set(l) }

// SetTarget makes l the target of its variable.
func (k *Kernel) SetTarget(l Literal) { k.solver.phases.target[l.variable()] = l.sign() }

// Target returns l or its negation, whichever is the target.
func (k *Kernel) Target(l Literal) Literal {
	return phased(uint32(l.variable()), k.solver.phases.target[l.variable()])
}

// Activity returns about how many of the last conflicts involved l's variable.
func (k *Kernel) Activity(l Literal) float64 {
	return k.solver.order.heap.activity(l.variable())
}

// SetActivity changes what Activity returns, at the root.
func (k *Kernel) SetActivity(l Literal, activity float64) {
	k.solver.order.heap.setActivity(uint32(l.variable()), activity)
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
	f.scores = reserved(f.scores[:0], len(s.order.heap.scores))
	f.saved = append(f.saved[:0], s.phases.saved...)
	for v := range s.flags {
		f.scores = append(f.scores, s.order.heap.activity(v))
	}
	s.clock.ticks += int64(len(s.order.heap.scores)) >> 2
}

// RestoreFocus brings them back, at the root.
func (k *Kernel) RestoreFocus(f *Focus) {
	s := &k.solver
	if f.scores == nil {
		return
	}
	s.order.heap.setActivities(f.scores)
	copy(s.phases.saved, f.saved)
	s.clock.ticks += int64(len(s.order.heap.scores))
}
