package solve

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
)

// job is one run of one engine.
type job struct {
	settings
	model     *csp.Model
	enumerate bool
	// shared is nil for an engine that prepares the model itself.
	shared *shared
}

// shared is what the workers of a race have in common.
type shared struct {
	problem  *pipeline.Problem
	exchange *worker.Exchange
}

// size is a rough measure of the job's model.
func (j job) size() int64 { return int64(len(j.model.Vars) + len(j.model.Constraints)) }

// engine keeps the contract of [csp.Monitor].
type engine func(ctx context.Context, j job, monitor csp.Monitor) error

// runPresolve prepares the model for the engines that follow it.
func runPresolve(ctx context.Context, j job, monitor csp.Monitor) (err error) {
	w := worker.Start(ctx, monitor)
	options := pipeline.Options{Enumerate: j.enumerate, NoPresolve: j.NoPresolve, Params: j.params}
	j.shared.problem, err = pipeline.Prepare(j.model, options, w.Meter)
	if err != nil {
		return err
	}
	for _, pass := range j.shared.problem.Passes() {
		w.Journal.Tally(worker.Tally{Kind: "pass", Name: pass.Name, Work: pass.Work, Calls: pass.Calls, Earned: pass.Earned})
	}
	return nil
}

func runNative(ctx context.Context, j job, monitor csp.Monitor) error {
	return native.Solve(ctx, j.model, native.Options{
		Enumerate: j.enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, VarOrder: j.VarOrder, ValOrder: j.ValOrder,
	}, monitor)
}

// eagerMemory caps what the engine "sat" may plan for in a portfolio. A larger
// encoding would use up its share of any ordinary time limit before it searched.
const eagerMemory = 384 << 20

func runSAT(ctx context.Context, j job, monitor csp.Monitor) error {
	memory, threads := j.budget.Data(), j.Threads
	if j.Engine == "auto" {
		memory, threads = min(memory/2, eagerMemory), 1
	}
	return encode.Solve(ctx, j.model, encode.Options{
		Encoding: j.Encoding, NoPresolve: j.NoPresolve, Memory: memory, Enumerate: j.enumerate,
		Solver: j.SATSolver, Seed: j.Seed, Threads: threads,
		Proof: j.Proof, ProofCNF: j.ProofCNF, BinaryProof: j.BinaryProof,
	}, monitor)
}

func runHybrid(ctx context.Context, j job, monitor csp.Monitor) error {
	return hybrid.Solve(ctx, j.model, hybrid.Options{
		Enumerate: j.enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, Audit: j.Audit,
	}, monitor)
}

func runLocal(ctx context.Context, j job, monitor csp.Monitor) error {
	if j.enumerate {
		return fmt.Errorf("local search neither counts nor lists solutions: %w", errors.ErrUnsupported)
	}
	return local.Solve(ctx, j.model, local.Options{Seed: j.Seed}, monitor)
}
