package search

import (
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// role shifts a worker's effort between the strategies. The factors give the strategies
// that it is named after most of the work, and keep a few others as a hedge.
type role struct {
	// factors multiplies the priors of some strategies, and rest those of the others.
	factors map[string]float64
	rest    float64
	// own, if not empty, names a strategy that gets at least a prover's share.
	own string
}

// prior returns what becomes of a strategy's prior in this role.
func (r role) prior(strategy string, prior effort.Prior) effort.Prior {
	if strategy == r.own {
		return effort.Prior{Share: max(prior.Share, prover.Share)}
	}
	if factor, listed := r.factors[strategy]; listed {
		return prior.Times(factor)
	}
	return prior.Times(r.rest)
}

// roleOf returns the mix for a role that it does not know.
func roleOf(name worker.Role) role {
	type factors = map[string]float64
	switch name.Kind() {
	case worker.Activity:
		return role{factors: factors{stableStrategy: 1, focusedStrategy: 1, componentStrategy: 1}, rest: 0.1}
	case worker.Weights:
		return role{factors: factors{stableStrategy: 0.1, focusedStrategy: 0.1}, rest: 2}
	case worker.QuickRestarts:
		return role{own: quickRestartStrategy, factors: factors{weightedStrategy: 0.5, rephaseStrategy: 2}}
	case worker.Split:
		return role{factors: factors{stableStrategy: 1, focusedStrategy: 1, weightedStrategy: 1, inOrderStrategy: 1, earliestStrategy: 1}}
	case worker.Relaxation:
		return role{factors: factors{relaxationStrategy: 10, walkStrategy: 0}, rest: 1}
	case worker.Proof:
		return role{factors: factors{neighbourhoodStrategy: 0.1, walkStrategy: 0}, rest: 1}
	case worker.Cores:
		return role{own: coreStrategy, factors: factors{stableStrategy: 0.1, componentStrategy: 1}}
	case worker.Neighbourhoods:
		return role{factors: factors{neighbourhoodStrategy: 4, walkStrategy: 4, weightedStrategy: 1, rephaseStrategy: 2}, rest: 0.4}
	}
	return role{rest: 1}
}
