// Package search explores a store: by restarts with rotating heuristics, by
// branch and bound, and by large neighbourhoods.
package search

import (
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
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
	// Nodes counts decisions, and Failures the dead ends.
	Nodes, Failures, Restarts int64

	options Options
	s       *store.Store
	model   *flat.Model
	net     prop.Network
	monitor csp.Monitor
	random  *rand.Rand

	tree
	selector
	chooser
	schedule
	incumbent

	values  []int64
	touched []Var
}

// New prepares the search of a store that holds the model's constraints.
func New(s *store.Store, m *flat.Model, net prop.Network, options Options, monitor csp.Monitor) *Search {
	return &Search{options: options, s: s, model: m, net: net, monitor: monitor, random: rand.New(rand.NewPCG(options.Seed, 1))}
}

// Run searches, under the contract of [csp.Monitor].
func (e *Search) Run() error {
	if !e.s.Propagate() {
		e.Failures++
		return nil
	}
	e.initSelector()
	e.initChooser()
	e.initSchedule()
	if e.model.Objective != nil {
		return e.optimise()
	}
	for {
		// A level of its own keeps the run's refutations from being final.
		e.s.Push()
		result := e.run(e.beginRun())
		if result == solved {
			return e.enumerate()
		} else if result == exhausted && !e.s.GaveUp || !e.restart() {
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
	e.s.Spend(200 + 30*len(e.values))
	return e.monitor.Found(e.values)
}
