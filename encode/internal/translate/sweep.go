package translate

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/encode/internal/logic"
)

// sweep encodes a cumulative by sorting its starts and ends, and adding up their
// changes of load. It propagates weakly, but is far below quadratic in the tasks
// and logarithmic in the horizon.
type sweep struct {
	tasks                []task
	limit                term
	earliest             int64
	timeWidth, loadWidth int
}

func newSweep(tasks []task, limit term) sweep {
	earliest, latest, tallest := tasks[0].start.min(), tasks[0].end.max(), int64(0)
	for _, a := range tasks {
		earliest, latest, tallest = min(earliest, a.start.min()), max(latest, a.end.max()), max(tallest, a.height.max())
	}
	// Loads wrap around, but one step from a lawful load cannot reach another unnoticed.
	return sweep{tasks, limit, earliest, bits.Len64(uint64(latest - earliest)), bits.Len64(uint64(limit.max() + tallest))}
}

func (s sweep) clauses() float64 { return logic.SortClauses(2*len(s.tasks), s.loadWidth+1+s.timeWidth) }

func (t *Translation) loadsBySweep(s sweep) {
	// An event is its change of load, then a bit that puts ends before starts, then its time.
	event := func(change term, isStart lit, time term) logic.Bits {
		return slices.Concat(t.residue(change, s.loadWidth), logic.Bits{isStart}, t.residue(time.plus(-s.earliest), s.timeWidth))
	}
	var events []logic.Bits
	for _, a := range s.tasks {
		demand := t.demand(a.height, t.atLeast(a.length, 1))
		events = append(events, event(demand, logic.True, a.start), event(demand.times(-1), logic.False, a.end))
	}
	t.Sort(events, s.loadWidth, func() { t.spend(workPerItem * int64(len(events[0]))) })
	limit := t.residue(s.limit, s.loadWidth)
	var load logic.Bits
	for _, e := range events {
		var sum logic.Columns
		sum.Put(1, load, 0)
		sum.Put(1, e[:s.loadWidth], 0)
		load = t.wrapped(sum, s.loadWidth)
		t.Add(t.LessEq(load, limit))
	}
}

// residue returns x modulo 2^width.
func (t *Translation) residue(x term, width int) logic.Bits {
	mask := uint64(1)<<width - 1
	var sum logic.Columns
	sum.Put(uint64(x.base)&mask, logic.Bits{logic.True}, 0)
	if x.size > 1 {
		sum.Put(uint64(x.scale)&mask, t.bitsOf(x.variable), 0)
	}
	return t.wrapped(sum, width)
}

func (t *Translation) wrapped(sum logic.Columns, width int) logic.Bits {
	total, low := t.Total(sum[:min(len(sum), width)]), make(logic.Bits, width)
	for i := range low {
		low[i] = total.At(i)
	}
	return low
}
