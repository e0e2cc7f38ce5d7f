package local

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/repair"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// idleShare is the share of a strategy that has long earned nothing, where one
	// that earns in each turn has 1 more.
	idleShare = 0.15
	// rareGainShare replaces it for a strategy whose gains are rare and large.
	rareGainShare = 0.7
	// leadShare is added for the strategy that has gained last.
	leadShare = 0.3
	// memory is the part of a strategy's record that outlasts a turn.
	memory = 0.85
	// expertise multiplies the share of a strategy that is made for the problem's
	// structure, once it has earned anything. It divides it while only others have.
	expertise = 5
	// A turn is at least this many times the work of moving the network to a new point.
	turnPerMove = 10
	workPerTurn = 2000
	// The search gives up after this much work for each assignment without a gain.
	stallPerAssignment = 1000
	leastStall         = 200_000
)

// player is a strategy with its record.
type player struct {
	state.Strategy
	worker.Tally
	expert bool
	// idle is its share when it has long earned nothing.
	idle float64
	// success is the fading part of its turns that have earned something.
	success float64
	arm     *effort.Arm
}

// stallLimit returns the work without a gain after which the search gives up.
func stallLimit(s *state.State) int64 {
	assignments := 1.0
	for _, in := range s.Inputs {
		assignments *= float64(in.Domain.Size())
	}
	return int64(min(leastStall+stallPerAssignment*assignments, float64(params.LocalStallLimit.In(s.Params))))
}

// contest is the strategies of one search.
type contest struct {
	*state.State
	players []*player
	turns   effort.Allocator
	turn    int64
	// leader has gained last, when the work was lastGain.
	leader   *player
	lastGain int64
	// leastViolation is the least with which a turn has ended.
	leastViolation float64
}

// search lets the strategies take turns until it gives up, or the meter unwinds it.
func search(s *state.State, w *worker.Worker) {
	s.Playing = "construction"
	mover := move.New(s)
	start := mover.Start()
	began := s.Meter.Total()
	s.Go(start)
	if len(s.Inputs) == 0 {
		return
	}
	turn := max(int64(params.LocalTurn.In(s.Params)), turnPerMove*(s.Meter.Total()-began))
	c := &contest{State: s, players: lineUp(mover), lastGain: s.Meter.Total(), leastViolation: math.Inf(1)}
	limit := stallLimit(s)
	c.turn = min(turn, limit/int64(2*len(c.players)+1))
	for _, p := range c.players {
		p.arm = c.turns.Add(p.Name, effort.Prior{Share: idleShare})
	}
	sweep := params.LocalSweep.In(s.Params)
	for len(c.players) > 0 && s.Before(c.lastGain+limit) {
		s.Adopt()
		arm := c.turns.Next()
		next := c.players[slices.IndexFunc(c.players, func(p *player) bool { return p.arm == arm })]
		if sweep && !next.expert && c.players[0].Earned == 0 {
			sweep = false
			s.Playing = "sweep"
			repair.Sweep(mover)
		}
		s.Playing = next.Name
		c.play(next)
		w.Journal.Tally(next.Tally)
		s.ReportIfDue()
	}
}

// play runs one turn. A gain is a better solution or, before the first, coming nearer to one.
func (c *contest) play(p *player) {
	began, improvements := c.Meter.Total(), c.Improvements
	p.Run(began + c.turn)
	c.Meter.Charge(workPerTurn)
	work := c.Meter.Total() - began
	p.Work, p.Calls, p.Earned = p.Work+work, p.Calls+1, p.Earned+c.Improvements-improvements

	gained := c.Improvements > improvements
	if !c.Solved {
		violation := c.Net.Violation()
		gained = violation < c.leastViolation
		c.leastViolation = min(c.leastViolation, violation)
		if gained && p.expert {
			c.Draft = c.Here(nil)
		}
	}
	p.success *= memory
	if gained {
		p.success += 1 - memory
		c.leader, c.lastGain = p, c.Meter.Total()
	}
	p.arm.Share = c.share(p)
	c.turns.Credit(p.arm, max(work, c.turn), 0)
}

func (c *contest) share(p *player) float64 {
	share := p.idle + p.success
	if !c.Solved && !p.expert {
		// Until there is a solution, no general strategy has larger gains than another.
		share = idleShare + p.success
	}
	if p == c.leader {
		share += leadShare
	}
	switch {
	case p.expert && p.Earned > 0:
		return share * expertise
	case p.expert && c.Solved:
		return share / expertise
	}
	return share
}
