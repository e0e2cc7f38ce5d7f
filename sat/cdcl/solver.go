// Package cdcl is an incremental conflict-driven clause-learning SAT solver,
// with inprocessing, DRAT proofs and a portfolio of threads. A [Kernel] opens its
// trail to propagators that explain themselves lazily.
package cdcl

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// Config sets up a [Solver]. The zero value is ready for use.
type Config struct {
	// Seed varies the search. One seed and one thread give one search.
	Seed uint64
	// Threads above 1 adds differently configured solvers to long searches, which
	// share units and low-glue clauses. A proof keeps it at 1.
	Threads int
	// Proof, if not nil, receives a DRAT proof for all clauses that were added.
	// It may define variables above the greatest so far, unless one is frozen.
	Proof       io.Writer
	BinaryProof bool
	// Spend, if not nil, is called about once a millisecond during Solve with the
	// work done, in units of roughly a nanosecond. False stops the search.
	Spend func(work int64) bool
	// Reserve, if not nil, returns an error unless that many more bytes fit in
	// memory. Where they do not, cdcl keeps fewer learnt clauses, skips
	// simplifications and starts fewer threads. If even that is not enough, Solve
	// returns the error. Several threads may call it at once.
	Reserve func(bytes int64) error
}

// Solver is a SAT solver. Variables come into being when a literal names them.
type Solver struct {
	// Each part keeps its own state. The methods of Solver are
	// the algorithms that need several parts.
	config Config
	tuned  tuning
	random *rand.Rand

	// The formula.
	arena     arena
	watches   watches
	flags     []varFlags
	extension extension
	names     names
	refuted   bool
	// adding is true within Add, whose clauses need no watches until Solve.
	adding bool
	// incremental says that the user has frozen a variable.
	incremental bool

	// The search. The theory is nil unless a Kernel owns the solver.
	trail    trail
	conflict conflict
	marks    marks
	analysis analysis
	order    order
	phases   phases
	restarts restarts
	gauss    gauss
	theory   Theory

	// Pacing and limits.
	clock    clock
	schedule schedule
	progress progress
	budget   budget

	// The world outside.
	call    call
	proof   proof
	sharing sharing
	stats   counters

	buffer []Literal
}

// call is the question and the answer of the latest Solve.
type call struct {
	ctx         context.Context
	stopped     bool
	assumptions []Literal
	// startedAt and conflictLimit are in conflicts. A negative limit is none.
	startedAt, conflictLimit int64

	core  []dimacs.Lit
	model []bool
}

type varFlags uint8

const (
	frozen varFlags = 1 << iota
	eliminated
	// touched marks a variable whose clauses changed since elimination last tried it.
	touched
	// swept marks a variable that sweeping has examined on this lap.
	swept
	// inSystem marks a variable of the parity equations, which must stay while they propagate.
	inSystem
	// factored and the next bit mark the literals that factoring has tried in vain.
	factored

	// pinned variables are neither eliminated nor substituted.
	pinned = frozen | inSystem
)

type counters struct {
	conflicts, decisions, propagations, restarts int64
	eliminated, substituted, vivified            int64
	congruent, factored, swept                   int64
	parities, parityFinds                        int64
}

// New returns a solver without clauses.
func New(config Config) *Solver {
	s := &Solver{}
	s.start(config)
	return s
}

// start sets up a solver in its place. Its parts point to each other, so it must not be copied.
func (s *Solver) start(config Config) {
	s.config, s.random = config, rand.New(rand.NewPCG(config.Seed, 1))
	s.arena = make(arena, 1, 64)
	s.budget.ask = config.Reserve
	s.watches.budget, s.watches.clock = &s.budget, &s.clock
	s.call.conflictLimit = -1
	s.phases.initial = 1
	s.proof.start(config.Proof, config.BinaryProof)
	s.order.clear()
	s.restarts.start()
	s.configure(params.Values{})
}

func (s *Solver) newVar() Literal {
	v := uint32(len(s.flags))
	s.trail.addVar(&s.budget)
	s.watches.addVar()
	s.flags = append(s.flags, touched)
	s.marks.addVar()
	s.phases.addVar()
	s.order.addVar(v)
	return positive(v)
}

// use returns the solver's literal for l, whose variable is then in the formula.
func (s *Solver) use(l dimacs.Lit) Literal {
	lit := s.internal(l)
	if s.flags[lit.variable()]&eliminated != 0 {
		s.restore(lit)
	}
	return lit
}

// Add adds a clause.
func (s *Solver) Add(clause ...dimacs.Lit) {
	s.budget.guarded(func() {
		s.backtrack(0)
		lits := s.buffer[:0]
		for _, l := range clause {
			lits = append(lits, s.use(l))
		}
		s.buffer = lits
		s.gauss.added++
		s.addOriginal(lits)
	})
}

// addOriginal adds a clause of the user's at the root. It changes lits.
func (s *Solver) addOriginal(lits []Literal) {
	s.adding = true
	s.addAtRoot(lits, irredundant)
	s.adding = false
}

// Freeze keeps the literal's variable from being eliminated, which makes later
// clauses and assumptions on it cheap.
func (s *Solver) Freeze(l dimacs.Lit) { s.budget.guarded(func() { s.freeze(l) }) }

func (s *Solver) freeze(l dimacs.Lit) Literal {
	lit := s.use(l)
	s.flags[lit.variable()] |= frozen
	s.incremental = true
	return lit
}

// Hint suggests trying l true first.
func (s *Solver) Hint(l dimacs.Lit) {
	s.budget.guarded(func() { s.phases.set(s.internal(l)) })
	s.phases.hinted = true
}

// LimitConflicts makes the next Solve give up after n conflicts.
func (s *Solver) LimitConflicts(n int64) { s.call.conflictLimit = s.stats.conflicts + n }

// Solve decides the clauses under the assumptions. It returns Unknown when ctx
// ends, Config.Spend says to stop or the conflicts run out; a later call goes
// on with what was learnt. The error is a failure to write the proof, or says that
// the clauses do not fit in memory; the solver is then of no further use.
func (s *Solver) Solve(ctx context.Context, assumptions ...dimacs.Lit) (dimacs.Status, error) {
	s.call.ctx = ctx
	s.call.stopped = ctx.Err() != nil
	s.call.core = nil
	status := dimacs.Unknown
	s.budget.guarded(func() {
		s.backtrack(0)
		s.call.assumptions = s.call.assumptions[:0]
		for _, l := range assumptions {
			s.call.assumptions = append(s.call.assumptions, s.freeze(l))
		}
		s.watchAdded()
		s.call.startedAt = s.stats.conflicts
		status = s.search()
	})
	status = s.stopHelpers(status)
	s.call.conflictLimit = -1
	if err := s.proof.flush(); err != nil {
		return dimacs.Unknown, err
	}
	if status == dimacs.Unknown {
		return status, s.budget.failure
	}
	return status, nil
}

// Value reports whether l is true in the last model.
func (s *Solver) Value(l dimacs.Lit) bool {
	v := s.names.lookUp(l, len(s.flags)).variable()
	return (v < len(s.call.model) && s.call.model[v]) == (l > 0)
}

// Core returns assumptions that the last Solve found unsatisfiable together.
func (s *Solver) Core() []dimacs.Lit { return slices.Clone(s.call.core) }

// Stats calls set with each statistic.
func (s *Solver) Stats(set func(name string, value int64)) {
	set("conflicts", s.stats.conflicts)
	set("decisions", s.stats.decisions)
	set("propagations", s.stats.propagations)
	set("restarts", s.stats.restarts)
	set("eliminated", s.stats.eliminated)
	set("substituted", s.stats.substituted)
	set("congruent", s.stats.congruent)
	set("swept", s.stats.swept)
	set("factored", s.stats.factored)
	set("vivified", s.stats.vivified)
	set("parities", s.stats.parities)
	set("parity-finds", s.stats.parityFinds)
}
