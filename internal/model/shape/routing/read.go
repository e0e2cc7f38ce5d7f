package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// reader learns one routing problem from its tracks.
type reader struct {
	*Routes
	p       *probe.Model
	isDepot []bool
	// owners holds the node to which each variable of a label belongs, or nobody.
	owners []int32
	// ends are those of the leg in hand, and isForeign accepts the variables of all other nodes.
	ends      [2]int32
	isForeign func(probe.Var) bool
	// wasEntered accepts the variables whose mark in entered is round.
	entered    []int32
	round      int32
	wasEntered func(probe.Var) bool
	// bordered lists the matrices that have been given a depot, for each matrix of an interior.
	bordered map[*Matrix][]*Matrix

	// hasQuota says that a budget gains by visits, as a least total of prizes does.
	hasQuota bool
	// alone says that there is one vehicle, which can have the interior's own matrices.
	alone bool

	steps []probe.Step
	leg   leg
}

func newReader(p *probe.Model, tracks []track) *reader {
	p.Meter.Charge(2 * int64(p.Len()))
	r := &reader{
		Routes: &Routes{Spelling: tracks[0].spelling(), probe: p, tracks: tracks}, p: p,
		owners: slices.Repeat([]int32{nobody}, p.Len()), entered: make([]int32, p.Len()), round: 1, bordered: map[*Matrix][]*Matrix{},
	}
	r.isForeign = func(v probe.Var) bool {
		return r.owners[v] != nobody && r.owners[v] != r.ends[0] && r.owners[v] != r.ends[1]
	}
	r.wasEntered = func(v probe.Var) bool { return r.entered[v] == r.round }
	return r
}

// read returns nil if the tracks only look like routes. It may leave assumptions behind.
func (r *reader) read() *Routes {
	for _, t := range r.tracks {
		r.Vars = append(r.Vars, t.vars()...)
		if row, ok := t.(*row); ok {
			row.pinFirst()
			r.p.Near()
		}
	}
	r.findLanes()
	r.Visits = len(r.nodes)
	size := int64(r.Visits + 1)
	if len(r.lanes) == 0 || r.Visits < fewestVisits || !r.p.Meter.Fits(3*8*size*size*int64(1+len(r.lanes[0].clocks))) {
		return nil
	}
	// The lanes of a hub are all the same, so one stands for the others.
	all := r.lanes
	r.lanes = slices.CompactFunc(slices.Clone(all), sameLane)
	r.findBudgets()
	r.unpriceLabels()
	if !r.isUniform() {
		return nil
	}
	for _, l := range r.lanes {
		r.findInterior(l)
	}
	for _, l := range r.lanes {
		r.fillInterior(l)
	}
	r.findSkips()
	r.findTies()
	r.buildFleet(all)
	r.lanes = all
	if !r.isWorthSearching() {
		return nil
	}
	r.completion = r.p.NewCompletion()
	for _, l := range all {
		l.interior = nil
	}
	return r.Routes
}

func sameLane(a, b *lane) bool {
	return a.track == b.track && a.start == b.start && a.end == b.end && slices.Equal(a.values, b.values)
}

// unpriceLabels keeps a time in the objective out of the costs of the legs, which only bound it.
func (r *reader) unpriceLabels() {
	for _, l := range r.lanes {
		for _, clock := range l.clocks {
			for _, v := range clock.members {
				r.p.Unprice(v)
			}
		}
		for _, b := range l.budgets {
			if total, ok := b.Total(); ok && len(r.lanes) > 1 && r.isPeak(total) {
				r.p.Unprice(total)
			}
		}
	}
}

// isUniform reports whether a leg costs the same in two places of a row. If not, the row is an
// assignment, and no route.
func (r *reader) isUniform() bool {
	t, isRow := r.tracks[0].(*row)
	if !isRow || t.sample < 2 {
		return true
	}
	var costs [2][]int64
	for shift := range costs {
		for visit := range r.Visits {
			costs[shift] = append(costs[shift], Forbidden)
			r.tryLegs(r.lanes[0], visit, []int{(visit + 1) % r.Visits}, func(_ int, since probe.Mark, _, _ int) {
				costs[shift][visit] = r.p.Cost(since, r.wasEntered)
			})
		}
		t.sample += 2*shift - 1
	}
	return 2*count(positions(r.Visits), func(visit int) bool { return costs[0][visit] == costs[1][visit] }) > r.Visits
}

// findSkips prices leaving out each visit.
func (r *reader) findSkips() {
	r.round++
	price := func(node int, tracks []track) (cost int64) {
		mark := r.p.Mark()
		defer r.p.Back(mark)
		if slices.ContainsFunc(tracks, func(t track) bool { return !t.skip(node) }) || !r.p.Near() {
			return Forbidden
		}
		return r.p.Cost(mark, r.wasEntered)
	}
	for _, node := range r.nodes {
		cost := price(node, r.tracks)
		if t, isRow := r.tracks[0].(*row); isRow && (t.due[node] || t.separates) {
			cost = Forbidden
		} else if len(r.tracks) > 1 && cost != Forbidden {
			// A visit that is made is still left out by all tracks but one.
			if own := price(node, r.tracks[:1]); own != Forbidden {
				cost -= own * int64(len(r.tracks)-1)
			}
		}
		r.Skip = append(r.Skip, cost)
	}
}

// isWorthSearching reports whether the legs differ in anything. It also makes all visits due if
// nothing rewards one: then some constraint that probing does not see must want them.
func (r *reader) isWorthSearching() bool {
	rewarded := slices.ContainsFunc(r.Skip, func(cost int64) bool { return cost > 0 && cost != Forbidden })
	varied := len(r.Ties) > 0
	for v, vehicle := range r.Vehicles {
		varied = varied || len(vehicle.Clocks)+len(vehicle.Loads) > 0
		if vehicle.Kind != v {
			continue
		}
		r.p.Meter.Charge(2 * int64(len(vehicle.Cost.Cells)))
		usual := vehicle.Cost.At(0, 1)
		for from := range r.Visits {
			for to, cost := range vehicle.Cost.Row(from)[:r.Visits] {
				varied, rewarded = varied || cost != usual && from != to, rewarded || cost < 0
			}
		}
	}
	if !rewarded && !r.hasQuota {
		r.Skip = slices.Repeat([]int64{Forbidden}, r.Visits)
	}
	return varied
}
