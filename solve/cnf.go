package solve

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat"
	"github.com/tandem-csp/tandem/sat/tractable"
)

// solveCNF gives a formula straight to a SAT solver.
func solveCNF(ctx context.Context, f *dimacs.File, options settings) (Result, error) {
	type answer struct {
		status dimacs.Status
		model  dimacs.Model
		prover string
		stats  map[string]int64
	}
	a, err := promptly(ctx, func() (a answer, err error) {
		a.stats = map[string]int64{}
		if options.Engine == "auto" {
			a.prover = "tractable"
			a.status, a.model = tractable.Solve(ctx, f.CNF)
		}
		if a.status != dimacs.Unknown {
			return a, nil
		}
		a.prover = "sat"
		a.status, a.model, err = decide(ctx, f.CNF, options, a.stats)
		return a, err
	})
	if options.Stats != nil {
		maps.Copy(options.Stats, a.stats)
	}
	switch {
	case err != nil:
		return stoppedOrFailed(ctx, err)
	case a.status == dimacs.Unknown:
		return Result{Stopped: cmp.Or(context.Cause(ctx), errors.New("the SAT solver gave no answer"))}, nil
	case a.status == dimacs.Unsatisfiable:
		return Result{Status: csp.Unsatisfiable, Provers: []string{a.prover}}, nil
	}
	if err := f.Check(a.model); err != nil {
		return Result{Stopped: err}, invalidSolution("sat", err.Error())
	}
	solution := Solution{Values: make([]int64, f.Vars), Engine: "sat"}
	for i := range solution.Values {
		if a.model[i] > 0 {
			solution.Values[i] = 1
		}
	}
	if options.OnSolution != nil {
		options.OnSolution(solution)
	}
	return Result{Status: csp.Satisfiable, Solution: solution}, nil
}

func decide(ctx context.Context, f *dimacs.CNF, options settings, stats map[string]int64) (dimacs.Status, dimacs.Model, error) {
	var solver sat.Solver
	config := sat.Config{Seed: options.Seed, Threads: options.Threads, Proof: options.Proof, BinaryProof: options.BinaryProof}
	if reported := time.Now(); options.OnProgress != nil {
		config.Spend = func(int64) bool {
			if time.Since(reported) >= progressInterval && ctx.Err() == nil {
				reported = time.Now()
				sat.Stats(solver, func(name string, value int64) { stats[name] = value })
				options.OnProgress(Progress{Failures: stats["conflicts"]})
			}
			return true
		}
	}
	solver, err := sat.New(options.SATSolver, config)
	if err != nil {
		return dimacs.Unknown, nil, err
	}
	for i, clause := range f.Clauses() {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return dimacs.Unknown, nil, ctx.Err()
		}
		solver.Add(clause...)
	}
	status, err := solver.Solve(ctx)
	sat.Stats(solver, func(name string, value int64) { stats[name] = value })
	if status != dimacs.Satisfiable {
		return status, nil, err
	}
	return status, dimacs.NewModel(f.Vars, solver.Value), err
}
