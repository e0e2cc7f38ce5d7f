package cdcl

import "slices"

// Theory takes part in the search: it derives literals from the trail, and
// explains them only when conflict analysis asks. Attach one with
// [Solver.Attach]. Its methods act through the [Engine].
type Theory interface {
	// Propagate is called when the clauses have nothing left to derive. It reads
	// the new part of the trail, and may return as soon as it has implied
	// something. It returns false after a call of the Engine has returned false.
	Propagate() bool
	// Explain appends to clause the negations of literals that imply l, all of
	// which were on the trail before l. Token is the one given to Imply.
	Explain(l Lit, token uint32, clause []Lit) []Lit
	// Backtrack says that the levels above this one are undone.
	Backtrack(level int)
	// Decide returns the next decision, an unassigned literal, given the solver's
	// proposal. That is NoLit when all its variables have values. Returning NoLit
	// accepts the trail as a model.
	Decide(proposal Lit) Lit
}

// Engine is a theory's handle on the solver.
type Engine struct{ s *Solver }

// hook holds the theory, and the explanations that it has given for the trail.
type hook struct {
	theory Theory
	// lazy has an entry per literal that the theory implied, in trail order.
	lazy        []lazyReason
	explained   []Lit
	failure     []Lit
	solver      *Solver
	explainedAt int64
}

type lazyReason struct {
	token    uint32
	position int32
	// The explanation is explained[start:end], if it dates from this conflict.
	start, end int32
	conflict   int64
}

// Attach connects a theory, before the first Solve. The solver then keeps every
// variable, and writes no valid proof.
func (s *Solver) Attach(t Theory) Engine {
	s.hook.theory, s.hook.solver = t, s
	s.initialPhase = -1
	return Engine{s}
}

func (s *Solver) propagateTheory() bool {
	for {
		if !s.hook.theory.Propagate() {
			return false
		}
		// A long chain of small steps must not outlast a stop.
		if s.propagated == len(s.trail) || !s.running() {
			return true
		}
		if !s.propagate() {
			return false
		}
	}
}

func (h *hook) backtrack(level int) {
	for len(h.lazy) > 0 && int(h.lazy[len(h.lazy)-1].position) >= len(h.solver.trail) {
		h.lazy = h.lazy[:len(h.lazy)-1]
	}
	h.theory.Backtrack(level)
}

func (s *Solver) explanation(v int) []Lit {
	h := &s.hook
	entry := &h.lazy[s.vars[v].reason&^reasonKind]
	if h.explainedAt != s.stats.conflicts {
		h.explained, h.explainedAt = h.explained[:0], s.stats.conflicts
	}
	if entry.conflict != s.stats.conflicts {
		entry.start, entry.conflict = int32(len(h.explained)), s.stats.conflicts
		h.explained = h.theory.Explain(s.trail[entry.position], entry.token, h.explained)
		entry.end = int32(len(h.explained))
		s.ticks += 2 + int64(entry.end-entry.start)
	}
	return h.explained[entry.start:entry.end]
}

// NewVar adds a variable, at any time, and returns its positive literal. The
// solver proposes it as a decision only if it is decidable.
func (e Engine) NewVar(decidable bool) Lit {
	l := e.s.newVar()
	if !decidable {
		e.s.flags[l.Var()] |= undecidable
	}
	return l
}

// Value returns 1 if l is true, -1 if it is false, and otherwise 0.
func (e Engine) Value(l Lit) int8 { return e.s.values[l] }

// Trail returns the true literals in the order of their assignment.
func (e Engine) Trail() []Lit { return e.s.trail }

// Level returns the number of decisions and assumptions in force.
func (e Engine) Level() int { return e.s.level() }

// Position returns the place of an assigned literal's variable on the trail.
func (e Engine) Position(l Lit) int { return int(e.s.vars[l.Var()].position) }

// Imply makes l true, with a token for Explain. If l is false, it has the theory
// explain it at once and returns false.
func (e Engine) Imply(l Lit, token uint32) bool {
	s, h := e.s, &e.s.hook
	switch s.values[l] {
	case 0:
		h.lazy = append(h.lazy, lazyReason{token: token, position: int32(len(s.trail)), conflict: -1})
		s.assign(l, theoryReason|reason(len(h.lazy)-1))
	case -1:
		h.failure = h.theory.Explain(l, token, append(h.failure[:0], l))
		return e.Fail(h.failure)
	}
	return true
}

// Follow makes l true because the true literal cause is, or returns false.
func (e Engine) Follow(l, cause Lit) bool {
	switch s := e.s; s.values[l] {
	case 0:
		s.assign(l, binaryReason|reason(cause.Not()))
	case -1:
		s.pair = [2]Lit{l, cause.Not()}
		return e.Fail(s.pair[:])
	}
	return true
}

// Fail reports a clause that holds in the theory and whose literals are all
// false. It returns false. The slice must stay until the next Propagate.
func (e Engine) Fail(clause []Lit) bool {
	e.s.conflict, e.s.conflictClause = clause, 0
	return false
}

// AddClause adds a clause for good, and may reorder it. During search two of its
// literals must not be false.
func (e Engine) AddClause(lits ...Lit) {
	s := e.s
	if s.level() == 0 {
		s.addAtRoot(lits, irredundant)
		return
	}
	slices.SortStableFunc(lits, func(a, b Lit) int { return int(s.values[b] - s.values[a]) })
	s.attach(lits, irredundant)
}

// Prefer makes l the value that the solver proposes for its variable.
func (e Engine) Prefer(l Lit) { e.s.setPhase(l) }

// Activity ranks variables by their part in recent conflicts.
func (e Engine) Activity(l Lit) float64 {
	if e.s.stable {
		return e.s.scores[l.Var()]
	}
	return float64(e.s.links[l.Var()].stamp)
}

// Spend adds the theory's work, in units of roughly a nanosecond, and reports
// whether the search goes on.
func (e Engine) Spend(work int64) bool {
	e.s.ticks += work / workPerTick
	return e.s.running()
}
