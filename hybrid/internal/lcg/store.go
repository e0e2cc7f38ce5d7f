package lcg

import (
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// Store is the part of a [Solver] that a propagator sees. Its exported methods are all
// that a propagator can do:
//
//	read      Min, Max, Fixed, IsTrue, IsFalse, Holds, RootMin, RootMax
//	change    SetMin, SetMax, Assign, Fail
//	explain   Given, or Explanation, Because and its kin, and Close
//	recall    MinBefore, MaxBefore, TrueBefore, Since, AtRoot
//	remember  SetTrailed, Note, Notes
//	pace      Charge, Level, Step, Thorough
//
// It cannot decide, backtrack, learn or add constraints. It is a struct rather than an
// interface, so that these calls are direct, and the short ones are inlined.
type Store struct {
	meter   *work.Meter
	kernel  *cdcl.Kernel
	refuted bool
	// These point to the solver's counts.
	conflicts, decisions *int64

	// Each part is described in the file of its name.
	variables
	trail
	reasons
	triggers
	propagation
	auditor
	// recording is nil unless the solver keeps a record for a proof.
	recording *recording
}

// Charge counts work, in about nanoseconds.
func (s *Store) Charge(work int) { s.meter.Charge(int64(work)) }

// count is Charge for a state that is half changed, or a loop that is hot.
func (s *Store) count(work int) { s.meter.Add(int64(work)) }

// Step returns a number that grows with each decision and each conflict.
func (s *Store) Step() int64 { return *s.conflicts + *s.decisions }

// Level returns the number of open decisions.
func (s *Store) Level() int { return len(s.levels) }

// IsTrue reports whether l is assigned true.
func (s *Store) IsTrue(l Lit) bool { return s.values[l] > 0 }

// IsFalse reports whether l is assigned false.
func (s *Store) IsFalse(l Lit) bool { return s.values[l] < 0 }

// Min returns the lower bound of x.
func (s *Store) Min(x View) int64 { return s.lower[x] }

// Max returns the upper bound of x.
func (s *Store) Max(x View) int64 { return -s.lower[x^1] }

// RootMin returns the lower bound that x had when the root was last propagated.
func (s *Store) RootMin(x View) int64 { return s.rootLower[x] }

// RootMax is RootMin for the upper bound.
func (s *Store) RootMax(x View) int64 { return -s.rootLower[x^1] }

// Fixed reports whether x has one value left.
func (s *Store) Fixed(x View) bool { return s.lower[x] == -s.lower[x^1] }

// Holds reports whether a is known to be true.
func (s *Store) Holds(a Atom) bool {
	if a.view == NoView {
		return s.values[a.bound] > 0
	}
	return s.lower[a.view] >= a.bound
}
