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
	config Config
	tuned  tuning
	random *rand.Rand

	values []int8 // by literal
	vars   []assignment
	flags  []varFlags
	arena  arena
	watching
	// adding is true within Add, whose clauses need no watches until Solve.
	adding bool

	trail      []Literal
	levelStart []int32
	propagated int
	conflict   []Literal
	refuted    bool
	// theory is nil, and the trail has no blanks, unless a Kernel owns the solver.
	theory Theory
	blanks int

	names names
	// incremental says that the user has frozen a variable.
	incremental bool
	assumptions []Literal
	core        []dimacs.Lit
	model       []bool

	analysis
	order
	phases
	schedule
	budget
	extension extension
	proof     proof
	team      *team
	inbox     *inbox

	stats   counters
	buffer  []Literal
	ctx     context.Context
	stopped bool
	// ticks count the cache lines touched. They pace everything, in place of time.
	ticks, reported int64
	conflictLimit   int64
}

type assignment struct {
	level, position int32
	reason          reason
}

type varFlags uint8

const (
	frozen varFlags = 1 << iota
	eliminated
	// touched marks a variable whose clauses changed since elimination last tried it.
	touched
	// swept marks a variable that sweeping has examined on this lap.
	swept
	// factored and the next bit mark the literals that factoring has tried in vain.
	factored
)

type counters struct {
	conflicts, decisions, propagations, restarts int64
	eliminated, substituted, vivified            int64
	congruent, factored, swept                   int64
}

// New returns a solver without clauses.
func New(config Config) *Solver {
	s := &Solver{config: config, random: rand.New(rand.NewPCG(config.Seed, 1)), conflictLimit: -1}
	s.arena = make(arena, 1, 64)
	s.proof.start(config.Proof, config.BinaryProof)
	s.startOrder()
	s.configure(params.Values{})
	s.initialPhase = 1
	return s
}

func (s *Solver) newVar() Literal {
	v := uint32(len(s.vars))
	s.trail = enlarged(s, s.trail, len(s.vars)+s.blanks+1)
	s.values = append(s.values, 0, 0)
	s.watches = append(enlarged(s, s.watches, len(s.watches)+2), watchList{}, watchList{})
	s.vars = append(enlarged(s, s.vars, len(s.vars)+1), assignment{})
	s.flags = append(s.flags, touched)
	s.marks = append(s.marks, 0)
	s.saved = append(s.saved, s.initialPhase)
	s.target = append(s.target, 0)
	s.best = append(s.best, 0)
	s.admit(v)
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
	s.guarded(func() {
		s.backtrack(0)
		lits := s.buffer[:0]
		for _, l := range clause {
			lits = append(lits, s.use(l))
		}
		s.buffer = lits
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
func (s *Solver) Freeze(l dimacs.Lit) { s.guarded(func() { s.freeze(l) }) }

func (s *Solver) freeze(l dimacs.Lit) Literal {
	lit := s.use(l)
	s.flags[lit.variable()] |= frozen
	s.incremental = true
	return lit
}

// Hint suggests trying l true first.
func (s *Solver) Hint(l dimacs.Lit) {
	s.guarded(func() { s.setPhase(s.internal(l)) })
	s.hinted = true
}

// LimitConflicts makes the next Solve give up after n conflicts.
func (s *Solver) LimitConflicts(n int64) { s.conflictLimit = s.stats.conflicts + n }

// Solve decides the clauses under the assumptions. It returns Unknown when ctx
// ends, Config.Spend says to stop or the conflicts run out; a later call goes
// on with what was learnt. The error is a failure to write the proof, or says that
// the clauses do not fit in memory; the solver is then of no further use.
func (s *Solver) Solve(ctx context.Context, assumptions ...dimacs.Lit) (dimacs.Status, error) {
	s.ctx = ctx
	s.stopped = ctx.Err() != nil
	s.core = nil
	status := dimacs.Unknown
	s.guarded(func() {
		s.backtrack(0)
		s.assumptions = s.assumptions[:0]
		for _, l := range assumptions {
			s.assumptions = append(s.assumptions, s.freeze(l))
		}
		s.watchAdded()
		s.solveCalledAt = s.stats.conflicts
		status = s.search()
	})
	status = s.disband(status)
	s.conflictLimit = -1
	if err := s.proof.flush(); err != nil {
		return dimacs.Unknown, err
	}
	if status == dimacs.Unknown {
		return status, s.failure
	}
	return status, nil
}

// Value reports whether l is true in the last model.
func (s *Solver) Value(l dimacs.Lit) bool {
	v := s.lookUp(l).variable()
	return (v < len(s.model) && s.model[v]) == (l > 0)
}

// Core returns assumptions that the last Solve found unsatisfiable together.
func (s *Solver) Core() []dimacs.Lit { return slices.Clone(s.core) }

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
}
