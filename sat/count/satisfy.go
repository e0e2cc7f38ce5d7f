package count

import (
	"cmp"
	"slices"
)

// restartInterval is the number of conflicts before the first restart. Each later one
// comes after that many more than the last.
const restartInterval = 50

// satisfiable decides a component without shown variables as a SAT solver would, with
// backjumps and restarts. It stays above the current level, and comes back to it.
func (p *propagator) satisfiable(vars []int32) bool {
	base := len(p.levelStarts)
	defer p.backtrack(base)
	// This level has no decision. It takes what is learnt about the levels up to it.
	p.openLevel()
	for allowed := int64(restartInterval); ; allowed += restartInterval {
		p.backtrack(base + 1)
		if found, decided := p.searchModel(vars, p.conflicts+allowed); decided {
			return found
		}
	}
}

// searchModel branches on the variables of the latest conflicts first, and then by activity.
func (p *propagator) searchModel(vars []int32, conflictLimit int64) (found, decided bool) {
	floor := len(p.levelStarts)
	p.agenda = append(p.agenda[:0], vars...)
	slices.SortFunc(p.agenda, func(a, b int32) int { return cmp.Compare(p.activity[a], p.activity[b]) })
	p.meter.Charge(40 * int64(len(vars)))
	if !p.assertLearnt() {
		return false, true
	}
	for next := len(p.agenda) - 1; ; {
		if conflict := p.propagate(); conflict != noReason {
			learnt := p.learn(conflict)
			if len(p.levelStarts) == floor {
				return false, true
			}
			// A learnt unit is asserted by the restart.
			if len(learnt) < 2 || p.conflicts >= conflictLimit {
				return false, false
			}
			p.backtrack(max(floor, int(p.levels[learnt[1].variable()])))
			p.assertLatest()
			p.promote(vars)
			next = len(p.agenda) - 1
			p.meter.Charge(int64(next))
			continue
		}
		for next >= 0 && p.values[positive(p.agenda[next])] != 0 {
			next--
		}
		if next < 0 {
			return true, true
		}
		p.openLevel()
		p.assign(p.preferred(p.agenda[next]), noReason)
	}
}

// promote puts on top of the agenda those of the sorted vars that met in the last conflict.
func (p *propagator) promote(vars []int32) {
	for _, v := range slices.Backward(p.involved) {
		if _, within := slices.BinarySearch(vars, v); within {
			p.agenda = append(p.agenda, v)
		}
	}
	p.meter.Add(30 * int64(len(p.involved)))
}
