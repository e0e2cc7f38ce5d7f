package lcg

import "fmt"

// auditor checks explanations, for tests.
type auditor struct {
	twin     *Solver
	thorough bool
	// unasked counts the events that were audited outside a conflict.
	unasked int
}

// AuditWith checks every later explanation on a twin, which holds the same
// variables and constraints and never searches. There the premises and the
// negated conclusion must propagate to a conflict, or the solver panics.
func (s *Solver) AuditWith(twin *Solver) {
	s.twin, twin.thorough = twin, true
	twin.Propagate()
}

// BeThorough asks propagators never to skip a run.
func (s *Solver) BeThorough() { s.thorough = true }

// Thorough reports whether even a redundant propagator must derive all that it can.
func (s *Store) Thorough() bool { return s.thorough }

// Audited reports whether AuditWith has been called.
func (s *Solver) Audited() bool { return s.twin != nil }

// mostUnasked covers a small search, and bounds the cost to a long one.
const mostUnasked = 2000

// auditEvents explains the events from a position on. Small problems have few
// conflicts, so that most of their explanations would never be asked for.
func (s *Solver) auditEvents(from int) {
	causes := len(s.causes)
	for at := from; at < len(s.events) && s.unasked < mostUnasked; at++ {
		s.explainEvent(&s.events[at], s.events[at].asked)
		s.causes = s.causes[:causes]
		s.unasked++
	}
}

func (s *Store) audit(why Reason, premises []cause, conclusion Atom, before Moment) {
	atoms := []Atom{conclusion.Not()}
	for _, c := range premises {
		a, since := Atom{s.events[c.at].view, c.bound}, s.events[c.at].moment
		if c.at == 0 {
			a, since = s.atoms[c.bound], s.Since(Lit(c.bound))
		}
		if since >= before {
			panic("hybrid: an explanation cites a later event")
		}
		atoms = append(atoms, a)
	}
	if s.twinKnows(why) && !s.twin.rejects(append(atoms, s.rootFacts()...)) {
		panic(fmt.Sprintf("hybrid: reason %v: %v does not follow from %v", why, conclusion, atoms[1:]))
	}
}

// twinKnows reports whether the reason is a constraint that the twin has.
func (s *Store) twinKnows(why Reason) bool {
	switch why.by {
	case byStored:
		return true
	case byDifference:
		return int(why.data>>1) < len(s.twin.differences)
	case byPassing, bySkipping, byMeeting:
		x := int(why.data >> 1)
		return x < len(s.twin.integers) && len(s.integers[x].equalities) == len(s.twin.integers[x].equalities)
	case byExcess:
		return int(why.data) < len(s.twin.differences)
	}
	return why.by >= 0 && int(why.by) < len(s.twin.propagators)
}

func (s *Store) rootFacts() []Atom {
	var facts []Atom
	for x := range s.twin.lower {
		facts = append(facts, Atom{View(x), s.rootLower[x]})
	}
	for l, a := range s.twin.atoms {
		if a.view == NoView && s.values[l] > 0 && s.AtRoot(Lit(l)) {
			facts = append(facts, a)
		}
	}
	return facts
}

func (s *Solver) rejects(atoms []Atom) bool {
	defer s.Backtrack(0)
	for _, a := range atoms {
		if s.refuted || s.Holds(a.Not()) {
			return true
		}
		if !s.Holds(a) {
			s.Decide(a)
			if !s.Propagate() {
				return true
			}
		}
	}
	return false
}
