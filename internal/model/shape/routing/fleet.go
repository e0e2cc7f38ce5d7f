package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// border holds a vehicle's legs from its depot to each visit and back, and the one that stays at
// home. Each is nil if it is not possible.
type border struct {
	first, last []*leg
	empty       *leg
}

func (r *reader) copyOf(l *lane, since probe.Mark, from, to int) *leg {
	measured := r.measure(l, since, from, to)
	return &leg{measured.cost, slices.Clone(measured.pushes)}
}

func (r *reader) borderOf(l *lane) border {
	depot := r.Visits
	b := border{first: make([]*leg, depot+1), last: make([]*leg, depot)}
	r.tryLegs(l, depot, positions(depot+1), func(head int, since probe.Mark, from, to int) { b.first[head] = r.copyOf(l, since, from, to) })
	b.first, b.empty = b.first[:depot], b.first[depot]
	t, isRow := l.track.(*row)
	for visit := range depot {
		if isRow && l.start == boundary && b.first[visit] != nil {
			r.firstPushes(l, visit, b.first[visit].pushes)
		}
		if isRow && l.end == boundary && t.filler == boundary {
			b.last[visit] = r.lastSlot(l, t, r.nodes[visit])
		} else {
			r.tryLegs(l, visit, []int{depot}, func(_ int, since probe.Mark, from, to int) { b.last[visit] = r.copyOf(l, since, from, to) })
		}
	}
	return b
}

// lastSlot returns what a node does in the last slot of a row, beyond what it does in any.
func (r *reader) lastSlot(l *lane, t *row, node int) *leg {
	alone := func(slot int) *leg {
		mark, sample := r.p.Mark(), t.sample
		defer func() { r.p.Back(mark); t.sample = sample }()
		if !t.put(slot, node) || !r.p.Near() {
			return nil
		}
		t.sample = slot
		return r.copyOf(l, mark, node, boundary)
	}
	last, usual := alone(len(t.slots)-1), alone(t.sample)
	if last != nil && usual != nil {
		last.cost -= usual.cost
		for at := 2 * len(l.clocks); at < len(last.pushes); at++ {
			last.pushes[at].transit -= usual.pushes[at].transit
		}
	}
	return last
}

func (r *reader) buildFleet(all []*lane) {
	r.alone = len(all) == 1
	for i, l := range all {
		if i > 0 && sameLane(all[i-1], l) && all[i-1].needed == l.needed {
			r.Vehicles = append(r.Vehicles, r.Vehicles[i-1])
			continue
		}
		vehicle := r.vehicleOf(r.lanes[slices.IndexFunc(r.lanes, func(other *lane) bool { return sameLane(other, l) })], l.needed)
		vehicle.Kind = i
		for other, earlier := range r.Vehicles {
			if earlier.Kind == other && r.alike(&earlier, &vehicle) {
				vehicle.Kind = other
				break
			}
		}
		r.Vehicles = append(r.Vehicles, vehicle)
	}
}

func (r *reader) vehicleOf(l *lane, needed bool) Vehicle {
	b := r.borderOf(l)
	if _, isArcs := l.track.(*arcs); needed {
		b.empty = nil
	} else if b.empty == nil && isArcs && len(r.tracks) == 1 && (l.start == l.end || !l.track.has(l.start, l.end)) {
		// The other vehicles of a hub keep up its degree.
		b.empty = &leg{pushes: make([]push, len(l.interior.transits))}
	}
	// Each visit of a row takes the place of a filler, which may have a cost of its own.
	var filler int64
	if t, ok := l.track.(*row); ok && t.filler != boundary && !t.separates {
		possible(r.p, func() bool {
			t.stand(t.filler)
			r.p.Near()
			mark := r.p.Mark()
			t.leg(t.filler, boundary)
			r.p.Near()
			filler = r.p.Cost(mark, r.wasEntered)
			return true
		})
	}
	cost := func(g *leg, _ int) int64 {
		if g == nil {
			return Forbidden
		}
		return g.cost - filler
	}
	vehicle := Vehicle{Barred: l.barred, Most: r.Visits}
	vehicle.Cost = r.withDepot(l.interior.costs, mapped(b.first, cost), mapped(b.last, cost), cost(b.empty, 0), func(_, _ int, cost int64) int64 {
		if cost == unknown || cost == Forbidden {
			return Forbidden
		}
		return cost - filler
	})
	if l.most > 0 {
		vehicle.Most = l.most
	}
	for at, transits := range l.interior.transits {
		if transits != nil {
			r.addQuantity(&vehicle, r.quantityOf(l, b, at))
		}
	}
	if load, ok := r.flowOf(l); ok {
		vehicle.Loads = append(vehicle.Loads, load)
	}
	return vehicle
}

func mapped(legs []*leg, value func(g *leg, visit int) int64) []int64 {
	values := make([]int64, len(legs))
	for visit, g := range legs {
		values[visit] = value(g, visit)
	}
	return values
}

// withDepot returns a matrix of an interior with a depot's legs, and with each inner cell as cell
// gives it. Vehicles that come to the same share one.
func (r *reader) withDepot(inner *Matrix, first, last []int64, empty int64, cell func(from, to int, value int64) int64) *Matrix {
	depot := r.Visits
	first = append(first, empty)
	for _, m := range r.bordered[inner] {
		r.p.Meter.Charge(workPerConstraint * int64(depot))
		if slices.Equal(m.Row(depot), first) && !slices.ContainsFunc(positions(depot), func(visit int) bool { return m.At(visit, depot) != last[visit] }) {
			return m
		}
	}
	m := inner
	if !r.alone {
		m = r.newMatrix()
	}
	copy(m.Row(depot), first)
	for from := range depot {
		row := m.Row(from)
		for to, value := range inner.Row(from)[:depot] {
			row[to] = cell(from, to, value)
		}
		row[depot] = last[from]
		r.p.Meter.Charge(3 * int64(depot))
	}
	r.bordered[inner] = append(r.bordered[inner], m)
	return m
}

// alike reports whether two vehicles differ at most by what they may not do, as they do where a
// model breaks their symmetry.
func (r *reader) alike(a, b *Vehicle) bool {
	depot := r.Visits
	r.p.Meter.Charge(workPerTerm * int64(depot))
	for visit := range depot {
		for _, leg := range [][2]int{{depot, visit}, {visit, depot}, {visit, (visit + 1) % depot}} {
			x, y := a.Cost.At(leg[0], leg[1]), b.Cost.At(leg[0], leg[1])
			if x == Forbidden || y == Forbidden {
				continue
			}
			if x != y || !slices.EqualFunc(a.Clocks, b.Clocks, func(x, y Clock) bool {
				return x.Transit.At(leg[0], leg[1]) == y.Transit.At(leg[0], leg[1]) && x.Late[depot] == y.Late[depot]
			}) {
				return false
			}
		}
	}
	return a.Most == b.Most && slices.EqualFunc(a.Loads, b.Loads, func(x, y Load) bool { return x.Capacity == y.Capacity })
}
