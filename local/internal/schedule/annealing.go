package schedule

import "math"

const (
	// The part of the uphill moves that pass falls from hottest to coldest in each round.
	hottest, coldest = 0.12, 0.004
	// The first round has this much work for each task. Each lasts longer than the one before
	// by roundGrowth, since the time limit is not known, up to longestRound.
	firstRoundPerTask = 100_000
	roundGrowth       = 1.6
	longestRound      = 4e9
	// responsiveness is by how much one uphill move may change the temperature.
	responsiveness = 0.002
)

// walk is a neighbourhood for simulated annealing.
type walk interface {
	// begin starts from a plan, and returns the walk's own with its score.
	begin(from *plan) *plan
	// propose makes and rates a move, or returns nil. It offers the plan.
	propose() *plan
	// settle keeps the proposed move or takes it back.
	settle(keep bool)
	// tiebreak is added to the cost of the plan last returned, to tell equal ones apart.
	tiebreak() float64
}

// annealing lowers the violation until there is none, and then the cost among feasible plans.
// Its temperature adjusts itself, so that a given part of the uphill moves pass.
type annealing struct {
	*part
	walk walk
	// temperatures holds one for the violation, and one for the cost.
	temperatures [2]float64
	current      score
	tiebreak     float64
	// round is the work of this round, and spent how much of it is done.
	round, spent float64
	// mustBeat lets the walk seek feasibility only among plans that are cheaper than the best.
	mustBeat bool
}

func newAnnealing(p *part, w walk) *annealing {
	round := firstRoundPerTask * float64(len(p.Tasks))
	return &annealing{part: p, walk: w, temperatures: [2]float64{0.1, 0.1 * p.weight * float64(p.unit)}, round: round, spent: round}
}

func (a *annealing) run(deadline int64) {
	if a.spent >= a.round || a.best.feasible() && !a.current.feasible() && !a.mustBeat || a.mustBeat && a.current.cost >= a.best.cost {
		if a.spent >= a.round {
			a.round, a.spent = min(a.round*roundGrowth, longestRound), 0
		}
		a.current, a.tiebreak = a.walk.begin(a.best).score, a.walk.tiebreak()
	}
	began := a.meter.Total()
	deadline = min(deadline, began+int64(a.round-a.spent)+1)
	rate := hottest * math.Pow(coldest/hottest, a.spent/a.round)
	for ok := true; ok; ok = a.before(deadline) {
		a.step(rate)
	}
	a.spent += float64(a.meter.Total() - began)
}

func (a *annealing) step(rate float64) {
	a.meter.Charge(60)
	temperature := &a.temperatures[0]
	luck := a.random.ExpFloat64()
	if a.current.feasible() {
		temperature = &a.temperatures[1]
	}
	x := a.walk.propose()
	if x == nil {
		return
	}
	tiebreak := a.walk.tiebreak()
	rise := float64(x.cost-a.current.cost) + tiebreak - a.tiebreak
	if !a.current.feasible() {
		rise = x.violation - a.current.violation + (tiebreak-a.tiebreak)/(a.weight*float64(a.unit))
	}
	vetoed := a.current.feasible() && !x.feasible() || a.mustBeat && a.best.feasible() && x.cost > max(a.best.cost-1, a.current.cost)
	keep := !vetoed && (rise <= luck**temperature || x.feasible() && !a.current.feasible())
	if a.walk.settle(keep); keep {
		a.current, a.tiebreak = x.score, tiebreak
	}
	if rise > 0 && !vetoed {
		const lowest = 1e-9
		*temperature = max(*temperature*(1+responsiveness*(1-share(keep, 1/rate))/(1+responsiveness/rate)), lowest)
	}
}
