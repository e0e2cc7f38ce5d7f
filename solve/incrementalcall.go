package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

// The lasting search goes by these names in results, events and statistics.
const (
	lastingEngine   = "hybrid"
	lastingStrategy = "incremental"
)

// call is one [Solver.Solve]. It merges what earlier calls, the lasting search and the
// portfolio find, and is the [csp.Monitor] of the lasting search.
type call struct {
	ctx     context.Context
	model   *csp.Model
	options settings
	result  Result
	// workLeft is for the lasting search, and fault is its solution that the checker rejected.
	workLeft int64
	fault    error
}

// askLasting reports whether the lasting search has settled the call.
func (c *call) askLasting(search *hybrid.Incremental, request hybrid.Call) (settled bool, err error) {
	var core []hybrid.Assignment
	err = guard.Run(lastingEngine, func() (err error) {
		core, err = search.Solve(c.model, request, c)
		return err
	})
	_, panicked := errors.AsType[*InternalError](err)
	switch {
	case c.fault != nil:
		return false, c.fault
	case panicked:
		return false, err
	case c.settled():
		return true, nil
	case errors.Is(err, csp.ErrStopped), errors.Is(err, csp.ErrTooLarge), errors.Is(err, errors.ErrUnsupported):
		return false, nil
	case err != nil:
		return false, &InternalError{Engine: lastingEngine, Err: err}
	case c.result.Values != nil:
		return false, &InternalError{Engine: lastingEngine, Err: errors.New("a checked solution contradicts its proof")}
	}
	c.result = Result{Status: csp.Unsatisfiable, Provers: []string{lastingStrategy}}
	for _, a := range core {
		c.result.Conflict = append(c.result.Conflict, Assignment(a))
	}
	return true, nil
}

// askPortfolio returns the work that the portfolio took.
func (c *call) askPortfolio(hint []Assignment) (work int64, err error) {
	o := c.options.Options
	o.Hint = hint
	o.OnSolution = func(s Solution) { c.keep(s) }
	o.OnAccount = func(a Account) {
		if a.Kind == "worker" {
			work += a.Work
		}
		if c.options.OnAccount != nil {
			c.options.OnAccount(a)
		}
	}
	if o.OnEvent != nil {
		o.OnEvent = c.relayer()
	}
	r, err := Solve(c.ctx, &Problem{Model: c.model}, o)
	if r.Status == csp.Unsatisfiable || r.Status == csp.Optimal {
		c.result = r
		return work, err
	}
	if r.Values != nil {
		c.keep(r.Solution)
	}
	if r.Bound != nil {
		c.tighten(*r.Bound)
	}
	if !c.settled() {
		c.result.Stopped = r.Stopped
	}
	return work, err
}

// relayer passes on those events of the portfolio that add to what the call knew before.
func (c *call) relayer() func(Event) {
	known := c.result.Cost
	return func(e Event) {
		tighter := e.Bound != nil && c.tighten(*e.Bound)
		better := known == nil || e.Cost != nil && c.model.Objective.Better(e.Cost, known)
		if e.Bound = c.result.Bound; !better {
			e.Cost = known
		}
		if (e.Kind != BoundEvent || tighter) && (e.Kind != SolutionEvent || better) {
			c.options.OnEvent(e)
		}
	}
}

// settled reports whether the solution at hand ends the call, and then completes the result.
func (c *call) settled() bool {
	r := &c.result
	switch {
	case r.Values == nil:
		return false
	case c.model.Objective == nil:
	case len(r.Cost) == 1 && r.Bound != nil && *r.Bound == r.Cost[0]:
		r.Status, r.Provers = csp.Optimal, []string{lastingStrategy}
	default:
		r.Stopped = c.options.goodEnough(c.model.Objective, c.progress())
		return r.Stopped != nil
	}
	return true
}

func (c *call) progress() Progress { return Progress{Cost: c.result.Cost, Bound: c.result.Bound} }

// admits reports whether values are a solution under the assumptions. Unlike [csp.Check],
// it stops at the first violation and words none.
func (c *call) admits(values []int64) bool {
	m := c.model
	return len(values) == len(m.Vars) &&
		!slices.ContainsFunc(c.options.Assume, func(a Assignment) bool { return values[a.Var] != a.Value }) &&
		!slices.ContainsFunc(m.Vars, func(v *csp.Var) bool { return !v.Domain.Contains(values[v.Index]) }) &&
		!violatesAny(m.Constraints, values) && (m.Objective == nil || m.Objective.Cost(values) != nil)
}

// violatesAny starts from the newest constraint, which an old solution is likeliest to violate.
func violatesAny(constraints []csp.Constraint, values []int64) bool {
	for _, constraint := range slices.Backward(constraints) {
		if !csp.Holds(constraint, values) {
			return true
		}
	}
	return false
}

// keep takes a checked solution if it is the best so far.
func (c *call) keep(s Solution) bool {
	if o := c.model.Objective; c.result.Values != nil && (o == nil || !o.Better(s.Cost, c.result.Cost)) {
		return false
	}
	c.result.Status, c.result.Solution = csp.Satisfiable, s
	if c.options.OnSolution != nil {
		c.options.OnSolution(s)
	}
	return true
}

// improve is keep for a solution that has neither its cost nor its event yet.
func (c *call) improve(s Solution) {
	if o := c.model.Objective; o != nil {
		s.Cost = o.Cost(s.Values)
	}
	if c.keep(s) {
		c.announce(SolutionEvent)
	}
}

// tighten takes a bound if it is the best so far.
func (c *call) tighten(bound int64) bool {
	if known := c.result.Bound; known != nil && (bound == *known || bound > *known == c.model.Objective.Maximizes(0)) {
		return false
	}
	c.result.Bound = &bound
	return true
}

func (c *call) announce(kind EventKind) {
	if c.options.OnEvent != nil {
		c.options.OnEvent(Event{Kind: kind, Worker: lastingEngine, Strategy: lastingStrategy, Progress: c.progress()})
	}
}

// Spend implements [csp.Monitor].
func (c *call) Spend(work int64) bool {
	c.workLeft -= work
	return c.workLeft > 0 && c.ctx.Err() == nil && !c.settled()
}

// Found implements [csp.Monitor].
func (c *call) Found(values []int64) bool {
	if !c.admits(values) {
		c.fault = guard.InvalidSolution(lastingEngine, fmt.Sprint(csp.Check(c.model, values), " under ", c.options.Assume))
		return false
	}
	// The solution of a model without variables is empty, but not nil.
	c.improve(Solution{Values: append([]int64{}, values...), Engine: lastingEngine})
	return !c.settled() && c.ctx.Err() == nil
}

// Incumbent implements [csp.Monitor].
func (c *call) Incumbent() (values []int64, cost int64) {
	if c.result.Cost == nil {
		return nil, 0
	}
	return c.result.Values, c.result.Cost[0]
}

// Bound implements [csp.Monitor].
func (c *call) Bound(cost int64) {
	if c.tighten(cost) {
		c.announce(BoundEvent)
	}
}

// Stat implements [csp.Monitor].
func (c *call) Stat(name string, value int64) {
	if c.options.Stats != nil {
		c.options.Stats[lastingStrategy+"."+name] = value
	}
}
