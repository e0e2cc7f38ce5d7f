package local

import (
	"cmp"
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
	// idleShare is the floor of a strategy's share. It is small beside gainBonus, so that
	// the work goes where the gains are.
	idleShare = 0.15
	// rareGainShare replaces it for a strategy that shows no gain for long and then a large
	// one, as annealing does when it cools.
	rareGainShare = 0.7
	// freshShare is added to the floor at the start and after a gain, and then fades.
	freshShare = 0.3
	// gainBonus is added for a strategy that gains in every turn.
	gainBonus = 1
	// A specialist moves far faster than the general strategies, so its share starts
	// specialistFactor times as high.
	specialistFactor = 5
	// The prior of a specialist that leads is multiplied by the square of the problem's size
	// in units of provableSize visits or tasks, since the work of any other search for a step
	// grows so. Up to that size, the other engines are likely to prove the optimum.
	provableSize = 20
	// mostLead leaves the other engines about a tenth of the work while the specialist gains.
	mostLead = 45
	// Another engine may polish a solution by this part of its cost, and the specialist still leads.
	polish = 0.01
	// usualDemand is that of the general strategies together. Only more than that raises
	// the worker's share.
	usualDemand = 1.5
	// A turn is at least this many times the work of moving the network to a new point,
	// which a strategy may have to do at its start.
	turnPerMove = 10
	// workPerTurn is charged for each turn, so that one with nothing to do still counts.
	workPerTurn = 2000
	// The search gives up after leastStall work without a gain, plus stallPerAssignment for
	// each assignment of the model. By then it has had time to visit all of them.
	stallPerAssignment = 1000
	leastStall         = 200_000
)

// player is a strategy with its account.
type player struct {
	state.Strategy
	worker.Tally
	// expert marks a specialist: a strategy that is made for the problem's structure.
	expert bool
	// idle is the floor of its share.
	idle float64
	arm  *effort.Arm
}

// stallLimit returns the work without a gain after which the search gives up.
func stallLimit(s *state.State) int64 {
	assignments := 1.0
	for _, in := range s.Inputs {
		assignments *= float64(in.Domain.Size())
	}
	return int64(min(leastStall+stallPerAssignment*assignments, float64(params.LocalStallLimit.In(s.Params))))
}

// portfolio is the strategies of one search.
type portfolio struct {
	*state.State
	players   []*player
	allocator effort.Allocator
	turn      int64
	// setUpWork is the work that was done before the first turn.
	setUpWork int64
	// holder found the best solution that this search has found.
	holder *player
	// ownBest is the cost of that solution.
	ownBest int64
	// lastGain is the work that was done at the last gain.
	lastGain int64
	// leastViolation is the least with which a turn has ended.
	leastViolation float64
}

func newPortfolio(s *state.State, players []*player, turn int64) *portfolio {
	c := &portfolio{
		State: s, players: players, allocator: effort.Allocator{Bonus: gainBonus}, turn: turn,
		setUpWork: s.Meter.Total(), lastGain: s.Meter.Total(), leastViolation: math.Inf(1),
	}
	for _, p := range players {
		p.arm = c.allocator.Add(p.Name, c.prior(p))
	}
	return c
}

// search lets the strategies take turns until it gives up, or the meter unwinds it.
func search(s *state.State, w *worker.Worker) {
	for _, line := range s.Shape.Describe() {
		w.Describe(line)
	}
	s.Playing = "construction"
	mover := move.New(s)
	start := mover.Start()
	began := s.Meter.Total()
	s.Go(start)
	if len(s.Inputs) == 0 {
		return
	}
	turn := max(int64(params.LocalTurn.In(s.Params)), turnPerMove*(s.Meter.Total()-began))
	players, limit := lineUp(mover), stallLimit(s)
	// Each strategy gets a turn or two before the search gives up.
	c := newPortfolio(s, players, min(turn, limit/int64(2*len(players)+1)))
	sweep := params.LocalSweep.In(s.Params)
	for len(c.players) > 0 && s.Before(c.lastGain+limit) {
		s.Adopt()
		next := c.next()
		if sweep && !next.expert && c.players[0].Earned == 0 {
			sweep = false
			s.Playing = "sweep"
			repair.Sweep(mover)
		}
		s.Playing = next.Name
		c.play(next)
		w.Journal.Tally(next.Tally)
		w.ScaleShare(max(c.allocator.Demand()/usualDemand, 1))
		s.ReportIfDue()
	}
}

// next returns the strategy whose turn it is.
func (c *portfolio) next() *player {
	for _, p := range c.players {
		p.arm.Prior = c.prior(p)
	}
	arm := c.allocator.Next()
	return c.players[slices.IndexFunc(c.players, func(p *player) bool { return p.arm == arm })]
}

func (c *portfolio) prior(p *player) effort.Prior {
	floor := p.idle
	if !c.Solved && !p.expert {
		// Until there is a solution, no general strategy has larger gains than another.
		floor = idleShare
	}
	prior := effort.Prior{Share: floor + freshShare, Floor: floor, Patience: c.turn}
	if p.expert && c.Solved {
		prior.Share *= specialistFactor
	}
	if p.expert && p == c.holder && float64(c.ownBest)-float64(c.Best) <= polish*math.Abs(float64(c.Best)) {
		return prior.Times(c.lead())
	}
	return prior
}

// lead returns the factor on the prior of a specialist that has the best solution. It rises
// by one for each set-up's worth of work, so that the other engines too get to set up.
func (c *portfolio) lead() float64 {
	size := float64(cmp.Or(c.Shape.Size(), len(c.Inputs))) / provableSize
	setUps := float64(c.Meter.Total()) / float64(c.setUpWork+1)
	return max(min(size*size, setUps, mostLead), 1)
}

// play runs one turn. Its gain is the fall in cost. Before there is a cost, it is 1 for
// a first solution or for coming nearer to one.
func (c *portfolio) play(p *player) {
	began, improvements, hadCost, cost := c.Meter.Total(), c.Improvements, c.Solved, c.Best
	p.Run(began + c.turn)
	c.Meter.Charge(workPerTurn)
	work := c.Meter.Total() - began
	p.Work, p.Calls, p.Earned = p.Work+work, p.Calls+1, p.Earned+c.Improvements-improvements

	gain := 0.0
	switch {
	case c.Improvements > improvements:
		c.holder, c.ownBest, gain = p, c.Best, 1
		if hadCost {
			gain = max(float64(cost)-float64(c.Best), 1)
		}
	case !c.Solved && c.Net.Violation() < c.leastViolation:
		c.leastViolation, gain = c.Net.Violation(), 1
		if p.expert {
			c.Draft = c.Here(nil)
		}
	}
	if gain > 0 {
		c.lastGain = c.Meter.Total()
	}
	c.allocator.Credit(p.arm, max(work, c.turn), gain)
}
