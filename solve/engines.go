package solve

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/local"
	"github.com/tandem-csp/tandem/native"
)

// job is one run of one engine.
type job struct {
	Options
	model     *csp.Model
	enumerate bool
}

// engine keeps the contract of [csp.Monitor].
type engine func(ctx context.Context, j job, monitor csp.Monitor) error

// entrant is an engine in a race, with its share of the time.
type entrant struct {
	name  string
	run   engine
	share float64
	job   job
	// handicap is the work that an engine without one does before this one starts.
	handicap float64
}

// lineUp chooses the engines for a job.
func lineUp(j job) []entrant {
	if j.Engine == "auto" {
		return portfolio(j)
	}
	run := map[string]engine{"native": runNative, "sat": runSAT, "tree": runTree, "hybrid": runHybrid}[j.Engine]
	if j.Search != "" && j.Search != "mac" {
		run = textbookSearch
	}
	return []entrant{{name: j.Engine, run: run, share: 1, job: j}}
}

func runNative(ctx context.Context, j job, monitor csp.Monitor) error {
	return native.Solve(ctx, j.model, native.Options{
		Enumerate: j.enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, VarOrder: j.VarOrder, ValOrder: j.ValOrder,
	}, monitor)
}

func runSAT(ctx context.Context, j job, monitor csp.Monitor) error {
	return encode.Solve(ctx, j.model, encode.Options{
		Encoding: j.Encoding, NoPresolve: j.NoPresolve, Memory: j.Memory, Enumerate: j.enumerate,
		Solver: j.SATSolver, Seed: j.Seed, Threads: j.Threads,
		Proof: j.Proof, ProofCNF: j.ProofCNF, BinaryProof: j.BinaryProof,
	}, monitor)
}

func runHybrid(ctx context.Context, j job, monitor csp.Monitor) error {
	return hybrid.Solve(ctx, j.model, hybrid.Options{
		Enumerate: j.enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, Memory: j.Memory, Audit: j.Audit,
	}, monitor)
}

func runLocalSearch(_ context.Context, j job, monitor csp.Monitor) error {
	return local.Solve(j.model, j.Seed, monitor)
}
