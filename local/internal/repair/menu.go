// Package repair holds the searches that suit any model: constraint weighting,
// with leaping as a variant, and simulated annealing.
package repair

import (
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/move"
	"math"
)

// kind is a way to make a move out of one wanted step.
type kind struct {
	make func(step move.Step) bool
	// chained moves go on to repair what they break.
	chained bool

	tries, work float64
	// gains holds the fall in energy by all moves, and by those that left the violation as it
	// was. The first is large for a kind that merely takes back what it has broken.
	gains [2]float64
	// odds is the sum of the chances up to this kind's.
	odds float64
}

func (k *kind) rate(gain int) float64 { return k.gains[gain] / (k.work + workPerRevision/100) }

// menu draws kinds of move. Each gets a part of the work that follows what it has
// lately gained for its work.
type menu struct {
	*move.Mover
	kinds       []kind
	chainLength int
	// energy says how bad the move so far is, and doomed whether no repair would save it.
	energy func() float64
	doomed func() bool

	last         *kind
	lastBegan    int64
	nextRevision int64
}

const (
	workPerDraw     = 110
	workPerRevision = 1_000_000
	// leastShare is what all kinds together get whatever they gain.
	leastShare = 0.2
	// memory is the part of the record that outlasts a revision.
	memory = 0.95
)

func newMenu(m *move.Mover) *menu {
	change := func(s move.Step) bool { return m.Change(s.Input, s.Value) }
	follow := func(s move.Step) bool {
		company := m.Company(s.Input)
		return len(company) > 0 && m.Change(s.Input, m.Value(company[m.Random.IntN(len(company))]))
	}
	trade := func(s move.Step) bool { return m.Trade(s.Input, s.Value, m.Company(s.Input)) }
	tradeFar := func(s move.Step) bool { return m.Trade(s.Input, s.Value, m.Inputs[s.Input].Siblings) }
	reverse := func(s move.Step) bool { return m.Rearrange(m.Company(s.Input), true) }
	rotate := func(s move.Step) bool { return m.Rearrange(m.Company(s.Input), false) }
	longest := params.LocalExchangeLength.In(m.Params)
	exchangeValues := func(s move.Step) bool { return m.ExchangeValues(s, longest) }
	exchangeSlices := func(s move.Step) bool { return m.ExchangeSlices(s, false, longest) }
	rename := func(s move.Step) bool { return m.ExchangeSlices(s, true, longest) }
	u := &menu{Mover: m, chainLength: params.LocalChainLength.In(m.Params), doomed: func() bool { return false }}
	u.kinds = []kind{
		{make: change}, {make: change, chained: true}, {make: trade}, {make: trade, chained: true},
		{make: follow}, {make: tradeFar}, {make: reverse}, {make: rotate}, {make: u.evacuate}, {make: u.invite},
		{make: exchangeValues}, {make: exchangeSlices}, {make: rename},
	}
	u.revise()
	return u
}

func (u *menu) revise() {
	var totals [2]float64
	for i := range u.kinds {
		for j := range totals {
			totals[j] += u.kinds[i].rate(j)
		}
	}
	var odds float64
	for i := range u.kinds {
		k := &u.kinds[i]
		share := leastShare / float64(len(u.kinds))
		for j, total := range totals {
			if total > 0 {
				share += (1 - leastShare) / float64(len(totals)) * k.rate(j) / total
			}
			k.gains[j] *= memory
		}
		odds += share * (k.tries + 1) / (k.work + workPerDraw)
		k.odds = odds
		k.tries, k.work = memory*k.tries, memory*k.work
	}
	u.nextRevision = u.Meter.Total() + workPerRevision
}

// try makes a move of a random kind, and reports whether that has changed anything.
// Judge is due after either outcome.
func (u *menu) try(step move.Step) bool {
	if !u.Before(u.nextRevision) {
		u.revise()
	}
	u.lastBegan = u.Meter.Total()
	u.Meter.Charge(workPerDraw)
	lot := u.Random.Float64() * u.kinds[len(u.kinds)-1].odds
	for i := range u.kinds {
		if u.last = &u.kinds[i]; lot < u.last.odds {
			break
		}
	}
	if !u.last.make(step) {
		return false
	}
	if u.doomed() {
		return true
	}
	u.Follow()
	if u.last.chained {
		// Most chains are cut much shorter than they may be.
		const halvings = 6
		u.Repair(u.chainLength >> u.Random.IntN(halvings))
	}
	return true
}

// judge records the energy of the last move.
func (u *menu) judge(energy float64) {
	const greatestGain = 1000
	u.last.tries++
	u.last.work += float64(u.Meter.Total() - u.lastBegan)
	gain := min(max(-energy, 0), greatestGain)
	u.last.gains[0] += gain
	if violation, _ := u.Net.Delta(); math.Abs(violation) <= tolerance {
		u.last.gains[1] += gain
	}
}

// anyStep returns a random step.
func (u *menu) anyStep() move.Step {
	input := int32(u.Random.IntN(len(u.Inputs)))
	return move.Step{Input: input, Value: u.OtherValue(input)}
}
