package lcg

// event is a literal's assignment or a raised bound. The literals that a bound
// decides share its event. Event 0 stands for all that holds at the root.
type event struct {
	old, now int64
	asked    int64 // what the reason implies; holes may round it up to now
	view     View
	lit      Lit   // the literal that was assigned, or True
	previous int32 // the view's event before this one
	level    int32
	reason   Reason
}

// level records the sizes to return to.
type level struct {
	events, assigned, causes, notes int
	cursor, completed               int
	// hurried says that propagators were still due when it was opened.
	hurried bool
	// late holds the literals made after an event of this level had decided them.
	late []Lit
}

// Assign makes l true, and returns false on a conflict.
func (s *Solver) Assign(l Lit, why Reason) bool {
	switch value := s.values[l]; {
	case value > 0:
		return true
	case value < 0:
		return s.fail(l, s.atoms[l], why)
	}
	s.assign(l, why)
	return true
}

func (s *Solver) assign(l Lit, why Reason) {
	a := s.atoms[l]
	if a.view != NoView {
		s.raise(a.view, a.bound, a.bound, l, why)
		return
	}
	s.mark(l, int32(len(s.trail)))
	s.trail = append(s.trail, event{asked: a.bound, view: NoView, lit: l, level: int32(len(s.levels)), reason: why})
}

func (s *Solver) mark(l Lit, at int32) {
	s.values[l], s.values[l^1] = 1, -1
	s.position[l>>1] = at
	s.assigned = append(s.assigned, l)
}

// SetMin makes x at least v, and returns false on a conflict.
func (s *Solver) SetMin(x View, v int64, why Reason) bool {
	if v <= s.lower[x] {
		return true
	}
	if limit := -s.lower[x^1]; v > limit {
		return s.fail(True, Atom{x, limit + 1}, why)
	}
	s.raise(x, v, s.roundUp(x, v), True, why)
	return true
}

// SetMax makes x at most v, and returns false on a conflict.
func (s *Solver) SetMax(x View, v int64, why Reason) bool { return s.SetMin(x^1, -v, why) }

// enforce applies an atom, which only at the root may be false.
func (s *Solver) enforce(a Atom, why Reason) {
	if a.view == NoView {
		s.Assign(Lit(a.bound), why)
	} else {
		s.SetMin(a.view, a.bound, why)
	}
}

// Require makes a true for good, at the root.
func (s *Solver) Require(a Atom) { s.enforce(a, Reason{by: byDecision}) }

func (s *Solver) raise(x View, asked, now int64, l Lit, why Reason) {
	at, old := int32(len(s.trail)), s.lower[x]
	s.trail = append(s.trail, event{old, now, asked, x, l, s.latest[x], int32(len(s.levels)), why})
	s.lower[x], s.latest[x] = now, at
	ladder := s.integers[x>>1].ladder
	if x&1 == 0 {
		for i := above(ladder, old); i < len(ladder) && ladder[i].bound <= now; i++ {
			s.mark(ladder[i].lit, at)
		}
		return
	}
	for i := above(ladder, -old) - 1; i >= 0 && ladder[i].bound > -now; i-- {
		s.mark(ladder[i].lit^1, at)
	}
}

// Decide opens a level on which a, which must not be false, holds.
func (s *Solver) Decide(a Atom) {
	s.levels = append(s.levels, level{
		events: len(s.trail), assigned: len(s.assigned), causes: len(s.causes), notes: len(s.notes),
		cursor: s.Cursor, completed: s.completed, hurried: s.due(),
	})
	s.patience = firstPatience
	s.enforce(a, Reason{by: byDecision})
}

// Backtrack keeps only the first n decisions.
func (s *Solver) Backtrack(n int) {
	if n >= len(s.levels) {
		return
	}
	to := s.levels[n]
	if s.twin != nil {
		s.auditEvents(to.events)
	}
	for i := len(s.assigned) - 1; i >= to.assigned; i-- {
		l := s.assigned[i]
		s.unassign(l)
		if k := s.links[l]; k != 0 && i < s.litHead {
			s.refund(s.linked[k].listeners, 1)
		}
	}
	for i := n; i < len(s.levels); i++ {
		for _, l := range s.levels[i].late {
			s.unassign(l)
		}
	}
	for i := len(s.trail) - 1; i >= to.events; i-- {
		if e := &s.trail[i]; e.view != NoView {
			s.lower[e.view], s.latest[e.view] = e.old, e.previous
			if i < s.eventHead {
				s.refund(s.listeners[e.view], e.now-e.old)
			}
		}
	}
	s.trail, s.assigned, s.levels = s.trail[:to.events], s.assigned[:to.assigned], s.levels[:n]
	s.causes, s.notes = s.causes[:to.causes], s.notes[:to.notes]
	s.eventHead, s.litHead = to.events, to.assigned
	s.Cursor, s.completed = to.cursor, to.completed
	if s.clearQueues(); to.hurried {
		s.scheduleAll()
	}
}

func (s *Solver) unassign(l Lit) {
	s.values[l], s.values[l^1] = 0, 0
	s.booleans[l>>1].phase = l & 1
	s.offer(int32(l >> 1))
}

// settleRoot forgets the root's events, which have all been propagated.
func (s *Solver) settleRoot() {
	for _, e := range s.trail[1:] {
		if e.view != NoView {
			s.latest[e.view], s.rootLower[e.view] = 0, e.now
		}
	}
	for _, l := range s.assigned {
		s.position[l>>1] = 0
	}
	s.settled += len(s.assigned)
	s.trail, s.assigned, s.causes, s.notes = s.trail[:1], s.assigned[:0], s.causes[:0], s.notes[:0]
	s.eventHead, s.litHead = 1, 0
}

// condense replaces the events of the current level by their outcome, blamed on
// all decisions. It bounds the trail when bounds converge in tiny steps.
func (s *Solver) condense() {
	if len(s.levels) == 0 {
		s.settleRoot()
		return
	}
	first := s.levels[len(s.levels)-1].events
	decision := Atom{s.trail[first].view, s.trail[first].asked}
	decided := s.trail[first].reason.by == byDecision
	var outcome []Atom
	for i := first; i < len(s.trail); i++ {
		if e := s.trail[i]; e.view == NoView || s.latest[e.view] == int32(i) {
			outcome = append(outcome, Atom{e.view, e.asked})
		}
	}
	if !decided {
		decision = True.Atom()
	}
	s.Backtrack(len(s.levels) - 1)
	s.Decide(decision)
	why := s.Explanation()
	for _, l := range s.levels {
		if l.events < len(s.trail) && s.trail[l.events].reason.by == byDecision {
			s.because(cause{int32(l.events), s.trail[l.events].asked})
		}
	}
	why = s.Close(why)
	why.by = byDecisions
	for _, a := range outcome {
		s.enforce(a, why)
	}
	s.scheduleAll()
}
