package routing

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

const (
	// unknown is the transit of a leg that does not push a label, and the cost of one not tried yet.
	unknown = math.MinInt64
	// unbounded lies beyond every window, and leaves room to add thousands of transits.
	unbounded = 1 << 50
)

// leg is what one leg does.
type leg struct {
	cost int64
	// pushes has an entry for each of the lane's clocks and its negative, and then for each budget.
	pushes []push
}

// push says that a quantity is at most latest at a leg's tail, rises by transit, and is at least
// earliest at its head.
type push struct{ transit, earliest, latest int64 }

func (r *reader) above(s probe.Signed, from, to int) []probe.Step {
	r.ends = [2]int32{int32(from), int32(to)}
	r.steps = r.p.Above(s, r.isForeign, r.steps)
	return r.steps
}

// pushes reads a label, and its negative, from the differences of the leg that is assumed.
func (r *reader) pushes(tail, head probe.Var, from, to int) [2]push {
	both := [2]push{{unknown, -unbounded, unbounded}, {unknown, -unbounded, unbounded}}
	for sign, signed := range [2]func(probe.Var) probe.Signed{probe.Plus, probe.Minus} {
		if head != none {
			both[sign].earliest = max(-r.p.Ceiling(r.above(signed(head).Neg(), from, to)), -unbounded)
		}
		if tail != none {
			above := r.above(signed(tail), from, to)
			both[sign].latest = min(r.p.Ceiling(above), unbounded)
			if at := slices.IndexFunc(above, func(s probe.Step) bool { return s.To == signed(head) }); at > 0 {
				both[sign].transit = above[at].Distance
			}
		}
	}
	return both
}

// measure reads the leg that has been assumed since a mark. The result is valid until the next call.
func (r *reader) measure(l *lane, since probe.Mark, from, to int) *leg {
	r.leg.cost, r.leg.pushes = r.p.Cost(since, r.wasEntered), r.leg.pushes[:0]
	for _, clock := range l.clocks {
		tail, head := clock.at(l.track, from, to)
		both := r.pushes(tail, head, from, to)
		r.leg.pushes = append(r.leg.pushes, both[:]...)
	}
	first := len(r.leg.pushes)
	for range l.budgets {
		r.leg.pushes = append(r.leg.pushes, push{0, -unbounded, unbounded})
	}
	if len(l.budgets) > 0 {
		r.p.Spent(since, r.wasEntered, func(b probe.Budget, amount int64) {
			if at := slices.Index(l.budgets, b); at >= 0 {
				r.leg.pushes[first+at].transit += amount
			}
		})
	}
	return &r.leg
}

// tryLegs assumes the legs from a visit, or from the depot, to each of some others. It calls
// visit for those that are possible, and reports whether the vehicle may be at the tail at all.
func (r *reader) tryLegs(l *lane, tail int, heads []int, visit func(head int, since probe.Mark, from, to int)) bool {
	start := r.p.Mark()
	defer r.p.Back(start)
	from := l.start
	r.round++
	if tail < r.Visits {
		from = r.nodes[tail]
		// What arriving at the tail decides has been paid by the leg before, though leaving it may decide that too.
		if _, isRow := l.track.(*row); !isRow && l.track.leg(l.start, from) && r.p.Near() {
			r.p.EachChanged(start, func(v probe.Var) {
				if r.p.Fixed(v) {
					r.entered[v] = r.round
				}
			})
		}
		if r.p.Back(start); !l.board(from) {
			return false
		}
	}
	if !l.track.stand(from) || !r.p.Near() {
		return false
	}
	standing := r.p.Mark()
	for _, head := range heads {
		to := l.end
		if head < r.Visits {
			to = r.nodes[head]
		}
		const workPerLeg = 60
		r.p.Meter.Charge(workPerLeg)
		if (head != tail || head == r.Visits) && l.track.leg(from, to) && (head == r.Visits || l.board(to)) && r.p.Near() {
			visit(head, standing, from, to)
		}
		r.p.Back(standing)
	}
	return true
}

// interior holds the legs between visits, for all vehicles that agree on a sample of them.
type interior struct {
	// samples holds the leg from each visit to the next. It is nil where that has not been possible.
	samples []*leg
	// Their last rows and columns are left for a depot.
	costs    *Matrix
	transits []*Matrix
	// For each quantity and visit: the least of earliest over the legs into it, the same carried back
	// over the legs out of it, and likewise the greatest of latest.
	earliestIn, earliestOut, latestIn, latestOut [][]int64
	orders                                       [][]int
}

func (r *reader) newMatrix() *Matrix {
	size := r.Visits + 1
	r.p.Meter.Reserve(8 * int64(size*size))
	r.p.Meter.Charge(2 * int64(size*size))
	return &Matrix{size, slices.Repeat([]int64{unknown}, size*size)}
}

// findInterior gives a lane the interior of an earlier one that agrees with it, or a new one.
func (r *reader) findInterior(l *lane) {
	samples := make([]*leg, r.Visits)
	l.barred = make([]bool, r.Visits)
	for visit := range r.Visits {
		l.barred[visit] = r.belongsElsewhere(l, r.nodes[visit]) || !r.tryLegs(l, visit, []int{(visit + 1) % r.Visits}, func(_ int, since probe.Mark, from, to int) {
			samples[visit] = r.copyOf(l, since, from, to)
		})
	}
	quantities := 2*len(l.clocks) + len(l.budgets)
	for _, other := range r.lanes {
		if other.interior != nil && len(other.interior.transits) == quantities && r.agree(l, other, samples) {
			l.interior = other.interior
			return
		}
	}
	in := &interior{samples: samples, costs: r.newMatrix(), orders: make([][]int, quantities)}
	for at := range quantities {
		in.transits = append(in.transits, nil)
		if at >= 2*len(l.clocks) || l.clocks[at/2].rises[at%2] {
			in.transits[at] = r.newMatrix()
		}
		lows, highs := slices.Repeat([]int64{unbounded}, r.Visits), slices.Repeat([]int64{-unbounded}, r.Visits)
		in.earliestIn, in.earliestOut = append(in.earliestIn, lows), append(in.earliestOut, slices.Clone(lows))
		in.latestIn, in.latestOut = append(in.latestIn, highs), append(in.latestOut, slices.Clone(highs))
	}
	l.interior = in
}

// belongsElsewhere reports whether the model has fixed a node's vehicle as another. A label with a
// known value leaves no differences, so that shows only on the legs from and to the depot.
func (r *reader) belongsElsewhere(l *lane, node int) bool {
	return slices.ContainsFunc(l.names, func(name *label) bool { return name.byNode[node] == none }) &&
		!possible(r.p, func() bool { return l.track.leg(l.start, node) }) && !possible(r.p, func() bool { return l.track.leg(node, l.end) })
}

func (r *reader) agree(l, other *lane, samples []*leg) bool {
	r.p.Meter.Charge(workPerTerm * int64(r.Visits))
	for visit, ours := range samples {
		next, theirs := (visit+1)%r.Visits, other.interior.samples[visit]
		switch {
		case l.barred[visit] || l.barred[next] || other.barred[visit] || other.barred[next]:
		case ours == nil || theirs == nil:
			if ours != theirs && l.track != other.track {
				return false
			}
		case ours.cost != theirs.cost || !slices.Equal(ours.pushes, theirs.pushes):
			return false
		}
	}
	return true
}

// fillInterior tries the legs between a lane's visits that no other lane has tried.
func (r *reader) fillInterior(l *lane) {
	in := l.interior
	var heads []int
	for tail := range r.Visits {
		heads = heads[:0]
		costs := in.costs.Row(tail)
		for head, barred := range l.barred {
			if costs[head] == unknown && !barred && !l.barred[tail] {
				heads, costs[head] = append(heads, head), Forbidden
			}
		}
		if r.p.Meter.Charge(2 * int64(r.Visits)); len(heads) == 0 {
			continue
		}
		r.tryLegs(l, tail, heads, func(head int, since probe.Mark, from, to int) {
			measured := r.measure(l, since, from, to)
			costs[head] = measured.cost
			for at, p := range measured.pushes {
				if in.transits[at] != nil {
					in.note(at, tail, head, p)
				}
			}
		})
	}
}

func (in *interior) note(at, tail, head int, p push) {
	in.transits[at].Row(tail)[head] = p.transit
	in.earliestIn[at][head] = min(in.earliestIn[at][head], p.earliest)
	in.latestOut[at][tail] = max(in.latestOut[at][tail], p.latest)
	if p.transit == unknown {
		p = push{0, -unbounded, unbounded}
	}
	in.earliestOut[at][tail] = min(in.earliestOut[at][tail], p.earliest-p.transit)
	in.latestIn[at][head] = max(in.latestIn[at][head], p.latest+p.transit)
}

// byEarliest returns the visits by how early a quantity may be there.
func (in *interior) byEarliest(at int) []int {
	if in.orders[at] == nil {
		in.orders[at] = positions(len(in.samples))
		slices.SortStableFunc(in.orders[at], func(a, b int) int { return cmp.Compare(in.earliestIn[at][a], in.earliestIn[at][b]) })
	}
	return in.orders[at]
}

// findBudgets gives each lane the long sums that its legs spend, and no other lane's.
func (r *reader) findBudgets() {
	// A visit is the head of one sampled leg and the tail of one, so a sum about one visit gets two.
	const fewestSpenders, mostBudgets = 5, 4
	users := map[probe.Budget]int{}
	for _, l := range r.lanes {
		spenders := map[probe.Budget]int{}
		for visit := range r.Visits {
			var spent []probe.Budget
			r.tryLegs(l, visit, []int{(visit + 1) % r.Visits}, func(_ int, since probe.Mark, _, _ int) {
				r.p.Spent(since, r.wasEntered, func(b probe.Budget, _ int64) { spent = append(spent, b) })
			})
			if mark := r.p.Mark(); len(r.lanes) == 1 {
				r.round++
				if l.track.skip(r.nodes[visit]) && r.p.Near() {
					r.p.Spent(mark, r.wasEntered, func(b probe.Budget, _ int64) { spent = append(spent, b) })
				}
				r.p.Back(mark)
			}
			r.p.Meter.Charge(workPerTerm * int64(len(spent)))
			slices.SortFunc(spent, byNumber)
			for _, b := range slices.Compact(spent) {
				if spenders[b]++; spenders[b] == min(fewestSpenders, r.Visits) {
					l.budgets = append(l.budgets, b)
					users[b]++
				}
			}
		}
	}
	for _, l := range r.lanes {
		l.budgets = slices.DeleteFunc(l.budgets, func(b probe.Budget) bool { return users[b] > 1 })
		slices.SortFunc(l.budgets, byNumber)
		// Dozens of them count something for each visit or slot, and are no loads.
		if len(l.budgets) > mostBudgets {
			slices.SortStableFunc(l.budgets, func(a, b probe.Budget) int { return b.Variety(r.p) - a.Variety(r.p) })
			l.budgets = l.budgets[:mostBudgets]
		}
	}
}

func byNumber(a, b probe.Budget) int { return cmp.Compare(a.Number(), b.Number()) }
