package compare

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/shrink"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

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
}

// Member is one constraint of an [Explanation].
type Member struct {
	// Index is the position among the problem's constraints, from 0.
	Index int    `json:"index"`
	Line  int    `json:"line"`
	Text  string `json:"text"`
}

// Explain narrows an unsatisfiable problem down to a minimal set of conflicting
// constraints, and ignores its objective. If ctx ends once the problem is known
// to be unsatisfiable, the set is the smallest so far. If it ends before, the
// error wraps [csp.ErrStopped].
func Explain(ctx context.Context, p *solve.Problem) (*Explanation, error) {
	all := members(p)
	x := &explainer{problem: p, exact: true}
	status, err := x.decide(ctx, all, solve.Options{})
	switch {
	case err != nil:
		return nil, err
	case status == csp.Satisfiable:
		return nil, fmt.Errorf("%s: %w", p.Name, ErrSatisfiable)
	case status == csp.Unknown:
		return nil, fmt.Errorf("%w: %w", csp.ErrStopped, context.Cause(ctx))
	}
	core := shrink.List(ctx, all, func(rest []Member) bool {
		status, failure := x.decide(ctx, rest, solve.Options{})
		err = errors.Join(err, failure)
		return status == csp.Unsatisfiable
	})
	if _, internal := errors.AsType[*solve.InternalError](err); internal {
		return nil, err
	}
	e := &Explanation{Members: core, Total: len(all), Minimal: x.exact && ctx.Err() == nil}
	for i := range core {
		core[i].Text = memberText(p, core[i].Index)
	}
	e.ConfirmedBy, err = x.confirm(ctx, core)
	return e, err
}

type explainer struct {
	problem *solve.Problem
	// exact says that every question so far was answered.
	exact bool
}

// decide solves the problem with only some of its constraints.
func (x *explainer) decide(ctx context.Context, kept []Member, options solve.Options) (csp.Status, error) {
	var part *judge.Instance
	if m := x.problem.Model; m != nil {
		rest := &csp.Model{Vars: m.Vars, Symbols: m.Symbols}
		for _, member := range kept {
			rest.Add(m.Constraints[member.Index])
		}
		part = judge.OfModel(shrink.Compact(rest))
	} else {
		rest := &dimacs.CNF{}
		for _, member := range kept {
			rest.Add(x.problem.CNF.Clause(member.Index)...)
		}
		part = judge.OfCNF(rest)
	}
	part.Name = x.problem.Name
	result, err := solve.Solve(ctx, part.Problem, options)
	x.exact = x.exact && result.Status != csp.Unknown
	return result.Status, err
}

// confirm has two engines that share no search refute the set, since the race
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

func memberText(p *solve.Problem, i int) string {
	if p.Model == nil {
		return strings.TrimSpace(strings.Trim(fmt.Sprint(p.CNF.Clause(i)), "[]") + " 0")
	}
	c := p.Model.Constraints[i]
	if in, ok := c.(*csp.Intension); ok {
		return "intension " + in.Expr.String()
	}
	const named = 12
	scope := csp.Scope(c)
	text := c.Kind() + " on " + strings.Trim(fmt.Sprint(scope[:min(len(scope), named)]), "[")
	if text = strings.TrimSuffix(text, "]"); len(scope) > named {
		text += fmt.Sprintf(" and %d more", len(scope)-named)
	}
	return text
}
