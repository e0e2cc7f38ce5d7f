// Package lcg attaches integers and their propagators to the kernel of sat/cdcl.
//
// In lazy clause generation, a propagator explains each of its steps as a clause,
// so that conflict analysis can learn across constraints (Ohrimenko, Stuckey and
// Codish, "Propagation via lazy clause generation", 2009). Here a bound takes a
// place on the kernel's trail, and needs a literal only once a clause mentions it,
// so the width of a domain costs nothing (Feydy and Stuckey, "Lazy clause
// generation reengineered", 2009).
package lcg

import (
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// Solver holds the variables, the constraints and the state of the search.
// Constraints are added at the root, that is before Search or after Restart.
// Any method may stop with [work.Abort], after which the solver is of no use.
type Solver struct {
	Meter  *work.Meter
	Params params.Values
	// MemoryLimit, if positive, bounds Bytes.
	MemoryLimit int64
	// Cursor is a Brancher's own. Backtracking restores it.
	Cursor int
	// Conflicts and Decisions count from the start.
	Conflicts, Decisions int64

	kernel  *cdcl.Kernel
	refuted bool

	// Each part is described in the file of its name.
	variables
	trail
	reasons
	triggers
	propagation
	analysis
	steering
	sharing
	memory
	auditor
}

// New returns an empty solver.
func New(meter *work.Meter, tunables params.Values) *Solver {
	s := &Solver{
		Meter:       meter,
		Params:      tunables,
		trail:       newTrail(),
		triggers:    newTriggers(),
		propagation: newPropagation(tunables),
		steering:    newSteering(tunables),
	}
	s.kernel = cdcl.NewKernel(theory{s})
	s.enrol(cdcl.Blank)
	return s
}

// Charge counts work, in about nanoseconds.
func (s *Solver) Charge(work int) { s.Meter.Charge(int64(work)) }

// count is Charge for a state that is half changed, or a loop that is hot.
func (s *Solver) count(work int) { s.Meter.Add(int64(work)) }

// Work returns all the work that the meter has counted.
func (s *Solver) Work() int64 { return s.Meter.Total() }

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

// RootMin returns the lower bound that x had when the root was last propagated.
func (s *Solver) RootMin(x View) int64 { return s.rootLower[x] }

// RootMax is RootMin for the upper bound.
func (s *Solver) RootMax(x View) int64 { return -s.rootLower[x^1] }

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
