// Package repair holds the two searches that suit any model: constraint weighting
// and simulated annealing.
package repair

import (
	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/local/internal/move"
)

// kind is a way to make a move out of one wanted step.
type kind struct {
	make func(m *move.Mover, step move.Step) bool
	// chained moves go on to repair what they break.
	chained bool

	tries, work, gain float64
	// odds is the sum of the chances up to this kind's.
	odds float64
}

// menu draws kinds of move. Each gets a part of the work that follows what it has
// lately gained for its work.
type menu struct {
	*move.Mover
	kinds       []kind
	chainLength int

	last         *kind
	lastBegan    int64
	nextRevision int64
}

const (
	workPerDraw     = 70
	workPerRevision = 1_000_000
	// leastShare is what all kinds together get whatever they gain.
	leastShare = 0.2
	// memory is the part of the record that outlasts a revision.
	memory = 0.95
)

func newMenu(m *move.Mover) *menu {
	change := func(m *move.Mover, s move.Step) bool { return m.Change(s.Input, s.Value) }
	trade := func(m *move.Mover, s move.Step) bool { return m.Trade(s.Input, s.Value, m.Company(s.Input)) }
	tradeFar := func(m *move.Mover, s move.Step) bool { return m.Trade(s.Input, s.Value, m.Inputs[s.Input].Siblings) }
	reverse := func(m *move.Mover, s move.Step) bool { return m.Rearrange(m.Company(s.Input), true) }
	rotate := func(m *move.Mover, s move.Step) bool { return m.Rearrange(m.Company(s.Input), false) }
	u := &menu{Mover: m, chainLength: params.LocalChainLength.In(m.Params), kinds: []kind{
		{make: change}, {make: change, chained: true}, {make: trade}, {make: trade, chained: true},
		{make: tradeFar}, {make: reverse}, {make: rotate},
	}}
	u.revise()
	return u
}

func (u *menu) revise() {
	rate := func(k *kind) float64 { return k.gain / (k.work + workPerRevision/100) }
	var total, odds float64
	for i := range u.kinds {
		total += rate(&u.kinds[i])
	}
	for i := range u.kinds {
		k := &u.kinds[i]
		share := leastShare / float64(len(u.kinds))
		if total > 0 {
			share += (1 - leastShare) * rate(k) / total
		}
		odds += share * (k.tries + 1) / (k.work + workPerDraw)
		k.odds = odds
		k.tries, k.work, k.gain = memory*k.tries, memory*k.work, memory*k.gain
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
	if !u.last.make(u.Mover, step) {
		return false
	}
	if u.last.chained {
		// Most chains are cut much shorter than they may be.
		const halvings = 6
		u.Repair(u.chainLength >> u.Random.IntN(halvings))
	}
	return true
}

// judge records whether the last move was an improvement.
func (u *menu) judge(improved bool) {
	u.last.tries++
	u.last.work += float64(u.Meter.Total() - u.lastBegan)
	if improved {
		u.last.gain++
	}
}

// anyStep returns a random step.
func (u *menu) anyStep() move.Step {
	input := int32(u.Random.IntN(len(u.Inputs)))
	return move.Step{Input: input, Value: u.OtherValue(input)}
}
