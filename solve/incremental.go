package solve

import (
	"context"
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// Solver solves one model again and again while it changes. Each call goes first to a
// search that lasts, with its learnt clauses and activities. If that has no answer after a
// little work, the portfolio of [Solve] takes over from the best solution.
//
// A Solver is for one goroutine at a time, and needs no closing.
type Solver struct {
	model *csp.Model
	// seen is the model as of the last call, and domains are those of its variables.
	seen    csp.Model
	domains []csp.Domain
	// plainCost says that the objective, if any, is one number that always has a value.
	plainCost bool

	lasting hybrid.Incremental
	// portfolioWork is what the portfolio last needed to finish a call.
	portfolioWork int64

	// best is the latest solution, which the seed led to.
	best []int64
	seed uint64
	// bound, if not nil, holds under boundAssumes.
	bound        *int64
	boundAssumes []Assignment
}

// NewSolver returns a solver that follows m. Between calls of [Solver.Solve], add variables
// and constraints to m, and change its objective. Removing or replacing a constraint, or
// changing a domain, makes the solver start afresh. A constraint or an expression that it has
// seen must never be changed in place.
func NewSolver(m *csp.Model) *Solver { return &Solver{model: m} }

// Solve is like the function [Solve], on the model as it is now. A call that ctx has stopped
// goes on in the next, from its solution and its bound. The Conflict of a result may hold
// assumptions that are not needed, if it is costly to find that out. After an error the
// solver is still of use.
//
// Options that choose or tune an engine send the call straight to the portfolio. A proof by
// the lasting search, or by a bound that was kept, has the prover "incremental".
func (s *Solver) Solve(ctx context.Context, options Options) (Result, error) {
	if s.model == nil {
		return Result{}, errors.New("a solver needs a model")
	}
	if err := s.follow(); err != nil {
		return Result{}, err
	}
	// A stopped worker may still read the model while the next call changes seen.
	m := s.seen
	resolved, err := options.resolvedFor(&Problem{Model: &m})
	if err != nil {
		return Result{}, err
	}
	c := &call{ctx: ctx, model: &m, options: resolved}
	if !s.resume(c) {
		err = s.search(c)
	}
	s.remember(c, err)
	return c.result, err
}

// follow validates what is new in the model, and forgets what no longer holds.
func (s *Solver) follow() error {
	m := s.model
	if !s.onlyGrew() {
		*s = Solver{model: m}
	}
	added := csp.Model{Vars: m.Vars, Constraints: m.Constraints[len(s.seen.Constraints):]}
	newObjective := !sameObjective(m.Objective, s.seen.Objective)
	if newObjective {
		added.Objective = m.Objective
	}
	if err := added.Validate(); err != nil {
		return err
	}
	for _, v := range m.Vars[len(s.seen.Vars):] {
		s.seen.Vars, s.domains = append(s.seen.Vars, v), append(s.domains, slices.Clone(v.Domain))
	}
	s.seen.Constraints = append(s.seen.Constraints, added.Constraints...)
	s.seen.Arrays, s.seen.Symbols, s.seen.Decision = m.Arrays, m.Symbols, m.Decision
	if newObjective {
		s.seen.Objective, s.bound = cloneObjective(m.Objective), nil
	}
	if newObjective || m.Objective == nil {
		s.plainCost = isPlain(m.Objective)
	}
	return nil
}

func (s *Solver) onlyGrew() bool {
	return startsWith(s.model.Vars, s.seen.Vars) && startsWith(s.model.Constraints, s.seen.Constraints) &&
		slices.EqualFunc(s.seen.Vars, s.domains, func(v *csp.Var, d csp.Domain) bool { return slices.Equal(v.Domain, d) })
}

func startsWith[T comparable](list, start []T) bool {
	return len(list) >= len(start) && slices.Equal(list[:len(start)], start)
}

func sameObjective(a, b *csp.Objective) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Maximize == b.Maximize && a.Aggregate == b.Aggregate &&
		slices.Equal(a.List, b.List) && slices.Equal(a.Coeffs, b.Coeffs) && slices.Equal(a.Reversed, b.Reversed)
}

func cloneObjective(o *csp.Objective) *csp.Objective {
	if o == nil {
		return nil
	}
	clone := *o
	clone.List, clone.Coeffs, clone.Reversed = slices.Clone(o.List), slices.Clone(o.Coeffs), slices.Clone(o.Reversed)
	return &clone
}

// isPlain is false for an objective that can divide by zero. That rules out assignments,
// which the lasting search could not admit again under the next objective.
func isPlain(o *csp.Objective) bool {
	return o == nil || o.Aggregate != csp.LexOf && len(restrict.WithDefinedCost(&csp.Model{Objective: o}).Constraints) == 0
}

// resume starts a call from the solution and the bound that still hold, and reports
// whether they settle it.
func (s *Solver) resume(c *call) bool {
	o := c.options
	if !o.leavesEnginesAlone() {
		return false
	}
	if s.bound != nil && startsWith(o.Assume, s.boundAssumes) {
		c.Bound(*s.bound)
	}
	// A hint or another seed asks for another solution.
	if s.best != nil && len(o.Hint) == 0 && o.Seed == s.seed && c.admits(s.best) {
		c.improve(Solution{Values: slices.Clone(s.best), Engine: lastingEngine})
	}
	return c.settled()
}

func (s *Solver) remember(c *call, err error) {
	if _, faulty := errors.AsType[*InternalError](err); faulty {
		*s = Solver{model: s.model}
		return
	}
	if c.result.Values != nil {
		s.best, s.seed = slices.Clone(c.result.Values), c.options.Seed
	}
	if c.result.Bound != nil {
		s.bound, s.boundAssumes = new(*c.result.Bound), slices.Clone(c.options.Assume)
	}
}

func (o Options) leavesEnginesAlone() bool {
	return o.Engine == "auto" && len(o.Set) == 0 && !o.Audit && !o.NoPresolve
}

// The lasting search may take as much work as the portfolio last needed, so that neither
// way wastes more than the other costs. These bounds on it are about 20 ms and 1 s: a model
// that is solved once loses little, and a long search has every engine.
const (
	leastLastingWork = 20_000_000
	mostLastingWork  = 1_000_000_000
)

// leastSetUpWork, about 0.2 s, is for taking in the model. A larger one gets its lasting
// search once the portfolio has shown what a call costs without.
const leastSetUpWork = 200_000_000

// lastingMemoryShare is the part of the memory that the lasting search may keep: one in four.
const lastingMemoryShare = 4

func (s *Solver) search(c *call) error {
	hint := c.options.Hint
	if len(hint) == 0 && c.model.Objective != nil && c.options.leavesEnginesAlone() && c.options.Seed == s.seed {
		hint = assignmentsOf(s.best)
	}
	if s.plainCost && c.options.leavesEnginesAlone() && c.ctx.Err() == nil {
		c.workLeft = leastSetUpWork + 2*s.portfolioWork
		settled, err := c.askLasting(&s.lasting, hybrid.Call{
			Assume: forHybrid(c.options.Assume), Hint: forHybrid(hint), Seed: c.options.Seed,
			Work: min(max(s.portfolioWork, leastLastingWork), mostLastingWork), Memory: c.options.budget.Data() / lastingMemoryShare,
		})
		if settled || err != nil {
			return err
		}
	}
	select {
	case <-c.ctx.Done():
		c.result.Stopped = context.Cause(c.ctx)
		return nil
	default:
	}
	if c.result.Values != nil {
		hint = assignmentsOf(c.result.Values)
	}
	work, err := c.askPortfolio(hint)
	if err == nil && c.result.Stopped == nil {
		s.portfolioWork = work
	}
	return err
}

func assignmentsOf(values []int64) []Assignment {
	all := make([]Assignment, len(values))
	for at, value := range values {
		all[at] = Assignment{at, value}
	}
	return all
}

func forHybrid(assignments []Assignment) []hybrid.Assignment {
	converted := make([]hybrid.Assignment, len(assignments))
	for i, a := range assignments {
		converted[i] = hybrid.Assignment(a)
	}
	return converted
}
