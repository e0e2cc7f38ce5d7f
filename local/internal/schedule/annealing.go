package schedule

import "math"

const (
	// The part of the uphill moves that pass falls from hottest to coldest in each round.
	hottest = 0.22
	coldest = 0.02
	// feasiblePart is the part of its time near the border that a walk is to spend inside, and
	// priceResponsiveness by how much one move may change the price of a violation.
	feasiblePart        = 0.2
	priceResponsiveness = 0.002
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

// annealing lowers the violation until some plan has none, and from then on the cost plus a price
// for the violation. The temperature adjusts itself so that a given part of the uphill moves
// pass, and the price so that a given part of the plans are feasible.
type annealing struct {
	*part
	walk walk
	// temperatures holds one for the violation alone, and one for the cost.
	temperatures [2]float64
	price        float64
	current      score
	tiebreak     float64
	// round is the work of this round, and spent how much of it is done.
	round, spent float64
	// priced says that the round began from a feasible plan.
	priced bool
	// mustBeat lets the walk seek feasibility alone, among plans that are cheaper than the best.
	mustBeat bool
}

func newAnnealing(p *part, w walk) *annealing {
	round, scale := firstRoundPerTask*float64(len(p.Tasks)), p.weight*float64(p.unit)
	return &annealing{part: p, walk: w, temperatures: [2]float64{0.1, 0.1 * scale}, price: scale, round: round, spent: round}
}

func (a *annealing) run(deadline int64) {
	priced := a.best.feasible() && !a.mustBeat
	if a.spent >= a.round || priced != a.priced || a.mustBeat && a.best.feasible() && a.current.cost >= a.best.cost {
		if a.spent >= a.round {
			a.round, a.spent = min(a.round*roundGrowth, longestRound), 0
		}
		a.current, a.tiebreak, a.priced = a.walk.begin(a.best).score, a.walk.tiebreak(), priced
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
	const lowest, highest = 1e-9, 1e30
	a.meter.Charge(60)
	x := a.walk.propose()
	if x == nil {
		return
	}
	tiebreak := a.walk.tiebreak()
	temperature, rise := &a.temperatures[0], x.violation-a.current.violation+(tiebreak-a.tiebreak)/(a.weight*float64(a.unit))
	if a.priced {
		temperature, rise = &a.temperatures[1], float64(x.cost-a.current.cost)+tiebreak-a.tiebreak+a.price*(x.violation-a.current.violation)
	}
	vetoed := a.mustBeat && a.best.feasible() && x.cost > max(a.best.cost-1, a.current.cost)
	keep := !vetoed && (rise <= 0 || rise <= *temperature*a.random.ExpFloat64())
	if a.priced && (!x.feasible() || !a.current.feasible()) {
		a.price = min(max(a.price*(1+priceResponsiveness*(feasiblePart-share(a.current.feasible(), 1))), lowest), highest)
	}
	if a.walk.settle(keep); keep {
		a.current, a.tiebreak = x.score, tiebreak
	}
	if rise > 0 && !vetoed {
		*temperature = min(max(*temperature*(1+responsiveness*(1-share(keep, 1/rate))/(1+responsiveness/rate)), lowest), highest)
	}
}
