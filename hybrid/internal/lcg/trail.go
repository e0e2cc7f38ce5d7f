package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// trail records the changes that the kernel's trail of literals cannot hold, so
// that they can be undone and explained.
type trail struct {
	events []event
	levels []level
	saved  []savedInt
	// latest is, by view, the last event that raised it, or 0.
	latest []int32
	// boundEvent is, by assigned Boolean, the event of the bound that it states, or
	// 0 if it states none.
	boundEvent []int32
	// literalEvent is, by Boolean that a propagator assigned, the event that did so.
	literalEvent []int32
	// eventHead and litHead are the first event and literal not yet followed up.
	eventHead, litHead int
	// settled counts the literals that the root has fixed.
	settled int
}

// event is a raised bound, or a literal that a propagator assigned. A bound's place
// on the kernel's trail is that of the first literal that it decides, or else a
// blank. Event 0 stands for all that holds at the root.
type event struct {
	old, now int64
	asked    int64 // what the reason implies; holes may round it up to now
	needed   int64 // by how much the conflict under analysis needs it above old
	view     View
	lit      Lit   // the literal that was assigned, or True
	previous int32 // the view's event before this one
	moment   Moment
	reason   Reason
}

// level records the sizes to return to.
type level struct {
	decision                               Atom
	events, assigned, causes, notes, saved int
	cursor, fixedIntegers                  int
	// deferred says that propagators were still due when it was opened.
	deferred bool
}

type savedInt struct {
	place *int32
	old   int32
}

func newTrail() trail { return trail{events: []event{{view: NoView, moment: -1}}, eventHead: 1} }

// now is the length of the kernel's trail.
func (s *Store) now() int { return len(s.kernel.Trail()) }

// SetTrailed changes a propagator's own number until backtracking.
func (s *Store) SetTrailed(place *int32, value int32) {
	if *place != value && len(s.levels) > 0 {
		s.saved = append(s.saved, savedInt{place, *place})
	}
	*place = value
}

// Assign makes l true, and returns false on a conflict.
func (s *Store) Assign(l Lit, why Reason) bool {
	switch value := s.values[l]; {
	case value > 0:
		return true
	case value < 0:
		return s.fail(s.atoms[l], why)
	}
	s.assign(l, why)
	return true
}

func (s *Store) assign(l Lit, why Reason) {
	a := s.atoms[l]
	if a.view != NoView {
		s.raise(a.view, a.bound, a.bound, l, why)
		return
	}
	s.boundEvent[l>>1] = 0
	if s.recording != nil {
		s.recordChange(a, why)
	} else if why.by == byLiteral {
		s.kernel.AssignBecause(cdcl.Literal(l), cdcl.Literal(why.data))
		return
	}
	s.literalEvent[l>>1] = int32(len(s.events))
	s.events = append(s.events, event{asked: a.bound, view: NoView, lit: l, moment: Moment(s.now()), reason: why})
	s.kernel.Assign(cdcl.Literal(l))
}

// SetMin makes x at least v, and returns false on a conflict.
func (s *Store) SetMin(x View, v int64, why Reason) bool {
	if v <= s.lower[x] {
		return true
	}
	if limit := s.Max(x); v > limit {
		return s.fail(Atom{x, limit + 1}, why)
	}
	s.raise(x, v, s.roundUp(x, v), True, why)
	return true
}

// SetMax makes x at most v, and returns false on a conflict.
func (s *Store) SetMax(x View, v int64, why Reason) bool { return s.SetMin(x^1, -v, why) }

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

func (s *Store) raise(x View, asked, now int64, l Lit, why Reason) {
	if s.recording != nil {
		s.recordChange(Atom{x, asked}, why)
	}
	moment := s.now()
	s.record(x, asked, now, l, why, Moment(moment))
	if s.now() == moment && len(s.levels) > 0 {
		s.kernel.AssignBlank()
	}
}

// record raises a bound, and assigns the bound literals that it decides.
func (s *Store) record(x View, asked, now int64, l Lit, why Reason, moment Moment) {
	at, old := int32(len(s.events)), s.lower[x]
	s.events = append(s.events, event{old, now, asked, 0, x, l, s.latest[x], moment, why})
	s.lower[x], s.latest[x] = now, at
	ladder := s.integers[x>>1].ladder
	if !x.Negated() {
		for i := above(ladder, old); i < len(ladder) && ladder[i].bound <= now; i++ {
			s.cross(ladder[i].lit, at)
		}
		return
	}
	for i := above(ladder, -old) - 1; i >= 0 && ladder[i].bound > -now; i-- {
		s.cross(ladder[i].lit.Not(), at)
	}
}

// cross skips a literal that a clause has just assigned, which adopt will come to.
func (s *Store) cross(l Lit, at int32) {
	if s.values[l] == 0 {
		s.boundEvent[l>>1] = at
		s.kernel.Assign(cdcl.Literal(l))
	}
}

// Decide opens a level on which a, which must not be false, holds.
func (s *Solver) Decide(a Atom) {
	s.noteGrowth(bytesPerEvent * s.levelSize())
	s.levels = append(s.levels, level{
		decision: a, events: len(s.events), assigned: s.now(),
		causes: len(s.causes), notes: len(s.notes), saved: len(s.saved),
		cursor: s.Cursor, fixedIntegers: s.fixedIntegers, deferred: s.due(),
	})
	s.nextCycleCheck = s.firstCycleCheck
	s.kernel.Open()
	s.enforce(a, Reason{by: byDecision})
}

// levelSize counts the events since the last decision.
func (s *Solver) levelSize() int {
	if len(s.levels) == 0 {
		return len(s.events)
	}
	return len(s.events) - s.levels[len(s.levels)-1].events
}

// Backtrack keeps only the first n decisions.
func (s *Solver) Backtrack(n int) { s.kernel.Backtrack(n) }

// Undo is the solver's part of the kernel's backtracking.
func (s theory) Undo(n int) {
	to := s.levels[n]
	if s.Audited() {
		s.auditEvents(to.events)
	}
	for _, l := range s.kernel.Trail()[to.assigned:s.litHead] {
		if k := s.hooks[l].links; k != 0 {
			s.refund(s.linked[k].listeners, 1)
		}
	}
	for i := len(s.events) - 1; i >= to.events; i-- {
		if e := &s.events[i]; e.view != NoView {
			s.lower[e.view], s.latest[e.view] = e.old, e.previous
			if i < s.eventHead {
				s.refund(s.listeners[e.view], e.now-e.old)
			}
		}
	}
	for i := len(s.saved) - 1; i >= to.saved; i-- {
		*s.saved[i].place = s.saved[i].old
	}
	s.events, s.levels, s.saved = s.events[:to.events], s.levels[:n], s.saved[:to.saved]
	s.causes, s.notes = s.causes[:to.causes], s.notes[:to.notes]
	s.eventHead, s.litHead = to.events, to.assigned
	s.Cursor, s.fixedIntegers = to.cursor, to.fixedIntegers
	s.clearQueues()
	if to.deferred {
		s.scheduleAll()
	}
}

// settleRoot forgets the root's events, which have all been propagated.
func (s *Solver) settleRoot() {
	if s.recording != nil {
		s.recordRoot()
	}
	for _, e := range s.events[1:] {
		if e.view != NoView {
			s.latest[e.view], s.rootLower[e.view] = 0, e.now
		}
	}
	s.disown(s.settled)
	s.events, s.causes, s.notes = s.events[:1], s.causes[:0], s.notes[:0]
	s.eventHead, s.settled = 1, s.now()
}

// condense replaces the events of the current level by their outcome, blamed on
// all decisions. It bounds the trail when bounds converge in tiny steps.
func (s *Solver) condense() {
	if len(s.levels) == 0 {
		s.settleRoot()
		return
	}
	last := s.levels[len(s.levels)-1]
	var outcome []Atom
	for _, l := range s.kernel.Trail()[last.assigned:] {
		if a := s.atoms[l]; a.view == NoView && l != cdcl.Blank {
			outcome = append(outcome, a)
		}
	}
	for at := last.events; at < len(s.events); at++ {
		if e := s.events[at]; e.view != NoView && s.latest[e.view] == int32(at) {
			outcome = append(outcome, Atom{e.view, e.asked})
		}
	}
	s.Backtrack(len(s.levels) - 1)
	s.Decide(last.decision)
	why := s.Explanation()
	for _, l := range s.levels {
		s.becauseAtom(l.decision)
	}
	why = s.Close(why)
	why.by = byDecisions
	for _, a := range outcome {
		s.enforce(a, why)
	}
	s.scheduleAll()
}
