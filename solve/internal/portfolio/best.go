package portfolio

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve/internal/race"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// Steering follows a search for the best solution. Each field may be nil.
type Steering struct {
	Hint       []restrict.Assignment
	OnSolution func(race.Solution)
	// GoodEnough returns why the search may end short of a proof, or nil.
	GoodEnough func(race.Progress) error
}

// Result is what package solve documents under that name.
type Result struct {
	Status csp.Status
	race.Solution
	Bound   *int64
	Provers []string
	Stopped error
}

// Solve looks for a solution, or for the best.
func (j Job) Solve(ctx context.Context, steering Steering) (Result, error) {
	m := j.Model
	if o := m.Objective; o != nil && o.Aggregate == csp.LexOf && len(o.List) > 1 && j.Proof != nil {
		return Result{}, &csp.Error{Line: o.Line, Err: fmt.Errorf("%w: a proof for a lex objective", errors.ErrUnsupported)}
	}
	search, suffice := context.WithCancelCause(ctx)
	defer suffice(nil)
	b := &race.Best{Objective: m.Objective, OnSolution: steering.OnSolution}
	if steering.GoodEnough != nil {
		b.OnImprovement = func(p race.Progress) {
			if reason := steering.GoodEnough(p); reason != nil {
				suffice(reason)
			}
		}
	}
	if hinted, valid := completeHint(m, steering.Hint); valid {
		b.Offer(hinted, "hint")
		if m.Objective == nil {
			return Result{Status: csp.Satisfiable, Solution: *b.Solution()}, nil
		}
	}
	result, err := j.raceByTerm(search, b, steering.Hint)
	if result.Stopped != nil && ctx.Err() == nil && search.Err() != nil {
		result.Stopped = context.Cause(search)
	}
	return result, err
}

// raceByTerm runs one race, or one for each term of a lex objective.
func (j Job) raceByTerm(ctx context.Context, b *race.Best, hint []restrict.Assignment) (Result, error) {
	original := j.Model
	var faults error
	var provers []string
	for ; ; b = b.NextTerm() {
		j.Model = stage(original, b)
		entrants := j.LineUp(ctx)
		if len(hint) > 0 && b.Solution() == nil {
			entrants = slices.Insert(entrants, 0, j.Entrant("hint", func(ctx context.Context, j Job, monitor csp.Monitor) error {
				return repairHint(ctx, j, hint, monitor)
			}))
		}
		o := j.raceFor(ctx, original, b, entrants)
		faults = errors.Join(faults, o.Faults)
		if !slices.Contains(provers, o.Winner) {
			provers = append(provers, o.Winner)
		}
		if s := b.Solution(); o.Winner == "" || s == nil || b.Term+1 >= len(s.Cost) {
			o.Faults = faults
			return conclude(s, o, provers)
		}
	}
}

func conclude(s *race.Solution, o race.Outcome, provers []string) (Result, error) {
	result := Result{Bound: o.Bound, Stopped: o.Failure}
	switch {
	case s != nil:
		result.Status, result.Solution = csp.Satisfiable, *s
		if s.Cost == nil {
			result.Stopped = nil
		} else if o.Winner != "" {
			result.Status, result.Bound, result.Provers = csp.Optimal, &s.Cost[0], provers
		}
	case o.Winner != "":
		result = Result{Status: csp.Unsatisfiable, Provers: provers}
	case o.Faults == nil && !errors.Is(o.Failure, csp.ErrStopped):
		return result, o.Failure
	}
	return result, o.Faults
}

// stage returns the model that the engines see. A lex objective is optimised a
// term at a time, with the earlier terms fixed at their optima.
func stage(m *csp.Model, b *race.Best) *csp.Model {
	o := m.Objective
	if o == nil || o.Aggregate != csp.LexOf {
		return m
	}
	staged := *m
	staged.Constraints = slices.Clone(m.Constraints)
	for i, term := range o.List {
		if o.Coeffs != nil {
			term = csp.Mul.Of(term, o.Coeffs[i])
		}
		// A later term equals itself unless it divides by zero.
		value := term
		if i < b.Term {
			value = csp.Int(b.Solution().Cost[i])
		} else if i == b.Term {
			staged.Objective = &csp.Objective{Source: o.Source, Maximize: o.Maximizes(i), List: []csp.Expr{term}}
		}
		staged.Add(&csp.Intension{Source: o.Source, Expr: csp.Eq.Of(term, value)})
	}
	return &staged
}
