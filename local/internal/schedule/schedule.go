// Package schedule searches the schedules that package tasks finds.
//
// A plan gives each task a mode and a start. Several methods make plans, as far as they suit
// the schedule: on the graph of the machines' sequences (graph.go), on a list from which tasks
// are placed one by one (list.go), and on one order of jobs (line.go). A network of the rest of
// the model judges each plan (judge.go), and the whole network hears only of the best.
package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// mostParts bounds the independent schedules that are searched. The largest are.
	mostParts = 64
	// Tabu search copes with a greatest lag for each fewLags tasks. With more, it must take back most moves.
	fewLags = 10
	// slice is the work after which the methods may change turns.
	slice = 2_000_000
	// Where the main method has a share of 1, one that may do better has rivalShare, and one that
	// only makes the moves which the others lack has supportShare.
	rivalShare   = 0.5
	supportShare = 0.1
	// gainShare is added while a method keeps finding better plans.
	gainShare = 2
)

// method is one way to make plans. It offers them to its part.
type method interface {
	run(deadline int64)
}

type entrant struct {
	method
	part *part
	arm  *effort.Arm
	// share is what it has without gains.
	share float64
	// mends says that it is the main method until the part has a feasible plan.
	mends bool
}

type search struct {
	*move.Mover
	parts    []*part
	entrants []*entrant
	turns    effort.Allocator
	news     state.News
	// values is an assignment of the model, in which each part writes its own variables.
	values  []int64
	owned   []bool
	started bool
}

// Recognise returns the search for a problem with tasks that compete, or nil.
func Recognise(m *move.Mover) state.Strategy {
	schedules := slices.Clone(m.Shape.Schedules)
	if len(schedules) == 0 {
		return nil
	}
	s := &search{Mover: m, values: make([]int64, len(m.Vars)), owned: make([]bool, len(m.Vars))}
	s.turns.Bonus = gainShare
	s.readValues(m.Net.Value)
	slices.SortStableFunc(schedules, func(a, b *tasks.Schedule) int { return len(b.Tasks) - len(a.Tasks) })
	for _, schedule := range schedules[:min(len(schedules), mostParts)] {
		if p := newPart(m.State, schedule, s.values); p != nil {
			s.parts = append(s.parts, p)
			for _, v := range p.vars() {
				s.owned[v.Index] = true
			}
		}
	}
	if len(s.parts) == 0 {
		return nil
	}
	return s
}

// enter gives a part the methods that suit it.
func (s *search) enter(p *part) {
	add := func(m method, share float64, mends bool) {
		s.entrants = append(s.entrants, &entrant{method: m, part: p, share: share, mends: mends, arm: s.turns.Add("", effort.Prior{Share: share})})
	}
	if p.Line != nil && p.Line.Binding {
		add(newLine(p), 1, true)
		return
	}
	if p.Line != nil {
		add(newLine(p), rivalShare, false)
	}
	list := newList(p)
	list.construct(p.newPlan(), false)
	// Without any cost, the deadlines make a makespan.
	otherCosts := p.hasModeCosts || p.judge != nil && p.Rest.Model.Objective != nil
	makespan := len(p.Costs) == 1 || len(p.Costs) == 0 && !otherCosts
	g := newGraph(p)
	switch {
	case g == nil && makespan:
		add(newEvolution(list), 1, false)
		add(newListWalk(list), max(supportShare, share(otherCosts || p.hasModes, rivalShare)), true)
		return
	case g == nil:
		add(newListWalk(list), 1, true)
		return
	case !makespan || len(p.Returns) > len(p.Tasks)/fewLags:
		add(newGraphWalk(g), 1, false)
	case otherCosts || len(p.shared) > 0 || len(p.Returns) > 0 || p.judge != nil && p.judge.hasTimes:
		add(newGraphWalk(newGraph(p)), max(supportShare, share(otherCosts || len(p.shared) > 0, rivalShare)), true)
		fallthrough
	default:
		add(newRelinking(g, list), 1, false)
	}
	// The graph neither reorders a second resource nor sets a free variable.
	if beyond := g.secondary > 0; beyond || len(p.Returns) > 0 || p.judge != nil || !makespan || !p.best.feasible() {
		add(newListWalk(list), max(supportShare, share(beyond, rivalShare)), true)
	}
}

// share returns an amount if it is due, and else 0.
func share(due bool, amount float64) float64 {
	if due {
		return amount
	}
	return 0
}

// Run implements [state.Strategy].
func (s *search) Run(deadline int64) {
	if !s.started {
		s.started = true
		for _, p := range s.parts {
			s.enter(p)
		}
		s.publish()
	}
	if s.news.Arrived(s.State) {
		s.readValues(s.Net.Saved)
		for _, p := range s.parts {
			p.adopt(s.values)
		}
	}
	for s.Before(deadline) {
		arm := s.turns.Next()
		s.play(s.entrants[slices.IndexFunc(s.entrants, func(e *entrant) bool { return e.arm == arm })], min(deadline, s.Meter.Total()+slice))
	}
	s.publish()
	s.news.Know(s.State)
}

func (s *search) play(e *entrant, deadline int64) {
	began, gains := s.Meter.Total(), e.part.gains
	e.run(deadline)
	s.Meter.Charge(100 + 5*int64(len(s.entrants)))
	if e.arm.Share = e.share; e.mends && !e.part.best.feasible() {
		e.arm.Share = max(e.share, 1)
	}
	s.turns.Credit(e.arm, s.Meter.Total()-began, share(e.part.gains > gains, 1))
}

func (s *search) readValues(of func(network.Node) int64) {
	for v, x := range s.Vars {
		s.values[v] = of(x)
	}
	s.Meter.Charge(4 * int64(len(s.Vars)))
}

// publish moves the network to the best plans, if one is new. All other inputs are as in the
// best solution, or else as they are now.
func (s *search) publish() {
	if !slices.ContainsFunc(s.parts, func(p *part) bool { return p.unpublished && (p.best.feasible() || !s.Solved) }) {
		return
	}
	point := s.Here(nil)
	if s.Solved {
		point = s.BestPoint()
		s.readValues(s.Net.Saved)
	}
	for _, p := range s.parts {
		if p.unpublished = false; p.best.feasible() || !s.Solved {
			p.write(p.best)
		}
	}
	for i := range s.Inputs {
		in := &s.Inputs[i]
		if in.Var >= 0 && s.owned[in.Var] || slices.ContainsFunc(in.Options, func(v *csp.Var) bool { return s.owned[v.Index] }) {
			point[i] = move.Snap(in.Domain, in.In(s.values), point[i])
		}
	}
	// The network has no penalty for a circuit, and relies on each move to keep it.
	for _, c := range s.Circuits {
		circuit := &csp.Circuit{Start: c.Start}
		for _, input := range c.Successors {
			circuit.List = append(circuit.List, csp.Int(point[input]))
		}
		if s.Meter.Charge(30 * int64(len(circuit.List))); !csp.Holds(circuit, nil) {
			return
		}
	}
	s.Go(point)
	s.Sync()
}
