package lcg

import "slices"

// Under x < y and y < x, the bounds would climb through the whole domain in steps of
// one. So a level with many events is searched for a cycle of pushes whose gaps add up
// to more than 0, which refutes its conditions at once.

// hop is a constraint through which one view's lower bound raises another's,
// unit for unit: the raised view is at least from + gap.
type hop struct {
	from      View
	gap       int64
	condition Lit
	reason    Reason
	// With a sum, gap rests on the bounds of all terms but these two.
	sum            *linear
	pushed, pusher int
}

// checkCycle follows the pushes that led to x's bound, and reports a conflict
// if they go round a cycle that would raise it without end.
func (s *Solver) checkCycle(x View) bool {
	if s.recording != nil {
		s.Reserve(0) // since no level is condensed
	}
	visited := map[View]int{}
	var path []hop
	for {
		if first, again := visited[x]; again {
			return s.refuteCycle(path[first:])
		}
		h, found := s.lastHop(x)
		if !found {
			return true
		}
		s.count(50)
		h.reason = s.events[s.latest[x]].reason
		visited[x], path = len(path), append(path, h)
		x = h.from
	}
}

func (s *Solver) lastHop(x View) (hop, bool) {
	why := s.events[s.latest[x]].reason
	switch {
	case s.latest[x] == 0 || s.events[s.latest[x]].lit != True:
	case why.by == byDifference:
		d := &s.differences[why.data>>1]
		return hop{from: d.sides[why.data&1], gap: -d.limit, condition: d.condition}, true
	case why.by >= 0:
		if sum, ok := s.propagators[why.by].(*linear); ok {
			return sum.hop(s, int(why.data))
		}
	}
	return hop{}, false
}

// hop blames a push on the term of the same coefficient that moved last.
func (p *linear) hop(s *Solver, pushed int) (hop, bool) {
	coeff, room := p.terms[pushed].Coeff, p.limit
	h := hop{from: NoView, condition: p.condition, sum: p, pushed: pushed}
	for i, t := range p.terms {
		switch {
		case i == pushed:
		case t.View != NoView:
			room -= t.Coeff * s.lower[t.View]
			if t.Coeff == coeff && (h.from == NoView || s.latest[t.View] > s.latest[h.from]) {
				h.from, h.pusher = t.View, i
			}
		case s.IsTrue(t.Lit):
			room -= t.Coeff
		}
	}
	if h.from != NoView {
		h.gap = -floorDiv(room+coeff*s.lower[h.from], coeff)
	}
	return h, h.from != NoView
}

func (s *Solver) refuteCycle(cycle []hop) bool {
	const safe = 1 << 61
	var total int64
	for _, h := range cycle {
		total += h.gap
		if max(total, -total) > safe || max(h.gap, -h.gap) > safe {
			return true
		}
	}
	if total <= 0 {
		return true
	}
	if s.recording != nil {
		origin, known := s.originOfCycle(cycle)
		if !known {
			return true
		}
		s.ActFor(origin)
	}
	why := s.Explanation()
	for _, h := range cycle {
		s.Because(h.condition)
		if h.sum == nil {
			continue
		}
		for i, t := range h.sum.terms {
			switch {
			case i == h.pushed || i == h.pusher:
			case t.View != NoView:
				s.BecauseMin(t.View, s.lower[t.View])
			case s.IsTrue(t.Lit):
				s.Because(t.Lit)
			}
		}
	}
	why = s.Close(why)
	// The auditor's twin lacks the constraints that the search has added, such as a core's sum.
	if s.Audited() && slices.ContainsFunc(cycle, func(h hop) bool { return !s.twinKnows(h.reason) }) {
		why.by = byDecisions
	}
	return s.Fail(why)
}

// originOfCycle has the recorder name the sum of the hops.
func (s *Solver) originOfCycle(cycle []hop) (Origin, bool) {
	r, pushes := s.recording, make([]Push, len(cycle))
	for i, h := range cycle {
		pushes[i] = Push{From: h.from}
		if h.sum == nil {
			pushes[i].Origin = r.ofDifference[h.reason.data>>1]
		} else {
			pushes[i].Origin = r.ofPropagator[h.sum.id]
		}
	}
	return r.Cycle(pushes)
}
