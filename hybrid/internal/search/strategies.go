package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// The names of the strategies.
const (
	serialStrategy        = "serial-schedule"
	earliestStrategy      = "earliest-start"
	inOrderStrategy       = "in-order"
	cheapestStrategy      = "cheapest-term"
	weightedStrategy      = "weighted-degree"
	rephaseStrategy       = "rephase"
	stableStrategy        = "activity-stable"
	focusedStrategy       = "activity-focused"
	quickRestartStrategy  = "quick-restarts"
	neighbourhoodStrategy = "neighbourhoods"
	walkStrategy          = "walk"
	coreStrategy          = "cores"
	componentStrategy     = "components"
	relaxationStrategy    = "relaxation"
	extendedStrategy      = "extended-relaxation"
)

// The three kinds of prior, each for a tunable share of 1.
var (
	// prover never fades, since a proof shows no gain until it ends.
	prover = effort.Prior{Share: 1}
	// heuristic is for a branching order that tends to succeed in its first turns or not at all.
	heuristic = effort.Prior{Share: 1, Floor: 0.25, Patience: 15_000_000}
	// improver is for a search near the best solution. It fades fast, since that solution
	// is often optimal, and then all its work only delays the proof.
	improver = effort.Prior{Share: 1, Floor: 0.15, Patience: 5_000_000}
)

const (
	// What remains of a heuristic's prior once there is a solution. The greedy orders are
	// there to find the first, while weighted degree also proves.
	greedyAfterSolution   = 0.2
	weightedAfterSolution = 0.43
	// fewestToImprove is the number of variables below which a neighbourhood would be
	// the whole problem.
	fewestToImprove = 4
	// quickLubyUnit is the conflicts between quick restarts: just enough to learn from a dive.
	quickLubyUnit = 4
)

// addStrategies enters those that suit the model. At the start they run in this order.
func (p *portfolio) addStrategies() {
	if !p.nested {
		c := &components{search: p.search}
		p.add(strategy{name: componentStrategy, prior: p.tuned(params.ComponentShare, c.prior), run: c.run})
	}
	p.addAnnotation()
	for _, greedy := range p.greedyOrders() {
		p.add(strategy{
			name:  greedy.name,
			prior: p.tuned(params.GreedyShare, p.heuristicPrior(greedyAfterSolution)),
			run:   p.searching(lcg.Plan{Brancher: greedy.brancher, Phases: lcg.BestSolution}),
		})
	}
	p.addRelaxation()
	weighted := newWeighted(p.search)
	p.add(strategy{name: weightedStrategy, prior: p.tuned(params.WeightedShare, p.heuristicPrior(weightedAfterSolution)), run: weighted.run})
	p.addActivity(stableStrategy, params.StableShare, lcg.Plan{Restarts: lcg.Luby, Phases: lcg.BestSolution})
	p.addActivity(focusedStrategy, params.FocusedShare, lcg.Plan{Restarts: lcg.Glucose, Phases: lcg.SavedPhases})
	p.add(strategy{name: rephaseStrategy, prior: p.tuned(params.RephaseShare, p.heuristicPrior(0)), run: (&rephaser{weighted: weighted}).run})
	p.addActivity(quickRestartStrategy, params.QuickRestartShare, lcg.Plan{Restarts: lcg.Luby, LubyUnit: quickLubyUnit, Phases: lcg.SavedPhases})
	if p.Flat.Objective != nil {
		p.addOptimisers()
	}
}

func (p *portfolio) addOptimisers() {
	n := &neighbourhoods{search: p.search}
	p.add(strategy{name: neighbourhoodStrategy, prior: p.tuned(params.NeighbourhoodShare, p.improverPrior), run: n.run, improves: true})
	c := &cores{search: p.search}
	p.add(strategy{name: coreStrategy, prior: p.tuned(params.CoreShare, c.prior), run: c.run})
	if p.nested {
		return
	}
	w := &walk{home: p.search}
	p.add(strategy{name: walkStrategy, prior: p.tuned(params.WalkShare, w.prior), run: w.run, improves: true})
}

// addActivity enters a search that branches by activity. It goes on with its own
// activities and phases, whatever the others have done in between.
func (p *portfolio) addActivity(name string, share params.Float, plan lcg.Plan) {
	var focus cdcl.Focus
	search := p.searching(plan)
	p.add(strategy{name: name, prior: p.tuned(share, func() effort.Prior { return prover }), run: func(budget int64) {
		p.Solver.RestoreFocus(&focus)
		search(budget)
		if p.restart() {
			p.Solver.SaveFocus(&focus)
		}
	}})
}

// tuned multiplies a prior by the strategy's tunable share.
func (p *portfolio) tuned(tunable params.Float, prior func() effort.Prior) func() effort.Prior {
	share := tunable.In(p.params)
	return func() effort.Prior { return prior().Times(share) }
}

func (s *search) heuristicPrior(afterSolution float64) func() effort.Prior {
	return func() effort.Prior {
		if s.best != nil {
			return heuristic.Times(afterSolution)
		}
		return heuristic
	}
}

// improverPrior sits out until there is a solution to improve.
func (s *search) improverPrior() effort.Prior {
	if len(s.candidates) < fewestToImprove {
		return effort.Prior{}
	}
	return improver
}
