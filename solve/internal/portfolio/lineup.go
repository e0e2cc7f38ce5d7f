package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// Searchers chooses the workers for a job that elimination does not take alone.
func (j Job) Searchers() []race.Entrant {
	j.finder = shape.NewFinder(j.Model)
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

// threadsPerCopy says how rarely a further thread goes to another seed of native or local
// search. Their copies share nothing but solutions, so most go to further roles of hybrid.
const threadsPerCopy = 12

// portfolio returns the workers of "auto".
func portfolio(j Job, workers int) []race.Entrant {
	seeds := 1 + workers/threadsPerCopy
	start := func(entrants []race.Entrant, priorOf func(optimising bool) effort.Prior, delay float64) []race.Entrant {
		prior := priorOf(j.Model.Objective != nil)
		if prior.Share == 0 {
			return nil
		}
		for i := range entrants {
			entrants[i].Prior, entrants[i].Delay = prior, delay
			// The search for a first solution is one without an objective, and any engine may end it.
			entrants[i].UnsolvedFloor = priorOf(false).Lasting()
		}
		return entrants
	}
	// Setting up all engines at once would put off every first solution.
	setUp := float64(j.setUpWork())
	hybridDelay := setUp
	if params.FavourCores.In(j.Params) {
		hybridDelay = 0
	}
	natives := j.copies(seeds, "native", runNative)
	natives[0].EvictLast = true
	entrants := []race.Entrant{afterPresolve(j, slices.Concat(
		start(natives, j.nativePrior, 0),
		start(hybridWorkers(j, max(workers-2*seeds, 1)), j.hybridPrior, hybridDelay),
		start(j.copies(1, "sat", runSAT), j.satPrior, 3*setUp),
	))}
	if j.Enumerate {
		return entrants
	}
	// The least delay lets native take the first turn, which settles a tiny model.
	return append(entrants, start(j.copies(seeds, "local", runLocal), j.localPrior, 1)...)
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
