package portfolio

import (
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// The priors of the engines under "auto". Propagation and clause learning are strong on
// different problems, and a proof shows no gain until it ends, so without an objective neither
// share fades. With one, hybrid proves most optima, and the work of the others goes to it
// while they gain nothing.

// setUpWork is about what an engine spends on the model before it searches.
func (j Job) setUpWork() int64 {
	const perVariableOrConstraint = 4000
	return perVariableOrConstraint * j.size()
}

func (j Job) nativePrior(optimising bool) effort.Prior {
	prior := effort.Prior{Share: params.NativeShare.In(j.Params)}
	switch {
	case j.Enumerate:
		// Nothing lists solutions as fast as propagation.
		const listing = 8
		return prior.Times(listing)
	case optimising:
		// Its neighbourhoods find late improvements, so it fades slowly and keeps about a tenth of the work.
		const stalled, patience = 0.25, 200_000_000
		prior.Floor, prior.Patience = stalled*prior.Share, patience+j.setUpWork()
	}
	return prior
}

func (j Job) hybridPrior(optimising bool) effort.Prior {
	const (
		// It has the relaxation and the cores, and so proves most optima.
		proving = 1.6
		// On what is mostly clauses, propagation without learning has little chance.
		clausal = 2
	)
	prior := effort.Prior{Share: params.HybridShare.In(j.Params)}
	if optimising && !j.Enumerate {
		prior = prior.Times(proving)
	}
	if params.FavourCores.In(j.Params) {
		prior = prior.Times(clausal)
	}
	return prior
}

func (j Job) satPrior(optimising bool) effort.Prior {
	prior := effort.Prior{Share: params.SATShare.In(j.Params)}
	switch {
	case j.Enumerate:
		// It pays a clause for each solution.
		const listing = 0.6
		return prior.Times(listing)
	case optimising:
		// It seldom improves a solution or a bound. Where it does, it tends to finish the proof.
		const whileGaining, otherwise, patience = 4, 0.25, 12_000_000
		return effort.Prior{Share: whileGaining * prior.Share, Floor: otherwise * prior.Share, Patience: patience}
	}
	return prior
}

// localPrior fades, since local search proves nothing.
func (j Job) localPrior(optimising bool) effort.Prior {
	// It gets a few rounds of annealing, and time to start on a large model.
	const patience, patienceInSetUps = 80_000_000, 10
	prior := effort.Prior{Share: params.LocalShare.In(j.Params), Patience: patience + patienceInSetUps*j.setUpWork()}
	if !optimising {
		// It cannot show progress then, and has much the same chance in each turn.
		const unsolved = 1.0 / 7
		prior.Floor = unsolved * prior.Share
	}
	return prior
}
