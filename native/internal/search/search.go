// Package search explores a store: by restarts with rotating heuristics, by
// branch and bound, and by large neighbourhoods.
package search

import (
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/prop"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// Var is a variable of the store.
type Var = store.Var

// Options steers a search.
type Options struct {
	Enumerate bool
	Seed      uint64
	VarOrder  VarOrder
	ValOrder  ValOrder
}

// Search is one run of the engine.
type Search struct {
	// nodes counts decisions, and failures the dead ends.
	nodes, failures, restarts int64

	options Options
	tuned   tuning
	s       *store.Store
	model   *flat.Model
	shape   shape.View
	net     prop.Network
	monitor csp.Monitor
	journal worker.Journal
	random  *rand.Rand

	tree
	selector
	chooser
	schedule
	incumbent
	duals
	shaver shaver
	// local is nil until there is a solution to improve.
	local *neighbourhoods

	values  []int64
	touched []Var
}

// New prepares the search of a store that holds the model's constraints.
func New(s *store.Store, m *flat.Model, net prop.Network, options Options, w *worker.Worker) *Search {
	return &Search{
		options: options, tuned: readTuning(w.Params), s: s, model: m, shape: w.Shape, net: net,
		monitor: w.Monitor, journal: w.Journal, random: rand.New(rand.NewPCG(options.Seed, 1)),
	}
}

func (e *Search) adaptive() bool { return e.options.VarOrder == Adaptive }

// Run searches, under the contract of [csp.Monitor].
func (e *Search) Run() error {
	if !e.s.Propagate() {
		e.failures++
		return nil
	}
	e.initSelector()
	e.initChooser()
	e.initSchedule()
	e.initShaver()
	if e.model.Objective != nil {
		return e.optimise()
	}
	for {
		// A level of its own keeps the run's refutations from being final.
		e.s.Push()
		result := e.run(e.beginRun())
		if result == solved {
			e.strategy.tally.Earned++
			return e.enumerate()
		}
		if result == exhausted && !e.s.Truncated || !e.restart() {
			return nil
		}
	}
}

// enumerate reports the solution at hand and, if asked, those that follow. It
// never restarts, so none comes twice.
func (e *Search) enumerate() error {
	for e.report() {
		if !e.options.Enumerate {
			return csp.ErrStopped
		}
		if !e.backtrack() || e.dive(math.MaxInt64) == exhausted {
			return nil
		}
	}
	return csp.ErrStopped
}

func (e *Search) report() bool {
	e.values = e.model.Project(e.s.Min, e.values)
	e.s.Charge(200 + 30*len(e.values))
	return e.monitor.Found(e.values)
}

// PublishStats gives the monitor the current statistics.
func (e *Search) PublishStats() {
	e.monitor.Stat("nodes", e.nodes)
	e.monitor.Stat("failures", e.failures)
	e.monitor.Stat("checks", e.s.Runs)
	e.monitor.Stat("restarts", e.restarts)
}

// PublishTallies tells the journal what each propagator and strategy has cost and earned.
func (e *Search) PublishTallies() {
	for _, t := range e.s.Tallies() {
		e.journal.Tally(t)
	}
	e.bookWork()
	for i := range e.strategies {
		if t := e.strategies[i].tally; t.Calls > 0 {
			e.journal.Tally(t)
		}
	}
	if e.shaver.tally.Calls > 0 {
		e.journal.Tally(e.shaver.tally)
	}
	if e.local != nil {
		e.local.publishTallies()
	}
}
