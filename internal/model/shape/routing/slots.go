package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// firstPlainSlot is the first slot of a row whose leg, and the leg before that, leave the first
// slot alone. Assuming the first stop may decide labels, and a known label leaves no difference.
const firstPlainSlot = 3

// atSlots assumes the richest leg, arriving at a slot, while it calls visit.
func (s *survey) atSlots(r *row, slot int, visit func()) {
	mark := s.p.Mark()
	if r.put(slot-1, s.richest[0]) && r.put(slot, s.richest[1]) {
		s.p.Near()
		visit()
	}
	s.p.Back(mark)
}

// walkSlots moves one leg along a row. It returns, for each slot, the variables that come into
// the differences when the leg arrives there.
func (s *survey) walkSlots(r *row) [][]probe.Var {
	arrivals := make([][]probe.Var, len(r.slots))
	known := map[probe.Var]bool{}
	for slot := 1; slot < len(r.slots); slot++ {
		s.atSlots(r, slot, func() {
			s.joinActive(func(v probe.Var) {
				if !known[v] {
					known[v], arrivals[slot] = true, append(arrivals[slot], v)
				}
			})
		})
		slices.Sort(arrivals[slot])
	}
	return arrivals
}

// pickSlots gives a label a variable for each slot but the first, and reports whether it could.
func (s *survey) pickSlots(l *label, arrivals [][]probe.Var) bool {
	r := s.track.(*row)
	if len(r.slots) <= firstPlainSlot+1 {
		return false
	}
	// The variable that the most rules watch is the modeller's own, and not one made for a sum.
	own := make([][]probe.Var, len(r.slots))
	for slot, vars := range arrivals {
		own[slot] = slices.DeleteFunc(slices.Clone(vars), func(v probe.Var) bool { return !slices.Contains(l.members, v) })
		slices.SortStableFunc(own[slot], func(x, y probe.Var) int { return s.p.Degree(y) - s.p.Degree(x) })
	}
	l.byNode, l.bySlot = nil, make([]probe.Var, len(r.slots))
	var behind probe.Step
	for rank := 0; rank < len(own[firstPlainSlot]) && behind.To.Var() == none; rank++ {
		for slot := firstPlainSlot; slot < len(r.slots); slot++ {
			if rank < len(own[slot]) {
				l.bySlot[slot] = own[slot][rank]
			}
		}
		behind = s.stepBack(r, l)
	}
	if behind.To.Var() == none {
		return false
	}
	side := probe.Minus
	if behind.To == probe.Plus(behind.To.Var()) {
		side = probe.Plus
	}
	// An earlier slot's variable is the one that lies as far behind the next as in a plain slot.
	for slot := firstPlainSlot; slot > 1; slot-- {
		s.atSlots(r, slot, func() {
			for _, step := range s.above(side(l.bySlot[slot]), s.richest[0], s.richest[1])[1:] {
				if v, best := step.To.Var(), l.bySlot[slot-1]; step.Distance == behind.Distance && (best == none || s.p.Degree(v) > s.p.Degree(best)) {
					l.bySlot[slot-1] = v
				}
			}
		})
	}
	return l.bySlot[r.sample] != none && l.bySlot[r.sample+1] != none
}

// stepBack returns the chain from a label's variable in a plain slot to the one before, if there is one.
func (s *survey) stepBack(r *row, l *label) (behind probe.Step) {
	s.atSlots(r, firstPlainSlot+1, func() {
		for _, signed := range []func(probe.Var) probe.Signed{probe.Plus, probe.Minus} {
			for _, step := range s.above(signed(l.bySlot[firstPlainSlot+1]), s.richest[0], s.richest[1]) {
				if step.To == signed(l.bySlot[firstPlainSlot]) {
					behind = step
				}
			}
		}
	})
	return behind
}

// firstPushes finds how early a label by slots may be at a visit in the first slot. That slot's own
// variable is not known, so it goes back from the second's, for the next stops that wait least.
func (r *reader) firstPushes(l *lane, visit int, pushes []push) {
	const tried = 8
	t := l.track.(*row)
	for i, lab := range l.clocks {
		for sign := 0; lab.bySlot != nil && sign < 2; sign++ {
			at := 2*i + sign
			pushes[at] = push{unknown, -unbounded, unbounded}
			if !lab.rises[sign] || lab.bySlot[1] == none {
				continue
			}
			earliest, tries := int64(unbounded), 0
			for _, next := range l.interior.byEarliest(at) {
				transit := l.interior.transits[at].At(visit, next)
				if transit == unknown || tries == tried {
					continue
				}
				mark := r.p.Mark()
				if t.put(0, r.nodes[visit]) && t.put(1, r.nodes[next]) && r.p.Near() {
					earliest = min(earliest, r.pushes(none, lab.bySlot[1], r.nodes[visit], r.nodes[next])[sign].earliest-transit)
					tries++
				}
				r.p.Back(mark)
			}
			if tries > 0 {
				pushes[at].earliest = earliest
			}
		}
	}
}
