package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// quantity is a label or a budget as one vehicle meets it: a Clock that has no matrix of its own yet.
type quantity struct {
	Clock
	inner       *Matrix
	first, last []int64
	empty       int64
	// shift is taken off each leg into a visit.
	shift []int64
	// open lists the visits that the vehicle may make.
	open  []int
	costs *Matrix
}

// transit returns the rise on a leg between visits. A leg that does not push gets the most that
// never matters.
func (q *quantity) transit(from, to int) int64 {
	if transit := q.inner.At(from, to); transit != unknown {
		return transit - q.shift[to]
	}
	return q.Early[to] - q.Late[from]
}

// earliest and latest bound the quantity at a visit that is alone on its route.
func (q *quantity) earliest(visit int) int64 { return max(q.first[visit], q.Early[visit]) }

func (q *quantity) latest(visit int) int64 {
	return min(q.Late[len(q.last)]-q.last[visit], q.Late[visit])
}

func (r *reader) quantityOf(l *lane, b border, at int) *quantity {
	depot := r.Visits
	q := &quantity{inner: l.interior.transits[at], costs: l.interior.costs, shift: make([]int64, depot)}
	q.Early, q.Late = slices.Repeat([]int64{-unbounded}, depot+1), slices.Repeat([]int64{unbounded}, depot+1)
	q.open = slices.DeleteFunc(positions(depot), func(visit int) bool { return l.barred[visit] })
	if at >= 2*len(l.clocks) {
		r.readBudget(q, l, b, at)
	} else {
		r.readLabel(q, l, b, at)
	}
	return q
}

func (r *reader) readBudget(q *quantity, l *lane, b border, at int) {
	budget := l.budgets[at-2*len(l.clocks)]
	q.Late[r.Visits] = budget.Left()
	r.round++
	for visit, node := range r.nodes {
		// What leaving out a visit spends is spent at the start, and given back when it is made.
		if mark := r.p.Mark(); r.Skip[visit] != Forbidden {
			if l.track.skip(node) && r.p.Near() {
				q.shift[visit] = r.measure(l, mark, node, node).pushes[at].transit
			}
			r.p.Back(mark)
			q.Late[r.Visits] -= q.shift[visit]
		}
	}
	spent := func(g *leg, _ int) int64 {
		if g == nil {
			return 0
		}
		return g.pushes[at].transit
	}
	q.first = mapped(b.first, func(g *leg, visit int) int64 { return spent(g, visit) - q.shift[visit] })
	q.last, q.empty = mapped(b.last, spent), spent(b.empty, 0)
	q.guessForbidden(b)
	r.hasQuota = r.hasQuota || q.empty > q.Late[r.Visits]
	total, ok := budget.Total()
	q.Peak = ok && len(r.lanes) > 1 && r.isPeak(total)
}

// guessForbidden gives a depot's forbidden legs what they would spend if the budget were a load.
func (q *quantity) guessForbidden(b border) {
	model := slices.IndexFunc(q.open, func(visit int) bool { return b.first[visit] != nil && b.last[visit] != nil })
	for _, visit := range q.open {
		if model < 0 || b.first[visit] != nil && b.last[visit] != nil {
			continue
		}
		like := q.open[model]
		for _, via := range q.open {
			if max(q.costs.At(via, visit), q.costs.At(via, like), q.costs.At(visit, via), q.costs.At(like, via)) == Forbidden {
				continue
			}
			if b.first[visit] == nil {
				q.first[visit] = q.first[like] + q.transit(via, visit) - q.transit(via, like)
			}
			if b.last[visit] == nil {
				q.last[visit] = q.last[like] + q.transit(visit, via) - q.transit(like, via)
			}
			break
		}
	}
}

// isPeak reports whether the objective has a variable, or one that stays above it.
func (r *reader) isPeak(v probe.Var) bool {
	return slices.ContainsFunc(r.above(probe.Plus(v), nobody, nobody), func(s probe.Step) bool { return r.p.Weight(s.To.Var()) > 0 })
}

func (r *reader) readLabel(q *quantity, l *lane, b border, at int) {
	in := l.interior
	// The return is read as a time, and not as what is left of the day, if the objective has it.
	var horizon int64
	priced := slices.DeleteFunc(slices.Clone(l.clocks[at/2].members), func(v probe.Var) bool { return r.p.Weight(v) <= 0 })
	if len(priced) > 0 && slices.ContainsFunc(in.samples, func(g *leg) bool { return g != nil && g.pushes[at].transit > 0 }) {
		q.Price, q.Peak = r.p.Weight(priced[0]), len(priced) == 1 && (len(r.tracks) == 1 || r.isShared(priced[0]))
		if at%2 == 0 {
			horizon = min(r.p.Max(priced[0]), unbounded)
		}
	}
	q.Late[r.Visits] = horizon
	q.first, q.last = make([]int64, r.Visits), make([]int64, r.Visits)
	for _, visit := range q.open {
		// A window may show only on the legs into a visit, or only on those out of it.
		lo, hi := in.earliestIn[at][visit], in.latestOut[at][visit]
		first, last := int64(unbounded), int64(-unbounded)
		if g := b.first[visit]; g != nil {
			first = g.pushes[at].earliest
		}
		if g := b.last[visit]; g != nil {
			last = g.pushes[at].latest
		}
		lo, hi = min(lo, first), max(hi, last)
		if lo == unbounded || hi == -unbounded {
			continue
		}
		if b.first[visit] == nil {
			first = lo
		}
		if b.last[visit] == nil {
			last = hi
		}
		if out := in.earliestOut[at][visit]; out != unbounded {
			lo = max(lo, min(out, last))
		}
		if into := in.latestIn[at][visit]; into != -unbounded {
			hi = min(hi, max(into, first, lo))
		}
		q.Early[visit], q.Late[visit], q.first[visit], q.last[visit] = lo, hi, first, horizon-last
	}
}

// isShared reports whether a variable belongs to the labels of two tracks.
func (r *reader) isShared(v probe.Var) bool {
	return count(r.lanes, func(l *lane) bool {
		return slices.ContainsFunc(l.clocks, func(clock *label) bool { return slices.Contains(clock.members, v) })
	}) > 1
}

// addQuantity enters a quantity as a load if it is one, and as a clock if it can ever matter.
func (r *reader) addQuantity(vehicle *Vehicle, q *quantity) {
	r.p.Meter.Charge(workPerConstraint * int64(len(q.open)*len(q.open)))
	load, additive := q.asLoad()
	var gains, total int64
	for _, demand := range load.Demand {
		gains, total = gains+max(-demand, 0), total+max(demand, 0)
	}
	switch {
	case additive && gains == 0 && q.Price == 0:
		if total > load.Capacity || q.Peak {
			vehicle.Loads = append(vehicle.Loads, load)
		}
	case additive && total == 0 && !r.hasQuota:
		// The last stop must have the last position, or the like. That holds once all visits are made.
	case q.Price > 0 || q.Peak || !q.neverBinds(q.earliest) && !q.neverBinds(q.latest):
		q.Transit = r.withDepot(q.inner, q.first, q.last, q.empty, func(from, to int, _ int64) int64 { return q.transit(from, to) })
		vehicle.Clocks = append(vehicle.Clocks, q.Clock)
	}
}

// eachLeg reports whether all possible legs between visits pass a test.
func (q *quantity) eachLeg(passes func(from, to int) bool) bool {
	for _, from := range q.open {
		for _, to := range q.open {
			if q.costs.At(from, to) != Forbidden && !passes(from, to) {
				return false
			}
		}
	}
	return true
}

// neverBinds reports whether the quantity can stay within a bound at each visit, whatever the route.
func (q *quantity) neverBinds(bound func(visit int) int64) bool {
	return q.empty <= q.Late[len(q.last)] && !slices.ContainsFunc(q.open, func(visit int) bool { return q.earliest(visit) > q.latest(visit) }) &&
		q.eachLeg(func(from, to int) bool { return bound(from)+q.transit(from, to) <= bound(to) })
}

// asLoad reports whether the room that is left on any route is a capacity less a demand for each
// of its visits. That is so if it holds for all routes of one visit and of two.
func (q *quantity) asLoad() (load Load, ok bool) {
	room := func(visit int) int64 { return q.latest(visit) - q.earliest(visit) }
	known := false
	ok = q.eachLeg(func(from, to int) bool {
		capacity := room(from) + room(to) - (q.latest(to) - q.earliest(from) - q.transit(from, to))
		if !known {
			load.Capacity, known = capacity, true
		}
		return capacity == load.Capacity
	})
	if !ok || !known {
		return Load{}, false
	}
	load.Demand, load.Peak = make([]int64, len(q.last)), q.Peak
	for _, visit := range q.open {
		load.Demand[visit] = load.Capacity - room(visit)
	}
	return load, true
}
