package cdcl

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tandem-csp/tandem/dimacs"
)

// importInterval is the conflicts between imports, each of which costs a restart.
const importInterval = 200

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

func (b *inbox) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lits, b.closed = nil, true
}

func (t *team) finished() bool { return t != nil && t.winner.Load() != nil }

// recruitDue waits until a search has lasted a while, since copying the formula
// would outweigh a short one.
func (s *Solver) recruitDue() bool {
	return s.team == nil && s.config.Threads > 1 && s.config.Proof == nil && s.stats.conflicts >= s.solveCalledAt+s.tuned.threadsAfter
}

func (s *Solver) importDue() bool {
	return s.team != nil && s.inbox.pending.Load() > 0 && s.stats.conflicts >= s.importedAt+importInterval
}

// importClauses takes in what the other solvers have learnt.
func (s *Solver) importClauses() {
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
			s.addAtRoot(lits[:n], s.tuned.sharedGlue+1)
		}
		lits = lits[n+1:]
	}
}

// share sends a learnt clause to the others. Every solver's clauses follow from
// the original formula, so each may use those over variables that it still has.
func (s *Solver) share(clause []Literal, glue int) {
	if s.team == nil || !s.tuned.share || glue > s.tuned.sharedGlue || len(clause) > s.tuned.sharedSize {
		return
	}
	for _, other := range s.team.inboxes {
		if other != s.inbox {
			other.put(clause)
		}
	}
}

// recruit starts as many helpers as fit in memory, each with room to grow by half.
func (s *Solver) recruit() {
	if !s.settleRoot() {
		return
	}
	helpers := s.config.Threads - 1
	for helpers > 0 && !s.fits((helpers+(helpers+1)/2)*s.bytes()) {
		helpers--
	}
	ctx, cancel := context.WithCancel(s.ctx)
	t := &team{cancel: cancel, inherited: len(s.extension)}
	for range 1 + helpers {
		t.inboxes = append(t.inboxes, &inbox{})
	}
	s.team, s.inbox = t, t.inboxes[0]
	for i := 1; i <= helpers; i++ {
		helper := s.clone(i)
		helper.config.Reserve = s.config.Reserve
		helper.ctx = ctx
		helper.team = t
		helper.inbox = t.inboxes[i]
		t.running.Go(helper.help)
	}
}

// help searches for the team. A helper that runs out of memory just leaves.
func (s *Solver) help() {
	defer s.inbox.close()
	s.guarded(func() {
		if status := s.search(); status != dimacs.Unknown {
			s.team.winner.CompareAndSwap(nil, &verdict{s, status})
		}
	})
}

// clone copies the formula into a solver that differs in seed, phase and mode. Of
// each four helpers, the first is always stable and the second always focused.
func (s *Solver) clone(i int) *Solver {
	c := New(Config{Seed: s.config.Seed + uint64(i)})
	c.tuned, c.decay = s.tuned, s.decay
	c.startSchedule(s.glue.Margin)
	c.started = true
	c.initialPhase = s.initialPhase
	if i%2 == 1 {
		c.initialPhase = -s.initialPhase
		c.stable = true
	}
	c.names = slices.Clip(s.names)
	if i%4 == 1 || i%4 == 2 {
		c.tuned.alternate = false
	}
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
	s.core, s.refuted = won.solver.core, won.solver.refuted
	if won.status == dimacs.Satisfiable {
		s.model = won.solver.model
		s.extension[:t.inherited].complete(s.model)
	}
	return won.status
}
