// Package steer is all that a search strategy sees of the hybrid engine's solver. A
// strategy may read the assignment, search, set the branching heuristic's preferences,
// and add constraints at the root. The trail, the reasons, the propagators and the
// clause database are out of its reach.
//
// The types are concrete and their methods only forward, so the compiler inlines them.
// Packages lcg and post have the full description of each method.
package steer

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// Solver steers an [lcg.Solver], in terms of its views and literals.
type Solver struct{ s *lcg.Solver }

// Reading the assignment.

// Min returns the lower bound of x.
func (s Solver) Min(x lcg.View) int64 { return s.s.Min(x) }

// Max returns the upper bound of x.
func (s Solver) Max(x lcg.View) int64 { return s.s.Max(x) }

// RootMin returns the lower bound of x at the root.
func (s Solver) RootMin(x lcg.View) int64 { return s.s.RootMin(x) }

// Holds reports whether a is known to be true.
func (s Solver) Holds(a lcg.Atom) bool { return s.s.Holds(a) }

// Open reports whether a is neither true nor false yet.
func (s Solver) Open(a lcg.Atom) bool { return s.s.Open(a) }

// Refuted reports whether the constraints are known to have no solution.
func (s Solver) Refuted() bool { return s.s.Refuted() }

// Searching.

// Search goes on from the current decisions, as the plan says.
func (s Solver) Search(p lcg.Plan) lcg.Outcome { return s.s.Search(p) }

// Core returns the positions of the assumptions that rule out a blocked one.
func (s Solver) Core(blocked lcg.Atom) []int { return s.s.Core(blocked) }

// Restart returns to the root and propagates. It returns false once refuted.
func (s Solver) Restart() bool { return s.s.Restart() }

// Decide opens a level on which a holds.
func (s Solver) Decide(a lcg.Atom) { s.s.Decide(a) }

// PropagateUpTo runs the propagators up to a tier, and returns false on a conflict.
func (s Solver) PropagateUpTo(dearest lcg.Tier) bool { return s.s.PropagateUpTo(dearest) }

// Backtrack keeps only the first n decisions.
func (s Solver) Backtrack(n int) { s.s.Backtrack(n) }

// Level returns the number of open decisions.
func (s Solver) Level() int { return s.s.Level() }

// Cursor returns how far a brancher has got in its list. Backtracking restores it.
func (s Solver) Cursor() int { return s.s.Cursor }

// SetCursor changes it.
func (s Solver) SetCursor(position int) { s.s.Cursor = position }

// Setting the preferences of the solver's own branching.

// Prefer makes l the first choice for its variable.
func (s Solver) Prefer(l lcg.Lit) { s.s.Prefer(l) }

// Preferred returns l or its negation, whichever is the first choice.
func (s Solver) Preferred(l lcg.Lit) lcg.Lit { return s.s.Preferred(l) }

// PreferLow makes the search try low values of x first.
func (s Solver) PreferLow(x lcg.View) { s.s.PreferLow(x) }

// KeepAsTarget makes the values of the current solution the first choices.
func (s Solver) KeepAsTarget() { s.s.KeepAsTarget() }

// Randomize lets a seed choose the first few decisions.
func (s Solver) Randomize(seed uint64) { s.s.Randomize(seed) }

// SaveFocus stores the activities and phases.
func (s Solver) SaveFocus(f *cdcl.Focus) { s.s.SaveFocus(f) }

// RestoreFocus brings them back.
func (s Solver) RestoreFocus(f *cdcl.Focus) { s.s.RestoreFocus(f) }

// Adding to the problem, at the root.

// Require makes a true for good.
func (s Solver) Require(a lcg.Atom) { s.s.Require(a) }

// NewInt returns a fresh integer variable.
func (s Solver) NewInt(d csp.Domain) lcg.View { return s.s.NewInt(d) }

// Literal returns a lasting literal for a.
func (s Solver) Literal(a lcg.Atom) lcg.Lit { return s.s.Literal(a) }

// AddClause requires one of the literals.
func (s Solver) AddClause(lits ...lcg.Lit) { s.s.AddClause(lits...) }

// AddLinear requires the sum of the terms to be at most limit.
func (s Solver) AddLinear(terms []lcg.Term, limit int64) { s.s.AddLinear(lcg.True, terms, limit) }

// SetFinal makes p run when all other propagators are at their fixed point. nil stands for none.
func (s Solver) SetFinal(p lcg.Propagator) { s.s.SetFinal(p) }

// Counting.

// Charge counts work, in about nanoseconds.
func (s Solver) Charge(work int) { s.s.Charge(work) }

// Conflicts returns their number since the start.
func (s Solver) Conflicts() int64 { return s.s.Conflicts }

// Decisions returns their number since the start.
func (s Solver) Decisions() int64 { return s.s.Decisions }

// Memory returns about how many bytes the solver holds, and its limit, or 0 for none.
func (s Solver) Memory() (bytes, limit int64) { return s.s.Bytes(), s.s.MemoryLimit }

// Tally reports what each kind of propagator has cost and earned.
func (s Solver) Tally(journal worker.Journal) { s.s.Tally(journal) }

// Audited reports whether explanations are being checked.
func (s Solver) Audited() bool { return s.s.Audited() }
