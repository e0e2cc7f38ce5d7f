package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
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
	status, err := x.decide(ctx, all, solve.Options{OnAccount: func(a solve.Account) {
		if a.Kind == "worker" {
			x.refutationWork += a.Work
		}
	}})
	switch {
	case err != nil:
		return nil, err
	case status == csp.Satisfiable:
		return nil, fmt.Errorf("%s: %w", p.Name, ErrSatisfiable)
	case status == csp.Unknown:
		return nil, fmt.Errorf("%w: %w", csp.ErrStopped, cmp.Or(context.Cause(ctx), x.stopped))
	}
	x.whole = x.switchboard(all)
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
	// refutationWork is what the portfolio took to refute the whole problem.
	refutationWork int64
	// whole has all constraints.
	whole *switchboard
}

// A question to a switchboard may take twice the work of the first refutation, and this
// much more, about 0.2 s, for taking in the constraints.
const setUpWork = 200_000_000

// minimise narrows down a set that has no solution. The portfolio answers whatever the
// switchboards do not.
func (x *explainer) minimise(ctx context.Context, set []Member) (core []Member, fault error) {
	work := 2*x.refutationWork + setUpWork
	set, settled := x.whole.narrow(ctx, set, work)
	// Each member must be shown to be needed by a checked solution, which is quicker to find without the others.
	board := &switchboard{defeated: true}
	if settled {
		board = x.switchboard(set)
	}
	core = shrink.List(ctx, set, func(rest []Member) bool {
		if status := board.decide(ctx, rest, work); status != csp.Unknown {
			return status == csp.Unsatisfiable
		}
		status, err := x.decide(ctx, rest, solve.Options{})
		if _, internal := errors.AsType[*solve.InternalError](err); internal {
			fault = err
		}
		return status == csp.Unsatisfiable
	})
	return core, fault
}

// switchboardMemoryShare leaves the portfolio most of the memory: a switchboard gets one part in four.
const switchboardMemoryShare = 4

func (x *explainer) switchboard(members []Member) *switchboard {
	if !x.compact {
		return &switchboard{defeated: true}
	}
	part := x.part(members)
	if part.Model == nil {
		part.Model = shrink.Compact(encode.FromCNF(part.CNF.CNF))
	}
	return newSwitchboard(part.Model, members, machine.NewBudget(x.memory).Data()/switchboardMemoryShare)
}

// part returns the problem with only some of its constraints.
func (x *explainer) part(kept []Member) *solve.Problem {
	m := x.problem.Model
	if m == nil {
		rest := &dimacs.CNF{}
		for _, member := range kept {
			rest.Add(x.problem.CNF.Clause(member.Index)...)
		}
		return &solve.Problem{Name: x.problem.Name, CNF: &dimacs.File{CNF: rest, Name: x.problem.Name}}
	}
	rest := &csp.Model{Vars: m.Vars, Symbols: m.Symbols}
	for _, member := range kept {
		rest.Add(m.Constraints[member.Index])
	}
	if x.compact {
		rest = shrink.Compact(rest)
	}
	return &solve.Problem{Name: x.problem.Name, Model: rest}
}

// decide has the portfolio, or one engine, solve a part of the problem.
func (x *explainer) decide(ctx context.Context, kept []Member, options solve.Options) (csp.Status, error) {
	options.Memory = x.memory
	result, err := solve.Solve(ctx, x.part(kept), options)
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
