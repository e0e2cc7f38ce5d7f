package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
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
	submodelStrategy      = "submodels"
	walkStrategy          = "walk"
	coreStrategy          = "cores"
	shavingStrategy       = "shaving"
	componentStrategy     = "components"
	relaxationStrategy    = "relaxation"
)

const (
	// What remains of a share after the first solution.
	greedyAfterSolution   = 0.2
	weightedAfterSolution = 0.43
	// A fading share falls to fadedShare of itself, and is halfway after fadingWork.
	fadedShare = 0.25
	fadingWork = 200_000_000
	// quickLubyUnit is the conflicts between quick restarts.
	quickLubyUnit = 4
)

// lineUp enters the strategies that suit the model. At the start they run in this order.
func (p *portfolio) lineUp() {
	if !p.nested {
		p.addComponents()
	}
	for _, greedy := range p.greedyOrders() {
		p.add(strategy{
			name:  greedy.name,
			share: p.tuned(params.GreedyShare, p.fading(greedyAfterSolution)),
			run:   p.searching(lcg.Plan{Brancher: greedy.brancher, Phases: lcg.BestSolution}),
		})
	}
	p.addRelaxation()
	weighted := newWeighted(p.search)
	p.add(strategy{
		name:  weightedStrategy,
		share: p.tuned(params.WeightedShare, p.fading(weightedAfterSolution)),
		run:   weighted.run,
	})
	p.add(strategy{
		name:  stableStrategy,
		share: p.tuned(params.StableShare, steady),
		run:   p.resuming(p.searching(lcg.Plan{Restarts: lcg.Luby, Phases: lcg.BestSolution})),
	})
	p.add(strategy{
		name:  focusedStrategy,
		share: p.tuned(params.FocusedShare, steady),
		run:   p.resuming(p.searching(lcg.Plan{Restarts: lcg.Glucose, Phases: lcg.SavedPhases})),
	})
	p.add(strategy{
		name:  rephaseStrategy,
		share: p.tuned(params.RephaseShare, p.fading(0)),
		run:   (&rephaser{weighted: weighted}).run,
	})
	p.add(strategy{
		name:  quickRestartStrategy,
		share: p.tuned(params.QuickRestartShare, steady),
		run:   p.resuming(p.searching(lcg.Plan{Restarts: lcg.Luby, LubyUnit: quickLubyUnit, Phases: lcg.SavedPhases})),
	})
	p.add(strategy{
		name:  shavingStrategy,
		share: p.tuned(params.ShavingShare, steady),
		run:   (&shaver{search: p.search}).run,
	})
	if p.Flat.Objective != nil {
		p.lineUpForObjective()
	}
}

func (p *portfolio) lineUpForObjective() {
	n := &neighbourhoods{search: p.search}
	p.add(strategy{name: neighbourhoodStrategy, share: p.tuned(params.NeighbourhoodShare, n.promise), run: n.run})
	c := &cores{search: p.search}
	p.add(strategy{name: coreStrategy, share: p.tuned(params.CoreShare, c.promise), run: c.run})
	if p.nested {
		return
	}
	w := &walk{home: p.search}
	p.add(strategy{name: walkStrategy, share: p.tuned(params.WalkShare, w.promise), run: w.run})
	m := &submodels{search: p.search}
	p.add(strategy{name: submodelStrategy, share: p.tuned(params.SubmodelShare, m.promise), run: m.run})
}

// tuned returns a share: the tunable, times how promising the strategy is just now.
func (p *portfolio) tuned(tunable params.Float, promise func() float64) func() float64 {
	share := tunable.In(p.params)
	return func() float64 { return share * promise() }
}

func steady() float64 { return 1 }

// fading is the promise of a heuristic that tends to succeed early or not at all.
func (p *portfolio) fading(afterSolution float64) func() float64 {
	return func() float64 {
		promise := fadedShare + (1-fadedShare)*fadingWork/(fadingWork+float64(p.work()))
		if p.best != nil {
			promise *= afterSolution
		}
		return promise
	}
}

// whileImproving is the promise of a strategy that improves on a solution. It falls
// from 1 to least as the search stalls.
func (s *search) whileImproving(least float64) float64 {
	const smallestBasis = 4
	if len(s.basis) < smallestBasis {
		return 0
	}
	return least + (1-least)*s.freshness()
}

// resuming lets a strategy go on with its own activities and phases, whatever the
// others have done in between.
func (p *portfolio) resuming(run func(budget int64)) func(budget int64) {
	var focus cdcl.Focus
	return func(budget int64) {
		p.Solver.RestoreFocus(&focus)
		run(budget)
		if p.restart() {
			p.Solver.SaveFocus(&focus)
		}
	}
}
