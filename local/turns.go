package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/internal/worker"
	"github.com/tandem-csp/tandem/local/internal/linear"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/packing"
	"github.com/tandem-csp/tandem/local/internal/repair"
	"github.com/tandem-csp/tandem/local/internal/schedule"
	"github.com/tandem-csp/tandem/local/internal/state"
	"github.com/tandem-csp/tandem/local/internal/tour"
)

const (
	// idleShare is the share of a strategy that has long earned nothing, where one
	// that earns in each turn has 1 more.
	idleShare = 0.15
	// memory is the part of a strategy's record that outlasts a turn.
	memory = 0.85
	// expertise multiplies the share of a strategy that is made for the problem's
	// structure, once it has earned anything.
	expertise = 5
	// A turn is at least this many times the work of moving the network to a new point.
	turnPerMove = 10
	// The search gives up after this much work for each assignment without a gain.
	patiencePerAssignment = 1000
	leastPatience         = 200_000
)

// player is a strategy with its record.
type player struct {
	state.Strategy
	worker.Tally
	expert bool
	// success is the fading part of its turns that have earned something.
	success float64
	// clock is its work, weighed by the shares that it had. The earliest plays next.
	clock float64
}

// lineUp returns the strategies that suit the problem, in the order of their first turns.
func lineUp(m *move.Mover) []*player {
	var players []*player
	enter := func(name string, on params.Switch, expert bool, recognise func(*move.Mover) state.Strategy) {
		if !on.In(m.Params) {
			return
		}
		if strategy := recognise(m); strategy != nil {
			players = append(players, &player{Strategy: strategy, Tally: worker.Tally{Kind: "strategy", Name: name}, expert: expert})
		}
	}
	enter("linear", params.LocalLinear, true, linear.Recognise)
	enter("tour", params.LocalTour, true, tour.Recognise)
	enter("packing", params.LocalPacking, true, packing.Recognise)
	enter("schedule", params.LocalSchedule, true, schedule.Recognise)
	enter("weighting", params.LocalWeighting, false, func(m *move.Mover) state.Strategy { return repair.NewWeighting(m) })
	enter("annealing", params.LocalAnnealing, false, func(m *move.Mover) state.Strategy { return repair.NewAnnealing(m) })
	return players
}

// patience returns the work without a gain after which the search gives up.
func patience(s *state.State) int64 {
	const never = 1 << 60
	assignments := 1.0
	for _, in := range s.Inputs {
		assignments *= float64(in.Domain.Size())
	}
	return leastPatience + int64(math.Min(patiencePerAssignment*assignments, never))
}

// search lets the strategies take turns until it gives up, or the meter unwinds it.
func search(s *state.State, w *worker.Worker) {
	w.Journal.Strategy("construction")
	mover := move.New(s)
	start := mover.Start(false)
	began := s.Meter.Total()
	s.Go(start)
	turn := max(int64(params.LocalTurn.In(s.Params)), turnPerMove*(s.Meter.Total()-began))
	if len(s.Inputs) == 0 {
		s.Report()
		return
	}
	players, patience := lineUp(mover), patience(s)
	turn = min(turn, patience/int64(2*len(players)+1))
	for lastGain := s.Meter.Total(); len(players) > 0 && s.Meter.Total()-lastGain < patience; {
		s.Adopt()
		next := slices.MinFunc(players, func(a, b *player) int { return cmp.Compare(a.clock, b.clock) })
		w.Journal.Strategy(next.Name)
		if next.play(s, turn) {
			lastGain = s.Meter.Total()
		}
		w.Journal.Tally(next.Tally)
		w.Monitor.Stat("violated", int64(s.FewestBroken))
		s.ReportIfDue()
	}
	s.Report()
}

// play runs one turn, and reports whether it has come nearer to a solution or found a better one.
func (p *player) play(s *state.State, turn int64) (gained bool) {
	began, improvements, broken := s.Meter.Total(), s.Improvements, s.FewestBroken
	p.Run(began + turn)
	s.Meter.Charge(max(1, began+turn/100-s.Meter.Total()))
	work := s.Meter.Total() - began
	p.Work, p.Calls, p.Earned = p.Work+work, p.Calls+1, p.Earned+s.Improvements-improvements

	gained = s.Improvements > improvements || s.FewestBroken < broken
	p.success *= memory
	if gained {
		p.success += 1 - memory
	}
	share := idleShare + p.success
	if p.expert && p.Earned > 0 {
		share *= expertise
	}
	p.clock += float64(max(work, turn)) / share
	return gained
}
