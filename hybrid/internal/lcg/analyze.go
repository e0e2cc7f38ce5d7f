package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// The kernel resolves a conflict back to its first unique implication point
// (Marques-Silva and Sakallah, 1996). It knows a bound only by its place on the
// trail. This file tracks how much of each bound the conflict needs, so that the
// explanations and the learnt clause are as weak as they can be (Feydy, Schutt and
// Stuckey, "Semantic learning for lazy clause generation", 2013).
//
// For example, take y >= x + 2, z >= x, and y + z <= 12 under the condition c:
//
//	level 1   event 1   c         a decision
//	level 2   event 2   x >= 9    a decision
//	          event 3   y >= 11   from event 2
//	          event 4   z >= 9    from event 2
//
// Say that the sum explains its conflict by c, y >= 7 and z >= 6. That is all that is
// needed of events 3 and 4. Going backwards, event 4 is asked why z >= 6, and needs
// x >= 6 of event 2. Event 3 is asked why y >= 7, and needs only x >= 5, so the need
// stays at 6. Now event 2 is alone on its level, and the clause is "not c, or x <= 5"
// rather than "not c, or x <= 8". Only then is a literal made for x >= 6.
//
// This is sound as long as a need never rises after its event has been explained.
// Resolution goes backwards and a premise is earlier than its conclusion, so all that
// cite an event come first. Minimising the clause visits events in any order, so it
// may not raise a need: see cite.

// theory is the solver as the kernel sees it.
type theory struct{ *Solver }

// analysis is the scratch space of conflict analysis.
type analysis struct {
	premises []cdcl.Literal
	cited    []int32 // the events with a need
	parts    []part
	partOf   []int32 // by view: 1 more than its position in parts, or 0
}

// part is a statement that the learnt clause denies.
type part struct {
	Atom
	// witness is the literal that the kernel has for it.
	witness Lit
}

// learn turns the conflict into a clause, which then holds.
func (s *Solver) learn() {
	s.Conflicts++
	if s.refuted {
		return
	}
	s.premises = s.premises[:0]
	s.citeAll(s.conflict, false)
	if s.recording != nil {
		s.startDerivation(s.premises)
	}
	levels := s.kernel.Learn(s.premises)
	if levels == 0 {
		if s.recording != nil {
			s.recordRefutation()
		}
		s.refuted = true
		return
	}
	s.adopt(s.now() - 1)
	s.decayWeights()
	s.glue.Add(levels)
	s.noteGrowth(bytesPerClauseLiteral * len(s.parts))
}

// Explain is [cdcl.Theory]'s. The kernel's optional calls are those of minimising.
func (s theory) Explain(l cdcl.Literal, clause []cdcl.Literal, minimising bool) ([]cdcl.Literal, bool) {
	if !minimising {
		s.premises = s.premises[:0]
	}
	start := len(s.premises)
	var ok bool
	if clause != nil {
		ok = s.citeClause(l, clause, minimising)
		if ok && s.recording != nil {
			s.recording.addLink(link{of: l, clause: true, hash: hashOf(l, clause)}, s.premises[start:])
		}
	} else {
		ok = s.citeReason(l, minimising)
	}
	return s.premises[start:], ok
}

// citeClause cites the other literals of the clause that implied l.
func (s *Solver) citeClause(l cdcl.Literal, clause []cdcl.Literal, minimising bool) bool {
	for _, other := range clause {
		if s.boundEvent[other>>1] == 0 {
			s.premises = append(s.premises, other)
		} else if other != l && !s.cite(s.causeOf(Lit(other).Not()), minimising) {
			return false
		}
	}
	return true
}

// citeReason cites the premises of the event that assigned l.
func (s *Solver) citeReason(l cdcl.Literal, minimising bool) bool {
	at := s.boundEvent[l>>1]
	if at == 0 {
		at = s.literalEvent[l>>1]
	}
	e := &s.events[at]
	costly := e.reason.by >= 0 && s.states[e.reason.by].tier != Cheap
	if e.reason.by == byDecision || minimising && costly {
		return false
	}
	from, bound := len(s.causes), e.asked
	if e.view != NoView {
		bound = min(bound, e.old+e.needed)
	}
	s.explainEvent(e, bound)
	start := len(s.premises)
	ok := s.citeAll(s.causes[from:], minimising)
	if r := s.recording; ok && r != nil {
		r.addLink(link{of: l, nogood: s.nogoodOf(s.causes[from:], Atom{e.view, bound}), origin: r.ofEvent[at]}, s.premises[start:])
	}
	s.causes = s.causes[:from]
	s.Charge(0) // a long analysis must hear of a stop too
	return ok
}

func (s *Solver) citeAll(causes []cause, minimising bool) bool {
	for _, c := range causes {
		if !s.cite(c, minimising) {
			return false
		}
	}
	return true
}

// cite appends a cause to premises, negated. While minimising, the kernel may have
// relied on the needs so far. Then cite fails rather than raise one, and needs all
// of an event that is new, so that its need can never rise later.
func (s *Solver) cite(c cause, minimising bool) bool {
	if c.at == 0 {
		s.premises = append(s.premises, cdcl.Literal(Lit(c.bound).Not()))
		return true
	}
	e := &s.events[c.at]
	l := s.kernel.Cite(int(e.moment))
	switch need := c.bound - e.old; {
	case e.needed == 0:
		e.needed = need
		if minimising {
			e.needed = e.now - e.old
		}
		s.cited = append(s.cited, c.at)
		if int(l) >= len(s.atoms) {
			s.enrol(l)
		}
		s.boundEvent[l>>1] = c.at
	case need > e.needed && minimising:
		return false
	default:
		e.needed = max(e.needed, need)
	}
	s.premises = append(s.premises, l^1)
	return true
}

func (s *Solver) forgetNeeds() {
	for _, at := range s.cited {
		s.events[at].needed = 0
	}
	s.cited = s.cited[:0]
}

// need returns what the conflict needs of a literal that was cited.
func (s *Solver) need(l Lit) Atom {
	if at := s.boundEvent[l>>1]; at != 0 {
		e := &s.events[at]
		return Atom{e.view, e.old + e.needed}
	}
	return s.atoms[l]
}

// Restate gives each needed bound its literal.
func (s theory) Restate(learnt []cdcl.Literal) []cdcl.Literal {
	if s.recording != nil {
		s.recording.gatherHints(learnt)
	}
	s.gatherParts(learnt)
	s.forgetNeeds()
	s.share(s.parts)
	s.count(1500 + 60*len(learnt))
	learnt = learnt[:len(s.parts)]
	for i, p := range s.parts {
		l := s.literal(p.Atom)
		if s.values[l] == 0 && i > 0 {
			s.kernel.Backdate(cdcl.Literal(l), cdcl.Literal(p.witness))
			s.boundEvent[l>>1] = s.boundEvent[p.witness>>1]
		}
		learnt[i] = cdcl.Literal(l.Not())
	}
	if s.recording != nil {
		s.recordLearnt(learnt)
	}
	return learnt
}

// gatherParts keeps the strongest bound of each view, which is on the highest level.
func (s *Solver) gatherParts(learnt []cdcl.Literal) {
	s.parts = s.parts[:0]
	if missing := len(s.lower) - len(s.partOf); missing > 0 {
		s.partOf = append(s.partOf, make([]int32, missing)...)
	}
	for _, denied := range learnt {
		l := Lit(denied).Not()
		switch p := (part{s.need(l), l}); {
		case p.view == NoView:
			s.parts = append(s.parts, p)
		case s.partOf[p.view] == 0:
			s.parts = append(s.parts, p)
			s.partOf[p.view] = int32(len(s.parts))
		case p.bound > s.parts[s.partOf[p.view]-1].bound:
			s.parts[s.partOf[p.view]-1] = p
		}
	}
	for _, p := range s.parts {
		if p.view != NoView {
			s.partOf[p.view] = 0
		}
	}
}

// Core returns the positions of the assumptions that rule out the given one,
// after Search has returned Blocked.
func (s *Solver) Core(blocked Atom) []int {
	from := len(s.causes)
	s.becauseAtom(blocked.Not())
	s.premises = s.premises[:0]
	s.citeAll(s.causes[from:], false)
	s.causes = s.causes[:from]
	if len(s.premises) == 0 {
		return nil
	}
	core := s.kernel.Core(s.premises[0] ^ 1)
	for i := range core {
		core[i]-- // assumption 0 is decided on level 1
	}
	s.forgetNeeds()
	return core
}
