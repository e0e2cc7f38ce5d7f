package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// Searchers chooses the workers for a job that elimination does not take alone.
func (j Job) Searchers() []race.Entrant {
	workers := cmp.Or(params.SimulatedThreads.In(j.Params), j.Threads)
	if j.Enumerate {
		workers = 1
	} else if j.Model.Objective != nil && j.mostlyClauses() {
		j.Params = j.Params.With(params.FavourCores.Tunable, 1)
	}
	switch {
	case j.Engine == "auto":
		return portfolio(j, workers)
	case j.Engine == "hybrid":
		return []race.Entrant{afterPresolve(j, hybridWorkers(j, workers))}
	case j.Engine == "local":
		return j.copies(workers, "local", runLocal)
	case j.Engine == "sat":
		return []race.Entrant{j.Entrant("sat", runSAT)}
	case j.Engine == "tree":
		return []race.Entrant{j.Entrant("tree", runTree)}
	case j.Search != "" && j.Search != "mac":
		return []race.Entrant{j.Entrant("native", runTextbook)}
	}
	return []race.Entrant{afterPresolve(j, []race.Entrant{j.Entrant("native", runNative)})}
}

const (
	// setUpWork is about what an engine spends on a variable or a constraint before
	// it searches.
	setUpWork = 4000
	// The share of local search is halved after this much work without an
	// improvement, plus so many times the work of setting it up.
	localHalfLife       = 80_000_000
	localHalfLifeSetUps = 10
	// Without an objective it cannot show progress, and has much the same chance in each
	// turn. So it keeps this part of its share.
	localLeastPart = 0.25
	// localDelay lets native take the first turn, which settles a tiny model.
	localDelay = 1
	// The engine sat has little time for bounds. If it leads all the same, it gets
	// satProverFactor times its share.
	satProverFactor = 4
	// clausalFactor multiplies the share of hybrid in optimising over what is mostly clauses.
	clausalFactor = 3
	// threadsPerCopy says how rarely a further thread goes to another seed of native
	// or local search, as opposed to another role of hybrid.
	threadsPerCopy = 12
)

// portfolio returns the entrants of "auto". Propagation and clause learning are
// strong on different problems, so each gets much. Encoding everything rarely finds
// the best solutions, and nothing enumerates as fast as propagation.
func portfolio(j Job, workers int) []race.Entrant {
	nativeFactor, hybridFactor, satFactor := 1.0, 1.0, 1.0
	switch {
	case j.Enumerate:
		nativeFactor, satFactor = 8, 0.6
	case j.Model.Objective != nil:
		hybridFactor, satFactor = 1.4, 0.75
	}
	seeds := 1 + workers/threadsPerCopy
	setUp := setUpWork * float64(j.size())
	hybridDelay := setUp
	if params.FavourCores.In(j.Params) {
		hybridFactor, hybridDelay = clausalFactor*hybridFactor, 0
	}

	engines := j.copies(seeds, "native", runNative)
	for i := range engines {
		engines[i].Share = nativeFactor * params.NativeShare.In(j.Params)
	}
	engines[0].EvictLast = true

	// Setting up all engines at once would put off every first solution.
	for _, hybrid := range hybridWorkers(j, max(workers-2*seeds, 1)) {
		hybrid.Share, hybrid.Delay = hybridFactor*params.HybridShare.In(j.Params), hybridDelay
		engines = append(engines, hybrid)
	}
	sat := j.Entrant("sat", runSAT)
	sat.Share, sat.Delay = satFactor*params.SATShare.In(j.Params), 3*setUp
	sat.ProverShare = satProverFactor * sat.Share
	entrants := []race.Entrant{afterPresolve(j, withShares(append(engines, sat)))}

	if !j.Enumerate {
		for _, local := range j.copies(seeds, "local", runLocal) {
			local.Share, local.HalfLife = params.LocalShare.In(j.Params), localHalfLife+localHalfLifeSetUps*setUp
			local.Delay = localDelay
			if j.Model.Objective == nil {
				local.LeastShare = localLeastPart * local.Share
			}
			entrants = append(entrants, local)
		}
	}
	return withShares(entrants)
}

func withShares(entrants []race.Entrant) []race.Entrant {
	return slices.DeleteFunc(entrants, func(e race.Entrant) bool { return e.Share == 0 })
}

// afterPresolve returns the worker that prepares one model for all of the engines.
func afterPresolve(j Job, engines []race.Entrant) race.Entrant {
	prepared := &race.Prepared{}
	for i := range engines {
		engines[i].Prepared = prepared
	}
	presolve := j.Entrant("presolve", presolving(prepared))
	presolve.Followers, presolve.EvictLast = engines, true
	return presolve
}

// hybridWorkers returns n workers that differ in role and seed, and share clauses.
func hybridWorkers(j Job, n int) []race.Entrant {
	workers := j.copies(n, "hybrid", runHybrid)
	var exchange *worker.Exchange
	if n > 1 {
		exchange = worker.NewExchange()
	}
	for i, role := range worker.HybridRoles(n, j.Model.Objective != nil) {
		workers[i].Role, workers[i].Name = role, strings.TrimSuffix("hybrid-"+string(role), "-")
		workers[i].Exchange = exchange
	}
	return workers
}

// SeedStride keeps what is derived from neighbouring seeds apart.
const SeedStride = 1_000_003

// copies returns n workers that differ in seed.
func (j Job) copies(n int, name string, run Engine) []race.Entrant {
	all := make([]race.Entrant, n)
	for i := range all {
		all[i] = j.Entrant(name, run)
		if i > 0 {
			all[i].Name, all[i].Spare = fmt.Sprintf("%s.%d", name, i+1), true
		}
		j.Seed += SeedStride
	}
	return all
}

// Engines names the engine of each worker that [Job.Solve] would start.
func (j Job) Engines(ctx context.Context) []string {
	j.Model = stage(j.Model, &race.Best{})
	return enginesOf(j.LineUp(ctx))
}

// enginesOf names the engine of each worker that the entrants would start.
func enginesOf(entrants []race.Entrant) []string {
	var names []string
	for _, e := range entrants {
		if e.Followers == nil {
			names = append(names, e.Engine)
		}
		names = append(names, enginesOf(e.Followers)...)
	}
	return names
}
