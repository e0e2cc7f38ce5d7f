package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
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
	resolved, err := options.resolvedFor(p)
	if err != nil {
		return Result{}, err
	}
	if resolved.Engine == "auto" || resolved.Engine == "sat" {
		if formula := p.formula(); formula != nil {
			return solveCNF(ctx, p, formula, resolved)
		}
	}
	m, err := promptly(ctx, p.model)
	if err != nil {
		return stoppedOrFailed(ctx, err)
	}
	result, err := solveModel(ctx, assuming(m, resolved.Assume), resolved)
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
	if o := m.Objective; o != nil && o.Aggregate == csp.LexOf && len(o.List) > 1 && options.Proof != nil {
		return Result{}, &csp.Error{Line: o.Line, Err: fmt.Errorf("%w: a proof for a lex objective", errors.ErrUnsupported)}
	}
	search, suffice := context.WithCancelCause(ctx)
	defer suffice(nil)
	b := &best{objective: m.Objective, onSolution: options.OnSolution}
	b.onImprovement = func(p Progress) {
		if reason := options.goodEnough(m.Objective, p); reason != nil {
			suffice(reason)
		}
	}
	hinted, valid := completeHint(m, options.Hint)
	if valid && b.take(hinted, "hint") == settled {
		return Result{Status: csp.Satisfiable, Solution: *b.solution.Load()}, nil
	}
	result, err := raceByTerm(search, m, options, b)
	if result.Stopped != nil && ctx.Err() == nil && search.Err() != nil {
		result.Stopped = context.Cause(search)
	}
	return result, err
}

// raceByTerm runs one race, or one for each term of a lex objective.
func raceByTerm(ctx context.Context, m *csp.Model, options settings, b *best) (Result, error) {
	var faults error
	for {
		b.bounds = map[*runner]int64{}
		c := race{original: m, options: options, referee: b}
		j := job{settings: options, model: stage(m, b)}
		entrants := lineUpByStructure(ctx, j)
		if len(options.Hint) > 0 && b.solution.Load() == nil {
			entrants = slices.Insert(entrants, 0, newEntrant("hint", repairHint, j))
		}
		o := c.run(ctx, entrants)
		faults = errors.Join(faults, o.faults)
		if o.winner != nil {
			b.credit(o.winner)
		}
		if s := b.solution.Load(); o.winner == nil || s == nil || b.term+1 >= len(s.Cost) {
			c.mu.Lock()
			defer c.mu.Unlock()
			return conclude(b, o, faults)
		}
		// A new referee, since an engine of the last race may still read the old.
		next := &best{objective: b.objective, onSolution: b.onSolution, onImprovement: b.onImprovement, term: b.term + 1, provers: b.provers}
		next.solution.Store(b.solution.Load())
		b = next
	}
}

func conclude(b *best, o outcome, faults error) (Result, error) {
	result := Result{Bound: b.progress().Bound, Stopped: o.failure}
	s := b.solution.Load()
	switch {
	case s != nil:
		result.Status, result.Solution = csp.Satisfiable, *s
		if s.Cost != nil && o.winner != nil {
			result.Status, result.Bound, result.Provers = csp.Optimal, &s.Cost[0], b.provers
		}
	case o.winner != nil:
		result = Result{Status: csp.Unsatisfiable, Provers: b.provers}
	case faults == nil && !errors.Is(o.failure, csp.ErrStopped):
		return result, o.failure
	}
	return result, faults
}

// stage returns the model that the engines see. A lex objective is optimised a
// term at a time, with the earlier terms fixed at their optima.
func stage(m *csp.Model, b *best) *csp.Model {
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
		if i < b.term {
			value = csp.Int(b.solution.Load().Cost[i])
		} else if i == b.term {
			staged.Objective = &csp.Objective{Source: o.Source, Maximize: o.Maximizes(i), List: []csp.Expr{term}}
		}
		staged.Add(&csp.Intension{Source: o.Source, Expr: csp.Eq.Of(term, value)})
	}
	return &staged
}
