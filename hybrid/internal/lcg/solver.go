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
	Store

	Meter  *work.Meter
	Params params.Values
	// MemoryLimit, if positive, bounds Bytes.
	MemoryLimit int64
	// Cursor is a Brancher's own. Backtracking restores it.
	Cursor int
	// Conflicts and Decisions count from the start.
	Conflicts, Decisions int64

	// Each part is described in the file of its name.
	analysis
	steering
	sharing
	memory
}

// New returns an empty solver.
func New(meter *work.Meter, tunables params.Values) *Solver {
	s := &Solver{
		Store:    Store{meter: meter, trail: newTrail(), triggers: newTriggers(), propagation: newPropagation(tunables)},
		Meter:    meter,
		Params:   tunables,
		steering: newSteering(tunables),
	}
	s.conflicts, s.decisions = &s.Conflicts, &s.Decisions
	s.kernel = cdcl.NewKernel(theory{s})
	if params.CreditReasons.In(tunables) {
		s.kernel.CreditReasons()
	}
	s.enrol(cdcl.Blank)
	return s
}

// Tunables returns Params, for those who see the solver through an interface.
func (s *Solver) Tunables() params.Values { return s.Params }

// Work returns all the work that the meter has counted.
func (s *Solver) Work() int64 { return s.Meter.Total() }

// Refuted reports whether the constraints are known to have no solution.
func (s *Solver) Refuted() bool { return s.refuted }

// Open reports whether a is neither true nor false yet.
func (s *Solver) Open(a Atom) bool { return !s.Holds(a) && !s.Holds(a.Not()) }
