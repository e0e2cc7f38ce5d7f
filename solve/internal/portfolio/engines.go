package portfolio

import (
	"context"
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local"
	"github.com/tandem-csp/tandem/native"
	"github.com/tandem-csp/tandem/native/backtrack"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// presolving returns the engine that prepares the model for those that follow it.
func presolving(prepared *race.Prepared) Engine {
	return func(ctx context.Context, j Job, monitor csp.Monitor) (err error) {
		w := worker.Start(ctx, monitor)
		options := pipeline.Options{Enumerate: j.Enumerate, NoPresolve: j.NoPresolve, Params: j.Params}
		prepared.Problem, err = pipeline.Prepare(j.Model, options, w.Meter)
		if err != nil {
			return err
		}
		for _, pass := range prepared.Problem.Passes() {
			w.Journal.Tally(worker.Tally{Kind: "pass", Name: pass.Name, Work: pass.Work, Calls: pass.Calls, Earned: pass.Earned})
		}
		return nil
	}
}

// runTextbook is the engine "native" under a search other than "mac".
func runTextbook(ctx context.Context, j Job, monitor csp.Monitor) error {
	o := backtrack.Options{Search: j.Search, VarOrder: j.VarOrder, ValOrder: j.ValOrder, Enumerate: j.Enumerate}
	if o.VarOrder == "adaptive" {
		// Without restarts, there is no turn at which to change the heuristic.
		o.VarOrder = "dom/wdeg"
	}
	return backtrack.Solve(ctx, j.Model, o, monitor)
}

func runNative(ctx context.Context, j Job, monitor csp.Monitor) error {
	return native.Solve(ctx, j.Model, native.Options{
		Enumerate: j.Enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, VarOrder: j.VarOrder, ValOrder: j.ValOrder,
	}, monitor)
}

// largestEncoding is the most bytes of clauses that the engine "sat" may plan for in a
// portfolio. Beyond that, it would use up its share of any ordinary time limit before it searched.
func (j Job) largestEncoding() int64 {
	const toDecide = 384 << 20
	if j.Model.Objective == nil || j.Enumerate {
		return toDecide
	}
	// To optimise, it must search many times over. It has only been seen to keep up with
	// hybrid where the clauses are few, or not many more than the constraints.
	const toOptimise, perVariableOrConstraint = 32 << 20, 1 << 10
	return min(toOptimise+perVariableOrConstraint*j.size(), toDecide)
}

func runSAT(ctx context.Context, j Job, monitor csp.Monitor) error {
	memory, threads := j.Budget.Data(), j.Threads
	if j.Engine == "auto" {
		memory, threads = min(memory/2, j.largestEncoding()), 1
	}
	return encode.Solve(ctx, j.Model, encode.Options{
		Encoding: j.Encoding, NoPresolve: j.NoPresolve, Memory: memory, Enumerate: j.Enumerate,
		Solver: j.SATSolver, Seed: j.Seed, Threads: threads,
		Proof: j.Proof, ProofCNF: j.ProofCNF, BinaryProof: j.BinaryProof,
	}, monitor)
}

func runHybrid(ctx context.Context, j Job, monitor csp.Monitor) error {
	return hybrid.Solve(ctx, j.Model, hybrid.Options{
		Enumerate: j.Enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, Audit: j.Audit,
	}, monitor)
}

func runLocal(ctx context.Context, j Job, monitor csp.Monitor) error {
	if j.Enumerate {
		return fmt.Errorf("local search neither counts nor lists solutions: %w", errors.ErrUnsupported)
	}
	return local.Solve(ctx, j.Model, local.Options{Seed: j.Seed}, monitor)
}
