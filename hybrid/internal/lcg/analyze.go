package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// theory is the solver as the kernel sees it. The kernel knows a bound only by its
// place on the trail. The theory tracks how much of it a conflict needs, so that
// explanations and the learnt clause are as weak as they can be.
type theory struct{ *Solver }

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
	if s.Conflicts++; s.refuted {
		return
	}
	s.premises = s.premises[:0]
	s.citeAll(s.conflict, false)
	levels := s.kernel.Learn(s.premises)
	if s.refuted = levels == 0; !s.refuted {
		s.adopt(s.now() - 1)
		s.decayWeights()
		s.noteGlue(levels)
	}
}

func (s theory) Explain(l cdcl.Literal, clause []cdcl.Literal, optional bool) ([]cdcl.Literal, bool) {
	if !optional {
		s.premises = s.premises[:0]
	}
	start := len(s.premises)
	if clause != nil {
		for _, other := range clause {
			if s.eventOf[other>>1] <= 0 {
				s.premises = append(s.premises, other)
			} else if other != l && !s.cite(s.causeOf(Lit(other).Not()), optional) {
				return nil, false
			}
		}
		return s.premises[start:], true
	}
	at := s.eventOf[l>>1]
	e := &s.events[max(at, -at)]
	if why := e.reason; why.by == byDecision || optional && why.by >= 0 && s.states[why.by].tier != Cheap {
		return nil, false
	}
	from, bound := len(s.causes), e.asked
	if at > 0 {
		bound = min(bound, e.old+e.needed)
	}
	s.explainEvent(e, bound)
	ok := s.citeAll(s.causes[from:], optional)
	s.causes = s.causes[:from]
	s.Charge(0)
	return s.premises[start:], ok
}

func (s *Solver) citeAll(causes []cause, settled bool) bool {
	for _, c := range causes {
		if !s.cite(c, settled) {
			return false
		}
	}
	return true
}

// cite appends a cause to premises, negated. Once the needs are settled, the kernel
// may have relied on them: it then fails rather than raise one, and needs all of an
// event that is new.
func (s *Solver) cite(c cause, settled bool) bool {
	if c.at == 0 {
		s.premises = append(s.premises, cdcl.Literal(Lit(c.bound).Not()))
		return true
	}
	e := &s.events[c.at]
	l := s.kernel.Cite(int(e.moment))
	switch need := c.bound - e.old; {
	case e.needed == 0:
		if e.needed, s.cited = need, append(s.cited, c.at); settled {
			e.needed = e.now - e.old
		}
		if int(l) >= len(s.atoms) {
			s.enrol(l)
		}
		s.eventOf[l>>1] = c.at
	case need > e.needed && settled:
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
	if at := s.eventOf[l>>1]; at > 0 {
		e := &s.events[at]
		return Atom{e.view, e.old + e.needed}
	}
	return s.atoms[l]
}

// Restate gives each needed bound its literal.
func (s theory) Restate(learnt []cdcl.Literal) []cdcl.Literal {
	s.gatherParts(learnt)
	s.forgetNeeds()
	s.work += int64(1500 + 60*len(learnt))
	learnt = learnt[:len(s.parts)]
	for i, p := range s.parts {
		l := s.literal(p.Atom)
		if s.values[l] == 0 && i > 0 {
			s.kernel.Backdate(cdcl.Literal(l), cdcl.Literal(p.witness))
			s.eventOf[l>>1] = s.eventOf[p.witness>>1]
		}
		learnt[i] = cdcl.Literal(l.Not())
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
	if s.causes = s.causes[:from]; len(s.premises) == 0 {
		return nil
	}
	core := s.kernel.Core(s.premises[0] ^ 1)
	for i := range core {
		core[i]--
	}
	s.forgetNeeds()
	return core
}
