package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// reasons holds what explanations are made of. Backtracking shortens both stacks.
type reasons struct {
	causes []cause
	notes  []int64
	// conflict holds premises that cannot all be true, once propagation has failed.
	conflict []cause
}

// Reason says why a change was made.
type Reason struct {
	by   int32 // a propagator, or one of the constants below
	data int32
}

const (
	byDecision   = -1 - iota
	byLiteral    // data is a true literal
	byClause     // the kernel has it
	byStored     // data is the position in causes of a count, which the causes follow
	byDecisions  // as byStored, but with no single constraint behind it
	byDifference // data is twice a difference, plus the side that pushed
	byExcess     // data is a difference that cannot hold
	byPassing    // data is a view whose lower bound passed a value
	bySkipping   // data is a view whose least values were removed
	byMeeting    // data is a view whose bounds met
)

// cause is a premise: an event, of which a bound is enough, or with event 0 a
// literal in the place of the bound.
type cause struct {
	at    int32
	bound int64
}

// Moment is a position on the trail.
type Moment int32

// Explainer is a Propagator that gives its reasons only when asked, which most
// never are (Gent, Miguel and Moore, "Lazy explanations for constraint
// propagators", 2010).
type Explainer interface {
	// Explain states, through Because and its kin, premises that held before
	// the moment and imply the change made with Lazy(data). If that raised a
	// view, then implying the given bound is enough.
	Explain(s *Store, data int32, bound int64, before Moment)
}

// Lazy returns a reason that the propagator, an Explainer, spells out later.
func (id ID) Lazy(data int32) Reason { return Reason{int32(id), data} }

// Implied returns the reason that consists of one true literal.
func (l Lit) Implied() Reason { return Reason{byLiteral, int32(l)} }

// Note stores numbers until backtracking, and returns their key for Notes.
// Successive notes follow each other.
func (s *Store) Note(numbers ...int64) int32 {
	s.notes = append(s.notes, numbers...)
	return int32(len(s.notes) - len(numbers))
}

// Notes returns a slice that starts with the numbers of a Note.
func (s *Store) Notes(key int32) []int64 { return s.notes[key:] }

// Explanation starts a reason whose premises follow at once, up to Close.
func (s *Store) Explanation() Reason {
	s.causes = append(s.causes, cause{})
	return Reason{byStored, int32(len(s.causes) - 1)}
}

// Close ends an Explanation, and returns it for use.
func (s *Store) Close(why Reason) Reason {
	n := len(s.causes) - int(why.data) - 1
	s.causes[why.data].at = int32(n)
	s.count(10 * n)
	return why
}

// Given returns the reason that consists of the premises.
func (s *Store) Given(premises ...Atom) Reason {
	why := s.Explanation()
	s.BecauseAll(premises...)
	return s.Close(why)
}

// BecauseAll adds atoms that hold to the premises.
func (s *Store) BecauseAll(premises ...Atom) {
	for _, a := range premises {
		s.becauseAtom(a)
	}
}

// Because adds a true literal to the premises.
func (s *Store) Because(l Lit) {
	if s.twin != nil && !s.IsTrue(l) {
		panic("hybrid: an explanation cites a literal that is not true")
	}
	if l != True {
		s.causes = append(s.causes, s.causeOf(l))
	}
}

func (s *Store) causeOf(l Lit) cause {
	if at := s.boundEvent[l>>1]; at != 0 {
		return cause{at, s.atoms[l].bound}
	}
	return cause{0, int64(l)}
}

// BecauseMin adds x >= v, which holds, to the premises.
func (s *Store) BecauseMin(x View, v int64) {
	if v <= s.rootLower[x] {
		return
	}
	if v > s.lower[x] {
		panic("hybrid: an explanation cites a bound that does not hold")
	}
	at := s.latest[x]
	for s.events[at].old >= v {
		at = s.events[at].previous
		s.count(3)
	}
	s.causes = append(s.causes, cause{at, v})
}

// BecauseMax adds x <= v, which holds, to the premises.
func (s *Store) BecauseMax(x View, v int64) { s.BecauseMin(x^1, -v) }

func (s *Store) becauseAtom(a Atom) {
	if a.view == NoView {
		s.Because(Lit(a.bound))
	} else {
		s.BecauseMin(a.view, a.bound)
	}
}

// MinBefore returns the lower bound that x had before a moment.
func (s *Store) MinBefore(x View, before Moment) int64 {
	v := s.lower[x]
	for at := s.latest[x]; s.events[at].moment >= before; at = s.events[at].previous {
		v = s.events[at].old
		s.count(3)
	}
	return v
}

// MaxBefore returns the upper bound that x had before a moment.
func (s *Store) MaxBefore(x View, before Moment) int64 { return -s.MinBefore(x^1, before) }

// TrueBefore reports whether l was true before a moment.
func (s *Store) TrueBefore(l Lit, before Moment) bool { return s.IsTrue(l) && s.Since(l) < before }

// explain appends the premises of a change to causes. For a literal that states no
// bound, bound is that literal.
func (s *Store) explain(why Reason, bound int64, before Moment) {
	switch why.by {
	case byDecision, byClause:
	case byLiteral:
		s.Because(Lit(why.data))
	case byStored, byDecisions:
		s.causes = append(s.causes, s.causes[why.data+1:][:s.causes[why.data].at]...)
	case byDifference:
		s.explainPush(why.data, bound)
	case byExcess:
		s.explainExcess(why.data, before)
	case byPassing:
		s.explainPassing(View(why.data), Lit(bound))
	case bySkipping:
		s.explainSkipping(View(why.data), bound, before)
	case byMeeting:
		s.explainMeeting(View(why.data), Lit(bound))
	default:
		s.explainers[why.by].Explain(s, why.data, bound, before)
	}
}

// explainEvent appends to causes the premises of an event, or of a weaker bound.
func (s *Solver) explainEvent(e *event, bound int64) {
	from := len(s.causes)
	s.explain(e.reason, bound, e.moment)
	s.count(30 + 12*(len(s.causes)-from))
	if s.twin != nil {
		s.audit(e.reason, s.causes[from:], Atom{e.view, bound}, e.moment)
	}
}

// Fail reports that the premises of a reason contradict each other. It returns false.
func (s *Store) Fail(why Reason) bool { return s.Assign(False, why) }

// fail records the conflict of a false atom with its reason.
func (s *Store) fail(a Atom, why Reason) bool {
	if len(s.levels) == 0 {
		if s.recording != nil {
			s.recordFailure(a, why, nil)
		}
		s.refuted = true
		return false
	}
	from := len(s.causes)
	s.explain(why, a.bound, Moment(s.now()))
	if s.twin != nil {
		s.audit(why, s.causes[from:], a, Moment(s.now()))
	}
	if s.recording != nil {
		s.recordFailure(a, why, s.causes[from:])
	}
	s.becauseAtom(a.Not())
	s.conflict = append(s.conflict[:0], s.causes[from:]...)
	s.causes = s.causes[:from]
	return false
}

// Since returns the moment at which an assigned literal got its value.
func (s *Store) Since(l Lit) Moment { return Moment(s.kernel.Position(cdcl.Literal(l))) }

// AtRoot reports whether an assigned literal holds for good.
func (s *Store) AtRoot(l Lit) bool { return int(s.Since(l)) < s.settled }
