package repair

import (
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// leaping is weighting that asks only for a lower lead. A search that asks for any better
// cost finds small gains without end, and never makes the effort that a large one takes.
type leaping struct {
	*Weighting
	// bound is the lead that it asks for.
	bound int64
	// If the lead is one input, that is set and frozen. All that its fall breaks would advise
	// raising it again, which is the dearest move to try.
	input  int32
	frozen []bool
}

// RecogniseLeap returns the search for a problem that has a lead, or nil.
func RecogniseLeap(m *move.Mover) state.Strategy {
	if m.Lead == nil {
		return nil
	}
	_, highest := m.Net.Bounds(m.Lead.Cost)
	l := &leaping{Weighting: NewWeighting(m), bound: highest, input: int32(m.Net.InputNumber(m.Lead.Cost))}
	if l.input >= 0 && m.Inputs[l.input].Circuit < 0 {
		l.frozen = make([]bool, len(m.Inputs))
		l.frozen[l.input] = true
	}
	return l
}

// Run implements [state.Strategy].
func (l *leaping) Run(deadline int64) {
	least, _ := l.Net.Bounds(l.Lead.Cost)
	if !l.Solved || l.Net.Saved(l.Lead.Cost) == least {
		return
	}
	l.Net.Weights = l.weights
	if best := l.Net.Saved(l.Lead.Cost); best <= l.bound {
		l.point, l.bound = l.BestPoint(), best-1
	}
	l.Go(l.point)
	l.Sync()
	l.Aim(false)
	l.Frozen = l.frozen
	defer func() { l.Frozen = nil }()
	for l.Before(deadline) && l.bound >= least {
		l.Limit(l.Lead.Bound, l.bound)
		if l.frozen != nil && l.Value(l.input) > l.bound {
			l.Replay([]move.Step{{Input: l.input, Value: move.Snap(l.Inputs[l.input].Domain, l.bound, l.bound+1)}})
			l.Keep()
		}
		if len(l.Net.Violated()) == 0 {
			l.bound = l.Net.Value(l.Lead.Cost) - 1
			continue
		}
		l.step(deadline)
	}
	l.point = l.Here(l.point)
	_, highest := l.Net.Bounds(l.Lead.Cost)
	l.Limit(l.Lead.Bound, highest)
}
