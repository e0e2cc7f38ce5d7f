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
