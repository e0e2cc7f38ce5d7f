// Package state is what the strategies of one local search share: the network, the
// best solution, and the line to the monitor.
package state

import (
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
)

// Strategy is one way to search. Between its turns others move the network.
type Strategy interface {
	// Run searches until the meter's total has passed a deadline.
	Run(deadline int64)
}

// Point holds a value for each input.
type Point []int64

// State is a problem under search.
type State struct {
	*compile.Problem
	// Shape is what the model is about.
	Shape  *shape.Shape
	Meter  *work.Meter
	Params params.Values
	Random *rand.Rand

	// Best is the least Cost of a solution, once Solved is set.
	Best   int64
	Solved bool
	// Improvements counts the times that Best fell by this search, and Adoptions the
	// times that it fell by another engine's solution.
	Improvements, Adoptions int64
	// Playing names the strategy whose turn it is.
	Playing string
	// Draft, if not nil, is a point that a specialist could not make a solution. Whoever
	// repairs it takes it.
	Draft Point

	monitor csp.Monitor
	journal worker.Journal
	// fewestBroken is the least number of broken penalties so far.
	fewestBroken int
	// finder names the strategy that found the best solution, which may be reported in a later turn.
	finder      string
	values      []int64
	unreported  bool
	nextReport  int64
	reportRatio int64
	rejected    int64
	// seen is the Cost of the last incumbent that was looked at.
	seen    int64
	hasSeen bool
}

// New returns the state for a problem that is not hopeless. It must be called within [work.Run].
func New(p *compile.Problem, w *worker.Worker, seed uint64) *State {
	return &State{
		Problem: p, Shape: w.FinderOf(p.Model).Shape(w.Meter), Meter: w.Meter, Params: w.Params, Random: rand.New(rand.NewPCG(seed, 0)),
		fewestBroken: math.MaxInt,
		monitor:      w.Monitor, journal: w.Journal, values: make([]int64, len(p.Vars)), reportRatio: int64(params.LocalReportRatio.In(w.Params)),
	}
}

// Before reports whether there is work left until a deadline.
func (s *State) Before(deadline int64) bool { return s.Meter.Total() < deadline }

// Beats reports whether a solution of that Cost would be the best.
func (s *State) Beats(cost int64) bool { return !s.Solved || cost < s.Best }

// Commit keeps the network's move, and notes a better solution. Each input must
// lie in its domain or be part of a valid circuit.
func (s *State) Commit() {
	s.Net.Commit()
	if broken := s.Net.Broken(); broken < s.fewestBroken {
		s.fewestBroken = broken
		s.monitor.Stat("violated", int64(broken))
	}
	if s.save() {
		s.Improvements++
		s.unreported = true
	}
	s.ReportIfDue()
}

func (s *State) save() bool {
	cost := s.Net.Value(s.Cost)
	if s.Net.Broken() > 0 || !s.Beats(cost) {
		return false
	}
	s.Net.Save()
	s.Best, s.Solved, s.finder = cost, true, s.Playing
	return true
}

// ReportIfDue reports the best solution unless the last report is too recent. It
// ends the search at a solution that nothing can beat.
func (s *State) ReportIfDue() {
	if !s.unreported {
		return
	}
	least, _ := s.Net.Bounds(s.Cost)
	if s.Best == least {
		s.Report()
		work.Abort(csp.ErrStopped)
	}
	if !s.Before(s.nextReport) {
		s.Report()
	}
}

// Report hands the best solution to the monitor, if it has not had it yet.
func (s *State) Report() {
	if !s.unreported {
		return
	}
	s.unreported = false
	s.journal.Strategy(s.finder)
	for v, x := range s.Vars {
		s.values[v] = s.Net.Saved(x)
	}
	if csp.Check(s.Model, s.values) != nil {
		s.rejected++
		s.monitor.Stat("rejected", s.rejected)
	} else if !s.monitor.Found(s.values) {
		work.Abort(csp.ErrStopped)
	}
	// The monitor checks it again. Early on, the wait is a part of the work so far.
	const partOfTotal = 16
	checks := 2 * s.CheckWork
	s.Meter.Charge(checks)
	s.nextReport = s.Meter.Total() + min(s.reportRatio*checks, max(checks, s.Meter.Total()/partOfTotal))
}

// Adopt makes the monitor's incumbent the best solution, if it is better.
func (s *State) Adopt() {
	solution, cost := s.monitor.Incumbent()
	if solution == nil || s.Model.Objective == nil {
		return
	}
	if s.Model.Objective.Maximize {
		cost = -cost
	}
	if !s.Beats(cost) || s.hasSeen && s.seen == cost {
		return
	}
	s.seen, s.hasSeen = cost, true
	for i := range s.Inputs {
		s.Net.Set(s.Inputs[i].Node, s.Inputs[i].In(solution))
	}
	s.Meter.Charge(workPerInput * int64(len(s.Inputs)))
	s.Net.Propagate()
	s.Net.Commit()
	if s.save() {
		s.Adoptions++
		// Computed variables may come out better than the incumbent has them.
		s.unreported = s.Best < cost
	}
}

const workPerInput = 8

// Here returns the current point, in the given storage if that is not nil.
func (s *State) Here(p Point) Point {
	p = p[:0]
	for _, x := range s.Net.Inputs() {
		p = append(p, s.Net.Value(x))
	}
	s.Meter.Charge(workPerInput * int64(len(p)))
	return p
}

// BestPoint returns the point of the best solution.
func (s *State) BestPoint() Point {
	p := make(Point, len(s.Inputs))
	for i, x := range s.Net.Inputs() {
		p[i] = s.Net.Saved(x)
	}
	s.Meter.Charge(workPerInput * int64(len(p)))
	return p
}

// Go moves the network to a point, and commits.
func (s *State) Go(p Point) {
	for i, x := range s.Net.Inputs() {
		s.Net.Set(x, p[i])
	}
	s.Meter.Charge(workPerInput * int64(len(p)))
	s.Net.Propagate()
	s.Commit()
}

// Aim makes the goals ask for a better solution than the best, or for nothing.
func (s *State) Aim(better bool) {
	least, bound := s.Net.Bounds(s.Cost)
	if better && s.Solved {
		bound = max(least, s.Best-1)
	}
	s.Limit(s.Bound, bound)
}

// Limit sets the parameter of some goals.
func (s *State) Limit(parameter compile.Node, bound int64) {
	if s.Net.Value(parameter) != bound {
		s.Net.Set(parameter, bound)
		s.Net.Propagate()
		s.Net.Commit()
	}
}

// News tells a strategy when somebody else has found a better solution.
type News struct{ known int64 }

// Arrived reports whether Best has fallen since the last call of Arrived or Know.
func (n *News) Arrived(s *State) bool {
	known := n.known
	n.Know(s)
	return n.known != known
}

// Know marks the best solution as known.
func (n *News) Know(s *State) { n.known = s.Improvements + s.Adoptions }
