package cdcl

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tandem-csp/tandem/dimacs"
)

const (
	// Helpers start once a search has lasted this many conflicts, since copying
	// the formula would outweigh a short one.
	conflictsBeforeHelp = 3000
	sharedGlue          = 2
	sharedSize          = 30
)

// team is the solvers that work on one call of Solve. The first is the caller's.
type team struct {
	inboxes []*inbox
	cancel  context.CancelFunc
	running sync.WaitGroup
	winner  atomic.Pointer[verdict]
	// inherited is the length of the first solver's extension when it was copied.
	inherited int
}

type verdict struct {
	solver *Solver
	status dimacs.Status
}

// inbox holds clauses from other solvers, each ended by noLiteral.
type inbox struct {
	mu      sync.Mutex
	lits    []Literal
	pending atomic.Int32
}

func (t *team) finished() bool { return t != nil && t.winner.Load() != nil }

// exchange starts the helpers or takes in what they found, if either is due.
func (s *Solver) exchange() bool {
	if s.team == nil {
		due := s.config.Threads > 1 && s.config.Proof == nil && s.stats.conflicts >= s.solveStart+conflictsBeforeHelp
		if due && s.settleRoot() {
			s.recruit()
		}
		return due
	}
	if s.inbox.pending.Load() == 0 || s.stats.conflicts < s.importedAt+200 {
		return false
	}
	s.importedAt = s.stats.conflicts
	s.inbox.mu.Lock()
	lits := s.inbox.lits
	s.inbox.lits = nil
	s.inbox.pending.Store(0)
	s.inbox.mu.Unlock()
	s.backtrack(0)
	for len(lits) > 0 {
		n := slices.Index(lits, noLiteral)
		if !slices.ContainsFunc(lits[:n], func(l Literal) bool { return s.flags[l.variable()]&eliminated != 0 }) {
			s.addAtRoot(lits[:n], sharedGlue+1)
		}
		lits = lits[n+1:]
	}
	return true
}

// share sends a learnt clause to the others. Every solver's clauses follow from
// the original formula, so each may use those over variables that it still has.
func (s *Solver) share(clause []Literal, glue int) {
	if s.team == nil || glue > sharedGlue || len(clause) > sharedSize {
		return
	}
	for _, other := range s.team.inboxes {
		if other != s.inbox {
			other.mu.Lock()
			other.lits = append(append(other.lits, clause...), noLiteral)
			other.pending.Add(1)
			other.mu.Unlock()
		}
	}
}

func (s *Solver) recruit() {
	ctx, cancel := context.WithCancel(s.ctx)
	t := &team{cancel: cancel, inherited: len(s.extension)}
	for range s.config.Threads {
		t.inboxes = append(t.inboxes, &inbox{})
	}
	s.team, s.inbox = t, t.inboxes[0]
	for i := 1; i < s.config.Threads; i++ {
		helper := s.clone(i)
		helper.ctx, helper.team, helper.inbox = ctx, t, t.inboxes[i]
		t.running.Go(func() {
			if status := helper.search(); status != dimacs.Unknown {
				t.winner.CompareAndSwap(nil, &verdict{helper, status})
			}
		})
	}
}

// clone copies the formula into a solver that differs in seed, phase and mode.
func (s *Solver) clone(i int) *Solver {
	c := New(Config{Seed: s.config.Seed + uint64(i)})
	c.initialPhase, c.stable, c.started = s.initialPhase*int8(1-2*(i&1)), i&1 == 1, true
	c.names = slices.Clip(s.names)
	c.oneMode = i%4 == 1 || i%4 == 2
	for range s.vars {
		c.newVar()
	}
	copy(c.flags, s.flags)
	c.arena, c.assumptions = slices.Clone(s.arena), s.assumptions
	c.watches, c.pool = slices.Clone(s.watches), slices.Clone(s.pool)
	for _, l := range s.trail {
		c.assign(l, noReason)
	}
	c.perturb()
	return c
}

// disband stops the helpers, and adopts a helper's answer if it came first.
func (s *Solver) disband(status dimacs.Status) dimacs.Status {
	t := s.team
	if t == nil {
		return status
	}
	t.cancel()
	t.running.Wait()
	s.team, s.inbox = nil, nil
	won := t.winner.Load()
	if status != dimacs.Unknown || won == nil {
		return status
	}
	if s.core, s.refuted = won.solver.core, won.solver.refuted; won.status == dimacs.Satisfiable {
		s.model = won.solver.model
		s.extension[:t.inherited].complete(s.model)
	}
	return won.status
}
