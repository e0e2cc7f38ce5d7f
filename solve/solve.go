package solve

import (
	"context"
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve/internal/guard"
	"github.com/tandem-csp/tandem/solve/internal/portfolio"
	"github.com/tandem-csp/tandem/solve/internal/race"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// Solution is a checked assignment.
type Solution struct {
	// Values holds each variable's value at its index.
	Values []int64
	// Cost is the objective's value, or nil without one. It has one number, or
	// one per term of a lex objective.
	Cost []int64
	// Engine names the engine that found the solution.
	Engine string
}

// Result is the outcome of [Solve].
type Result struct {
	Status csp.Status
	// Solution is the best one found. Without one it is the zero value.
	Solution
	// Bound, if not nil, is a value that the first number of no solution's cost
	// is better than.
	Bound *int64
	// Provers names the engines on whose reasoning the status Unsatisfiable or
	// Optimal rests. The polynomial algorithms for formulas are called "tractable".
	Provers []string
	// Conflict, with the status Unsatisfiable, holds assumptions that are enough for
	// it. It is empty if the problem has no solution even without them.
	Conflict []Assignment
	// Stopped says why the search ended early, and is nil if it did not.
	Stopped error
}

// Solve decides a problem, or optimises it. The end of ctx is no error: the
// result then holds the best solution so far. An *[InternalError] comes with
// what the other engines achieved. An error that wraps [csp.ErrTooLarge] or
// [errors.ErrUnsupported] means that every engine refused the problem.
func Solve(ctx context.Context, p *Problem, options Options) (Result, error) {
	resolved, err := p.steered(options).resolvedFor(p)
	if err != nil {
		return Result{}, err
	}
	if resolved.Engine == "auto" || resolved.Engine == "sat" {
		if formula := p.formula(); formula != nil {
			return solveCNF(ctx, p, formula, resolved)
		}
	}
	m, err := guard.Promptly(ctx, p.model)
	if err != nil {
		return stoppedOrFailed(ctx, err)
	}
	result, err := solveModel(ctx, restrict.Assuming(m, restrictions(resolved.Assume)), resolved)
	result = p.withoutAssumedProofs(result)
	if err == nil && result.Status == csp.Unsatisfiable && len(resolved.Assume) > 0 {
		result.Conflict, err = conflictAmong(ctx, m, resolved)
	}
	return result, p.blame(err)
}

// stoppedOrFailed treats the end of ctx as an outcome, and anything else as an error.
func stoppedOrFailed(ctx context.Context, err error) (Result, error) {
	if errors.Is(err, context.Cause(ctx)) {
		return Result{Stopped: err}, nil
	}
	return Result{}, err
}

func solveModel(ctx context.Context, m *csp.Model, options settings) (Result, error) {
	steering := portfolio.Steering{
		Hint:       restrictions(options.Hint),
		GoodEnough: func(p race.Progress) error { return options.goodEnough(m.Objective, Progress(p)) },
	}
	if options.OnSolution != nil {
		steering.OnSolution = func(s race.Solution) { options.OnSolution(Solution(s)) }
	}
	r, err := options.job(m).Solve(ctx, steering)
	return Result{Status: r.Status, Solution: Solution(r.Solution), Bound: r.Bound, Provers: r.Provers, Stopped: r.Stopped}, err
}

// goodEnough returns why the search may end short of a proof, or nil.
func (o Options) goodEnough(objective *csp.Objective, p Progress) error {
	if p.Cost == nil {
		return nil
	}
	if o.Target != nil && (p.Cost[0] == *o.Target || p.Cost[0] > *o.Target == objective.Maximizes(0)) {
		return fmt.Errorf("the target of %d was reached", *o.Target)
	}
	if gap, known := p.Gap(); known && o.Gap > 0 && gap <= o.Gap {
		return fmt.Errorf("the gap is within %g", o.Gap)
	}
	return nil
}
