// Package lcg attaches integers and their propagators to the kernel of sat/cdcl.
// A bound takes a place on the kernel's trail, and needs a literal only once a
// clause mentions it, so the width of a domain costs nothing.
package lcg

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// Lit is a Boolean variable or, when odd, its negation.
type Lit cdcl.Literal

// The constant literals.
const (
	True  = Lit(cdcl.Blank)
	False = True ^ 1
)

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// Atom returns the statement that l holds.
func (l Lit) Atom() Atom { return Atom{NoView, int64(l)} }

// View is an integer variable or, when odd, minus that variable. An upper bound
// is a lower bound of the opposite view, which halves most propagators.
type View int32

// NoView stands for the absence of a view.
const NoView View = -1

// Neg returns the opposite view.
func (x View) Neg() View { return x ^ 1 }

// AtLeast returns the statement x >= v.
func (x View) AtLeast(v int64) Atom { return Atom{x, v} }

// AtMost returns the statement x <= v.
func (x View) AtMost(v int64) Atom { return Atom{x ^ 1, -v} }

// Atom states a lower bound or a literal.
type Atom struct {
	view  View
	bound int64 // the literal, with NoView
}

// Not returns the negation.
func (a Atom) Not() Atom {
	if a.view == NoView {
		return Atom{NoView, a.bound ^ 1}
	}
	return Atom{a.view ^ 1, 1 - a.bound}
}

// Abort is the panic value that unwinds the solver from any depth.
type Abort struct{ Err error }

// Solver holds the variables, the constraints and the state of the search.
// Constraints are added at the root, that is before Search or after Restart.
type Solver struct {
	kernel *cdcl.Kernel

	// By literal.
	values []int8 // the kernel's
	atoms  []Atom
	links  []int32 // position in linked, or 0
	linked []links

	// By Boolean.
	booleans []boolean
	// eventOf is, for an assigned one, the event of the bound that decided it, or
	// minus the event that assigned it alone, or 0 if the kernel has its reason.
	eventOf []int32

	// By view.
	lower     []int64
	rootLower []int64
	latest    []int32
	listeners [][]listener
	outgoing  [][]edge
	integers  []integer

	events    []event
	levels    []level
	eventHead int
	litHead   int
	causes    []cause
	notes     []int64
	conflict  []cause
	refuted   bool
	patience  int
	settled   int // literals that the root has fixed

	groups      [][]Lit
	differences []difference
	propagators []Propagator
	states      []state
	queues      [tiers]queue
	analysis
	weightStep           float64
	reduceAt, reductions int64
	restarts
	auditor

	// Cursor is a Brancher's own. Backtracking restores it.
	Cursor    int
	completed int
	// Conflicts and Decisions count from the start.
	Conflicts, Decisions int64

	work, reported int64
	bytes, memory  int64
	spend          func(work int64) bool
}

// New returns an empty solver. It panics with an Abort when spend, which is
// csp.Monitor's, returns false, or when it outgrows memory bytes.
func New(spend func(work int64) bool, memory int64) *Solver {
	s := &Solver{spend: spend, memory: memory, patience: firstPatience}
	s.kernel = cdcl.NewKernel(theory{s})
	s.events, s.eventHead = []event{{view: NoView, moment: -1}}, 1
	s.linked = make([]links, 1)
	s.weightStep, s.reduceAt = 1, firstReduction
	s.enrol(cdcl.Blank)
	return s
}

// Charge counts work, in about nanoseconds.
func (s *Solver) Charge(work int) {
	if s.work += int64(work); s.work >= 1_000_000 {
		s.report()
	}
}

func (s *Solver) report() {
	work := s.work
	s.reported, s.work = s.reported+work, 0
	if !s.spend(work) {
		panic(Abort{csp.ErrStopped})
	}
	s.Expect(0)
}

// Work returns all the work counted so far.
func (s *Solver) Work() int64 { return s.reported + s.work }

// Expect aborts unless that many more bytes fit in memory.
func (s *Solver) Expect(bytes int64) {
	const perEvent, perCause, perNote, kernelLimit = 64, 24, 10, 4 << 30
	clauses := s.kernel.Bytes()
	if clauses > kernelLimit || bytes+s.bytes+clauses+int64(perEvent*cap(s.events)+perCause*cap(s.causes)+perNote*cap(s.notes)) > s.memory {
		panic(Abort{csp.ErrTooLarge})
	}
}

// allocate accounts for lasting memory, and for the time to fill it.
func (s *Solver) allocate(bytes int) {
	s.bytes += int64(bytes)
	s.Charge(3 * bytes)
}

// Refuted reports whether the constraints are known to have no solution.
func (s *Solver) Refuted() bool { return s.refuted }

// Level returns the number of open decisions.
func (s *Solver) Level() int { return len(s.levels) }

// IsTrue reports whether l is assigned true.
func (s *Solver) IsTrue(l Lit) bool { return s.values[l] > 0 }

// IsFalse reports whether l is assigned false.
func (s *Solver) IsFalse(l Lit) bool { return s.values[l] < 0 }

// Min returns the lower bound of x.
func (s *Solver) Min(x View) int64 { return s.lower[x] }

// Max returns the upper bound of x.
func (s *Solver) Max(x View) int64 { return -s.lower[x^1] }

// Fixed reports whether x has one value left.
func (s *Solver) Fixed(x View) bool { return s.lower[x] == -s.lower[x^1] }

// Holds reports whether a is known to be true.
func (s *Solver) Holds(a Atom) bool {
	if a.view == NoView {
		return s.values[a.bound] > 0
	}
	return s.lower[a.view] >= a.bound
}

// Open reports whether a is neither true nor false yet.
func (s *Solver) Open(a Atom) bool { return !s.Holds(a) && !s.Holds(a.Not()) }

// Roomy reports whether a second solver like this one would fit in memory.
func (s *Solver) Roomy() bool { return s.bytes+s.kernel.Bytes() < s.memory/8 }
