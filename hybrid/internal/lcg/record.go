package lcg

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/sat/cdcl"
)

// A solver can tell a [Recorder] how it came by each fact of the root and each learnt
// clause, in the steps of DRCP (Flippo, Sidorov, Marijnissen, Smits and Demirović, "A
// multi-stage proof logging framework to certify the correctness of CP solvers", 2024).
// Each step is a nogood: atoms that cannot all hold.
//
// A technique that adds or changes clauses in another way must be off while
// [Solver.Recording]. Otherwise the solver panics when it first uses such a clause.

// Origin names the constraint behind a clause or a propagator. Its meaning is the recorder's.
type Origin int32

// Evident is the origin of what holds of any integer, such as that x = 3 gives x >= 3.
const Evident Origin = 0

// Step is a recorder's number for a nogood, or [NoStep].
type Step int32

// NoStep stands for an evident nogood, which needs no mention.
const NoStep Step = -1

// Recorder hears of nogoods, and must not keep the slices. Each may rest on the nogoods of
// one atom before it. The last has none or, like x >= 0 in 0..9, one that always holds.
type Recorder interface {
	// Infer takes a nogood that follows from one constraint. Its last atom denies what was derived.
	Infer(nogood []Atom, origin Origin) Step
	// Resolve takes a nogood that follows by propagating earlier ones, in order.
	Resolve(nogood []Atom, hints []Step) Step
	// Cycle returns the origin of a conflict that follows from adding up some sums, if it can.
	// Each raises the view that the one before it pushes from, and the first that of the last.
	Cycle(pushes []Push) (Origin, bool)
}

// Push is a sum through which a view's lower bound raises another's, unit for unit.
type Push struct {
	Origin Origin
	From   View
}

type recording struct {
	Recorder
	// The origins by propagator, at-most-one and difference.
	ofPropagator, ofAtMostOne, ofDifference []Origin
	// posting is the origin of what is being added, and acting that of what is propagating.
	posting, acting Origin
	// ofEvent is by event above the root.
	ofEvent []Origin
	// clauses holds the step of each clause under its hash, since the kernel moves clauses
	// about and gives the binary ones no place at all.
	clauses map[uint64]Step
	// told is how much of the root's trail the recorder has heard of.
	told   int
	nogood []Atom
	derivation
}

// Record starts to tell a recorder, on a solver that is still empty.
func (s *Solver) Record(r Recorder) {
	s.recording = &recording{Recorder: r, clauses: map[uint64]Step{}, derivation: derivation{links: make([]link, 1)}}
	s.maxLevelEvents = math.MaxInt32 // to condense a level would lose its reasons
}

// Recording reports whether Record has been called.
func (s *Store) Recording() bool { return s.recording != nil }

// Attribute gives an origin to the constraints that are added from now on, and returns the one before.
func (s *Solver) Attribute(origin Origin) (before Origin) {
	before, s.recording.posting = s.recording.posting, origin
	return before
}

// ActFor gives an origin to the further changes in this run of a propagator.
func (s *Store) ActFor(origin Origin) { s.recording.acting = origin }

// Account is [Solver.Allocate] for a recorder, which is called while the state is half changed.
// The limits are checked later.
func (s *Solver) Account(bytes int) {
	s.lasting += int64(bytes)
	s.unchecked += bytes
	s.count(bytes)
}

// originOf returns the origin of a change that is being made.
func (s *Store) originOf(a Atom, why Reason) Origin {
	switch r := s.recording; why.by {
	case byDecision:
		return r.posting
	case byDifference:
		return r.ofDifference[why.data>>1]
	case byExcess:
		return r.ofDifference[why.data]
	case byPassing, bySkipping, byMeeting:
		return Evident
	case byDecisions:
		panic("hybrid: a change has no single constraint behind it")
	case byLiteral:
		if s.atoms[why.data] == a {
			return Evident
		}
	}
	return s.recording.acting
}

// recordChange is due before the event that makes an atom true. At the root, its premises are
// all facts, so they need no mention.
func (s *Store) recordChange(a Atom, why Reason) {
	r, origin := s.recording, s.originOf(a, why)
	if len(s.levels) > 0 {
		at := len(s.events)
		r.ofEvent = slices.Grow(r.ofEvent, max(at+1-len(r.ofEvent), 0))[:at+1]
		r.ofEvent[at] = origin
		return
	}
	s.recordRoot()
	if origin != Evident {
		r.nogood = append(r.nogood[:0], a.Not())
		r.Infer(r.nogood, origin)
	}
}

// recordRoot tells of the literals that clauses have implied at the root.
func (s *Store) recordRoot() {
	r := s.recording
	for _, l := range s.kernel.Trail()[r.told:] {
		if clause := s.kernel.Reason(l); clause != nil {
			if step := r.stepOf(hashOf(l, clause)); step != NoStep {
				r.nogood, r.hints = append(r.nogood[:0], s.atoms[l^1]), append(r.hints[:0], step)
				r.Resolve(r.nogood, r.hints)
			}
		}
	}
	r.told = s.now()
}

// recordClause is due before a clause is added. It leaves out what the kernel will.
func (s *Solver) recordClause(clause []cdcl.Literal) {
	r := s.recording
	if s.refuted || slices.ContainsFunc(clause, func(l cdcl.Literal) bool { return s.values[l] > 0 }) {
		return
	}
	s.recordRoot()
	open := slices.DeleteFunc(slices.Clone(clause), func(l cdcl.Literal) bool { return s.values[l] < 0 })
	slices.Sort(open)
	open = slices.Compact(open)
	for i := 1; i < len(open); i++ {
		if open[i] == open[i-1]^1 {
			return
		}
	}
	step := NoStep
	if r.posting != Evident || len(open) < 2 {
		step = r.Infer(s.denial(open), r.posting)
	}
	s.keepStep(open, step)
}

func (s *Solver) keepStep(clause []cdcl.Literal, step Step) {
	const bytesPerEntry = 24
	s.recording.clauses[hashOf(cdcl.Blank, clause)] = step
	s.Account(bytesPerEntry)
}

// denial returns the nogood of a clause.
func (s *Store) denial(clause []cdcl.Literal) []Atom {
	r := s.recording
	r.nogood = r.nogood[:0]
	for _, l := range clause {
		r.nogood = append(r.nogood, s.atoms[l^1])
	}
	return r.nogood
}

func (r *recording) stepOf(hash uint64) Step {
	step, known := r.clauses[hash]
	if !known {
		panic("hybrid: a clause is in use that was never recorded")
	}
	return step
}

// hashOf takes the clause of l and the others, which may repeat it. Blank stands for no literal.
func hashOf(l cdcl.Literal, others []cdcl.Literal) uint64 {
	scatter := func(l cdcl.Literal) uint64 {
		h := uint64(l) * 0x9e3779b97f4a7c15
		h = (h ^ h>>32) * 0xd6e8feb86659fd93
		return h ^ h>>32
	}
	sum := scatter(l)
	for _, other := range others {
		if other != l {
			sum += scatter(other)
		}
	}
	return sum
}
