package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/solve"
)

// copiesThatFit is how often a model must fit in memory to be copied: the engines
// need room for their own forms of it.
const copiesThatFit = 8

// ErrSatisfiable is what [Explain] returns for a problem that has a solution.
var ErrSatisfiable = errors.New("it has a solution, so no constraints conflict")

// Explanation is a set of constraints, or of clauses, that has no solution.
type Explanation struct {
	Members []Member `json:"constraints"`
	// Total is the number of constraints in the problem.
	Total int `json:"total"`
	// Minimal says that dropping any member leaves a checked solution.
	Minimal bool `json:"minimal"`
	// ConfirmedBy names the two engines that each find no solution, or is empty
	// if one did not finish.
	ConfirmedBy string `json:"confirmedBy,omitempty"`
	// Drop is a smallest set of constraints without which there is a solution. It
	// is nil unless it was asked for, and found in time.
	Drop []Member `json:"drop,omitempty"`
}

// ExplainOptions steers [ExplainWith].
type ExplainOptions struct {
	// Memory is as in solve.Options.
	Memory int64
	// Drop asks for Explanation.Drop.
	Drop bool
}

// Member is one constraint of an [Explanation].
type Member struct {
	// Index is the position among the problem's constraints, from 0.
	Index int    `json:"index"`
	Line  int    `json:"line"`
	Text  string `json:"text"`
	// Details are the constraint's other parts, such as its values and its condition.
	Details string `json:"details,omitempty"`
	// Label is what the author says about it, and about the groups and blocks around it.
	Label string `json:"label,omitempty"`
}

// Explain narrows an unsatisfiable problem down to a minimal set of conflicting
// constraints, and ignores its objective. If ctx ends once the problem is known
// to be unsatisfiable, the set is the smallest so far. If it ends before, the
// error wraps [csp.ErrStopped].
func Explain(ctx context.Context, p *solve.Problem) (*Explanation, error) {
	return ExplainWith(ctx, p, ExplainOptions{})
}

// ExplainWith is [Explain] with options.
func ExplainWith(ctx context.Context, p *solve.Problem, o ExplainOptions) (*Explanation, error) {
	if err := p.Bounded(); err != nil {
		return nil, err
	}
	all := members(p)
	x := &explainer{problem: p, memory: o.Memory, exact: true}
	x.compact = o.Memory == 0 || machine.ReadHeap().InUse*copiesThatFit < o.Memory
	status, err := x.decide(ctx, all, solve.Options{})
	switch {
	case err != nil:
		return nil, err
	case status == csp.Satisfiable:
		return nil, fmt.Errorf("%s: %w", p.Name, ErrSatisfiable)
	case status == csp.Unknown:
		return nil, fmt.Errorf("%w: %w", csp.ErrStopped, cmp.Or(context.Cause(ctx), x.stopped))
	}
	core, err := x.minimise(ctx, all)
	if err != nil {
		return nil, err
	}
	e := &Explanation{Members: described(p, core), Total: len(all), Minimal: x.exact && ctx.Err() == nil}
	e.ConfirmedBy, err = x.confirm(ctx, core)
	if err != nil || !o.Drop {
		return e, err
	}
	drop, err := x.fewestToDrop(ctx, all, core)
	e.Drop = described(p, drop)
	return e, err
}

type explainer struct {
	problem *solve.Problem
	memory  int64
	// compact says that there is room to copy the model without its unused
	// variables, which makes each question cheaper.
	compact bool
	// exact says that every question so far was answered, and stopped why the last was not.
	exact   bool
	stopped error
}

// minimise narrows down a set that has no solution.
func (x *explainer) minimise(ctx context.Context, set []Member) (core []Member, fault error) {
	core = shrink.List(ctx, set, func(rest []Member) bool {
		status, err := x.decide(ctx, rest, solve.Options{})
		if _, internal := errors.AsType[*solve.InternalError](err); internal {
			fault = err
		}
		return status == csp.Unsatisfiable
	})
	return core, fault
}

// decide solves the problem with only some of its constraints.
func (x *explainer) decide(ctx context.Context, kept []Member, options solve.Options) (csp.Status, error) {
	var part *judge.Instance
	if m := x.problem.Model; m != nil {
		rest := &csp.Model{Vars: m.Vars, Symbols: m.Symbols}
		for _, member := range kept {
			rest.Add(m.Constraints[member.Index])
		}
		if x.compact {
			rest = shrink.Compact(rest)
		}
		part = judge.OfModel(rest)
	} else {
		rest := &dimacs.CNF{}
		for _, member := range kept {
			rest.Add(x.problem.CNF.Clause(member.Index)...)
		}
		part = judge.OfCNF(rest)
	}
	part.Name, options.Memory = x.problem.Name, x.memory
	result, err := solve.Solve(ctx, part.Problem, options)
	x.exact, x.stopped = x.exact && result.Status != csp.Unknown, result.Stopped
	return result.Status, err
}

// confirm has two engines that share no reasoning refute the set, since the race
// that found it may have been won by either.
func (x *explainer) confirm(ctx context.Context, core []Member) (string, error) {
	second, options := "native", solve.Options{Engine: "native"}
	if x.problem.Model == nil {
		second, options = "gini", solve.Options{SATSolver: "gini"}
	}
	for _, options := range []solve.Options{{Engine: "sat"}, options} {
		status, err := x.decide(ctx, core, options)
		switch {
		case status == csp.Satisfiable:
			return "", &solve.InternalError{Engine: "explain", Err: errors.New("the engines disagree on the conflicting set")}
		case status == csp.Unknown && (err == nil || errors.Is(err, csp.ErrTooLarge)):
			return "", nil
		case err != nil:
			return "", err
		}
	}
	return "sat and " + second, nil
}

func members(p *solve.Problem) (all []Member) {
	if p.Model == nil {
		for i := range p.CNF.Len() {
			all = append(all, Member{Index: i, Line: p.CNF.Line(i)})
		}
		return all
	}
	for i, c := range p.Model.Constraints {
		all = append(all, Member{Index: i, Line: c.Where().Line})
	}
	return all
}
