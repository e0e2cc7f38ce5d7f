package solve

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// entrant is a worker that is lined up for a race.
type entrant struct {
	// name tells it from the other workers of its engine.
	name, engine string
	role         worker.Role
	run          engine
	job          job
	// share is its part of the time. With a halfLife, it is halved after that much
	// work without an improvement, and goes on falling to leastShare.
	share, halfLife, leastShare float64
	// proverShare, if not 0, is its share for as long as it leads the proof.
	proverShare float64
	// delay is the work that a worker of share 1 does before this one starts.
	delay float64
	// followers are started when it ends well, which then settles nothing.
	followers []entrant
	// spare marks the further workers of an engine, which are evicted first.
	spare, evictLast bool
	restarts         int
}

func newEntrant(name string, run engine, j job) entrant {
	return entrant{name: name, engine: name, run: run, job: j, share: 1}
}

// title is what a message calls the worker.
func (e entrant) title() string {
	if e.followers != nil {
		return e.name
	}
	return "the engine " + e.engine
}

// lineUp chooses the workers for a job.
func lineUp(j job) []entrant {
	workers := cmp.Or(params.SimulatedThreads.In(j.params), j.Threads)
	if j.enumerate {
		workers = 1
	} else if j.model.Objective != nil && j.mostlyClauses() {
		j.params = j.params.With(params.FavourCores.Tunable, 1)
	}
	switch {
	case j.Engine == "auto":
		return portfolio(j, workers)
	case j.Engine == "hybrid":
		return []entrant{afterPresolve(j, hybridWorkers(j, workers))}
	case j.Engine == "local":
		return copies(newEntrant("local", runLocal, j), workers)
	case j.Engine == "sat":
		return []entrant{newEntrant("sat", runSAT, j)}
	case j.Engine == "tree":
		return []entrant{newEntrant("tree", runTree, j)}
	case j.Search != "" && j.Search != "mac":
		return []entrant{newEntrant("native", textbookSearch, j)}
	}
	return []entrant{afterPresolve(j, []entrant{newEntrant("native", runNative, j)})}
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
func portfolio(j job, workers int) []entrant {
	nativeFactor, hybridFactor, satFactor := 1.0, 1.0, 1.0
	switch {
	case j.enumerate:
		nativeFactor, satFactor = 8, 0.6
	case j.model.Objective != nil:
		hybridFactor, satFactor = 1.4, 0.75
	}
	seeds := 1 + workers/threadsPerCopy
	setUp := setUpWork * float64(j.size())
	hybridDelay := setUp
	if params.FavourCores.In(j.params) {
		hybridFactor, hybridDelay = clausalFactor*hybridFactor, 0
	}

	native := newEntrant("native", runNative, j)
	native.share = nativeFactor * params.NativeShare.In(j.params)
	engines := copies(native, seeds)
	engines[0].evictLast = true

	// Setting up all engines at once would put off every first solution.
	for _, hybrid := range hybridWorkers(j, max(workers-2*seeds, 1)) {
		hybrid.share, hybrid.delay = hybridFactor*params.HybridShare.In(j.params), hybridDelay
		engines = append(engines, hybrid)
	}
	sat := newEntrant("sat", runSAT, j)
	sat.share, sat.delay = satFactor*params.SATShare.In(j.params), 3*setUp
	sat.proverShare = satProverFactor * sat.share
	entrants := []entrant{afterPresolve(j, withShares(append(engines, sat)))}

	if !j.enumerate {
		local := newEntrant("local", runLocal, j)
		local.share, local.halfLife = params.LocalShare.In(j.params), localHalfLife+localHalfLifeSetUps*setUp
		local.delay = localDelay
		if j.model.Objective == nil {
			local.leastShare = localLeastPart * local.share
		}
		entrants = append(entrants, withShares(copies(local, seeds))...)
	}
	return entrants
}

func withShares(entrants []entrant) []entrant {
	return slices.DeleteFunc(entrants, func(e entrant) bool { return e.share == 0 })
}

// afterPresolve returns the worker that prepares one model for all of the engines.
func afterPresolve(j job, engines []entrant) entrant {
	j.shared = &shared{}
	hybrids := 0
	for i, e := range engines {
		engines[i].job.shared = j.shared
		if e.engine == "hybrid" {
			hybrids++
		}
	}
	if hybrids > 1 {
		j.shared.exchange = worker.NewExchange()
	}
	presolve := newEntrant("presolve", runPresolve, j)
	presolve.followers, presolve.evictLast = engines, true
	return presolve
}

// hybridWorkers returns n workers that differ in role and seed.
func hybridWorkers(j job, n int) []entrant {
	workers := copies(newEntrant("hybrid", runHybrid, j), n)
	for i, role := range worker.HybridRoles(n, j.model.Objective != nil) {
		workers[i].role, workers[i].name = role, strings.TrimSuffix("hybrid-"+string(role), "-")
	}
	return workers
}

// copies returns n workers that differ in seed.
func copies(e entrant, n int) []entrant {
	// The stride keeps the copies of neighbouring seeds apart.
	const seedStride = 1_000_003
	all := make([]entrant, n)
	for i := range all {
		all[i] = e
		if i > 0 {
			all[i].name, all[i].spare = fmt.Sprintf("%s.%d", e.name, i+1), true
		}
		all[i].job.Seed += uint64(i) * seedStride
	}
	return all
}

// enginesOf names the engine of each worker that the entrants would start.
func enginesOf(entrants []entrant) []string {
	var names []string
	for _, e := range entrants {
		if e.followers == nil {
			names = append(names, e.engine)
		}
		names = append(names, enginesOf(e.followers)...)
	}
	return names
}
