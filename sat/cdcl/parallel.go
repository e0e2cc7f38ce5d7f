package cdcl

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tandem-csp/tandem/dimacs"
)

const (
	// importInterval is the conflicts between imports, each of which costs a restart.
	importInterval = 200
	// Threads share only the clauses that each would keep for good, and no long ones.
	sharedGlue, sharedSize = coreGlue, keptSize
)

// sharing is a solver's place in a team. The team is nil while it searches alone.
type sharing struct {
	team  *team
	inbox *inbox
	// importedAt is in conflicts.
	importedAt int64
}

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
	closed  bool
}

func (b *inbox) put(clause []Literal) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.closed {
		b.lits = append(append(b.lits, clause...), noLiteral)
		b.pending.Add(1)
	}
}

func (b *inbox) take() []Literal {
	b.mu.Lock()
	defer b.mu.Unlock()
	lits := b.lits
	b.lits = nil
	b.pending.Store(0)
	return lits
}

func (b *inbox) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lits, b.closed = nil, true
}

func (t *team) finished() bool { return t != nil && t.winner.Load() != nil }

// helpersDue waits until a search has lasted a while, since copying the formula
// would outweigh a short one.
func (s *Solver) helpersDue() bool {
	return s.sharing.team == nil && s.config.Threads > 1 && s.config.Proof == nil && s.stats.conflicts >= s.call.startedAt+s.tuned.threadsAfter
}

func (s *Solver) importDue() bool {
	return s.sharing.team != nil && s.sharing.inbox.pending.Load() > 0 && s.stats.conflicts >= s.sharing.importedAt+importInterval
}

// importClauses takes in what the other solvers have learnt.
func (s *Solver) importClauses() {
	s.sharing.importedAt = s.stats.conflicts
	lits := s.sharing.inbox.take()
	s.backtrack(0)
	for len(lits) > 0 {
		n := slices.Index(lits, noLiteral)
		if !slices.ContainsFunc(lits[:n], func(l Literal) bool { return s.flags[l.variable()]&eliminated != 0 }) {
			s.addAtRoot(lits[:n], sharedGlue+1)
		}
		lits = lits[n+1:]
	}
}

// share sends a learnt clause to the others. Every solver's clauses follow from
// the original formula, so each may use those over variables that it still has.
func (s *Solver) share(clause []Literal, glue int) {
	if s.sharing.team == nil || !s.tuned.share || glue > sharedGlue || len(clause) > sharedSize {
		return
	}
	for _, other := range s.sharing.team.inboxes {
		if other != s.sharing.inbox {
			other.put(clause)
		}
	}
}

// startHelpers starts as many helpers as fit in memory, each with room to grow by half.
func (s *Solver) startHelpers() {
	if !s.settleRoot() {
		return
	}
	helpers := s.config.Threads - 1
	for helpers > 0 && !s.budget.fits((helpers+(helpers+1)/2)*s.bytes()) {
		helpers--
	}
	ctx, cancel := context.WithCancel(s.call.ctx)
	t := &team{cancel: cancel, inherited: len(s.extension)}
	for range 1 + helpers {
		t.inboxes = append(t.inboxes, &inbox{})
	}
	s.sharing.team, s.sharing.inbox = t, t.inboxes[0]
	for i := 1; i <= helpers; i++ {
		helper := s.clone(i)
		helper.budget.ask = s.budget.ask
		helper.call.ctx = ctx
		helper.sharing.team = t
		helper.sharing.inbox = t.inboxes[i]
		t.running.Go(helper.help)
	}
}

// help searches for the team. A helper that runs out of memory just leaves.
func (s *Solver) help() {
	defer s.sharing.inbox.close()
	s.budget.guarded(func() {
		if status := s.search(); status != dimacs.Unknown {
			s.sharing.team.winner.CompareAndSwap(nil, &verdict{s, status})
		}
	})
}

// clone copies the formula into a solver that differs in seed, phase and mode. Of
// each four helpers, the first is always stable and the second always focused.
func (s *Solver) clone(i int) *Solver {
	c := New(Config{Seed: s.config.Seed + uint64(i)})
	c.tuned = s.tuned
	c.startSchedule()
	c.schedule.started = true
	c.phases.initial = s.phases.initial
	if i%2 == 1 {
		c.phases.initial = -s.phases.initial
		c.order.stable = true
	}
	c.names = slices.Clip(s.names)
	if i%4 == 1 || i%4 == 2 {
		c.tuned.alternate = false
	}
	for range s.trail.vars {
		c.newVar()
	}
	copy(c.flags, s.flags)
	c.dropParities()
	c.arena, c.call.assumptions = slices.Clone(s.arena), s.call.assumptions
	c.watches.lists, c.watches.pool = slices.Clone(s.watches.lists), slices.Clone(s.watches.pool)
	for _, l := range s.trail.lits {
		c.trail.assign(l, noReason)
	}
	c.perturb()
	return c
}

// stopHelpers stops the helpers, and adopts a helper's answer if it came first.
func (s *Solver) stopHelpers(status dimacs.Status) dimacs.Status {
	t := s.sharing.team
	if t == nil {
		return status
	}
	t.cancel()
	t.running.Wait()
	s.sharing.team, s.sharing.inbox = nil, nil
	won := t.winner.Load()
	if status != dimacs.Unknown || won == nil {
		return status
	}
	s.call.core, s.refuted = won.solver.call.core, won.solver.refuted
	if won.status == dimacs.Satisfiable {
		s.call.model = won.solver.call.model
		s.extension[:t.inherited].complete(s.call.model)
	}
	return won.status
}
