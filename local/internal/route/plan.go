package route

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// unserved and removed are the vehicles of a visit that is left out, and of one that waits to be inserted.
const unserved, removed = -1, -2

// plan is a route for each vehicle, under ruin and recreate (Christiaens and Vanden Berghe, "Slack
// induction by string removals for vehicle routing problems", 2020). Loads and clocks may pass
// their limits, at penalties that adapt.
type plan struct {
	*fleet
	meter  *work.Meter
	random *rand.Rand

	routes    []*trip
	vehicleOf []int32
	total     bill
	// served counts the visits on routes, and used the routes that have any.
	served, used int
	penalties

	// The move in hand: the vehicles that it has touched, whose old routes are in spare, and the
	// visits that it inserts, of which some were left out before.
	touched       []int
	isTouched     []bool
	spare         []*trip
	pool, wereOut []int32
	inserter
	position []int32
	listed   [][]int32
}

func newPlan(problem *routing.Routes, meter *work.Meter, random *rand.Rand) *plan {
	f := newFleet(problem, meter)
	vehicles := len(f.vehicles)
	p := &plan{
		fleet: f, meter: meter, random: random, vehicleOf: make([]int32, f.visits), position: make([]int32, f.visits),
		isTouched: make([]bool, vehicles), listed: make([][]int32, vehicles), inserter: newInserter(f),
	}
	newTrip := func() *trip {
		return &trip{readings: make([][]reading, f.clocks), loads: make([]int64, f.loads), bill: bill{excess: make([]int64, f.loads+f.clocks)}}
	}
	for range vehicles {
		p.routes, p.spare = append(p.routes, newTrip()), append(p.spare, newTrip())
	}
	p.penalties = newPenalties(f)
	p.load(p.listed)
	for visit := range int32(f.visits) {
		p.recall(visit)
	}
	p.recreate(math.Inf(1), usual)
	p.conclude(math.Inf(1))
	return p
}

func (p *plan) load(routes [][]int32) {
	p.total = bill{excess: make([]int64, p.loads+p.clocks)}
	p.served, p.used = 0, 0
	for visit := range p.vehicleOf {
		p.vehicleOf[visit] = unserved
	}
	for v, t := range p.routes {
		t.stops = slices.Concat([]int32{p.depot}, routes[v], []int32{p.depot})
		p.claim(v)
	}
	for v, t := range p.routes {
		p.meter.Charge(t.sumUp(&p.vehicles[v]) + 80)
		p.price(v)
		p.book(t, 1)
	}
	for visit, v := range p.vehicleOf {
		if v == unserved {
			p.bookSkip(int32(visit), 1)
		}
	}
}

func (p *plan) claim(v int) {
	for _, visit := range p.routes[v].visits() {
		p.vehicleOf[visit] = int32(v)
	}
}

func (p *plan) current() [][]int32 {
	for v, t := range p.routes {
		p.listed[v] = t.visits()
	}
	return p.listed
}

func (p *plan) value() (float64, bool) { return p.total.exact, p.total.isFeasible() }

// price completes the bill of a route that has been summed up.
func (p *plan) price(v int) {
	t, vehicle := p.routes[v], &p.vehicles[v]
	t.cost, t.exact, t.broken = 0, 0, max(len(t.stops)-2-vehicle.Most, 0)
	for i, leg := range t.legs {
		if t.cost += leg; leg == p.barrier {
			t.broken++
		} else {
			t.exact += float64(vehicle.Cost.At(int(t.stops[i]), int(t.stops[i+1])))
		}
	}
	for _, visit := range t.visits() {
		if vehicle.Barred[visit] {
			t.broken++
		}
	}
	if p.tied != nil {
		t.broken += p.brokenTies(v)
	}
	t.cost += p.barrier * float64(t.broken)
	p.measureExcess(v)
	for k := range vehicle.Clocks {
		if c := &vehicle.Clocks[k]; c.Price > 0 && (!c.Peak || len(p.routes) == 1) {
			t.exact += float64(c.Price * t.readings[k][len(t.stops)-1].earliest)
		}
	}
	p.meter.Add(20 + 5*int64(len(t.stops)))
}

func (p *plan) measureExcess(v int) {
	t, vehicle := p.routes[v], &p.vehicles[v]
	for k, capacity := range vehicle.capacities {
		t.excess[k] = max(t.loads[k]-capacity, 0)
	}
	for k := range vehicle.clocks {
		t.excess[p.loads+k] = t.warp(k)
	}
}

// book adds a route to the total, or with a sign of -1 takes it out.
func (p *plan) book(t *trip, sign int) {
	p.total.exact += float64(sign) * t.exact
	p.total.broken += sign * t.broken
	for k, excess := range t.excess {
		p.total.excess[k] += int64(sign) * excess
	}
	p.served += sign * (len(t.stops) - 2)
	p.used += sign * min(len(t.stops)-2, 1)
}

func (p *plan) bookSkip(visit int32, sign int) {
	if p.skip[visit] == p.barrier {
		p.total.broken += sign
	} else {
		p.total.exact += float64(sign) * p.skip[visit]
	}
}

// touch returns a vehicle's route for the move in hand to change.
func (p *plan) touch(v int) *trip {
	if !p.isTouched[v] {
		p.isTouched[v], p.touched = true, append(p.touched, v)
		p.spare[v].copyFrom(p.routes[v])
		p.meter.Add(40 + int64(len(p.routes[v].stops)*(1+p.clocks)))
	}
	return p.routes[v]
}

// recall adds a visit that is left out to those that the move inserts.
func (p *plan) recall(visit int32) {
	if p.vehicleOf[visit] != unserved {
		return
	}
	p.vehicleOf[visit], p.pool, p.wereOut = removed, append(p.pool, visit), append(p.wereOut, visit)
	for i := 0; p.tied != nil && i < len(p.tied[visit]); i++ {
		if tie := p.tied[visit][i]; tie.Together {
			p.recall(partner(tie, visit))
		}
	}
}

// before returns the penalised cost of all that the move has touched, as it was.
func (p *plan) before() (cost float64) {
	for _, v := range p.touched {
		cost += p.penalised(p.spare[v])
	}
	for _, visit := range p.wereOut {
		cost += p.skip[visit]
	}
	return cost
}

// conclude keeps the move if it loses no more than tolerance, and reports whether that changes anything.
func (p *plan) conclude(tolerance float64) (changed bool) {
	loss := -p.before()
	for _, v := range p.touched {
		p.price(v)
		loss += p.penalised(p.routes[v])
		changed = changed || !slices.Equal(p.routes[v].stops, p.spare[v].stops)
	}
	for _, visit := range p.pool {
		if p.vehicleOf[visit] < 0 {
			loss += p.skip[visit]
		}
	}
	if loss > tolerance || !changed {
		p.undo()
		return false
	}
	for _, v := range p.touched {
		p.book(p.spare[v], -1)
		p.book(p.routes[v], 1)
	}
	for _, visit := range p.wereOut {
		p.bookSkip(visit, -1)
	}
	for _, visit := range p.pool {
		if p.vehicleOf[visit] < 0 {
			p.vehicleOf[visit] = unserved
			p.bookSkip(visit, 1)
		}
	}
	p.endMove()
	return true
}

func (p *plan) undo() {
	for _, v := range p.touched {
		p.routes[v], p.spare[v] = p.spare[v], p.routes[v]
		p.claim(v)
		p.meter.Add(10 + int64(len(p.routes[v].stops)))
	}
	for _, visit := range p.wereOut {
		p.vehicleOf[visit] = unserved
	}
	p.endMove()
}

func (p *plan) endMove() {
	for _, v := range p.touched {
		p.isTouched[v] = false
	}
	p.touched, p.pool, p.wereOut = p.touched[:0], p.pool[:0], p.wereOut[:0]
}

func (p *plan) step(tolerance float64) bool {
	p.adapt(&p.total)
	return p.move(tolerance, p.ruin())
}

func (p *plan) move(tolerance float64, m manner) bool {
	const workPerMove = 300
	p.meter.Charge(workPerMove)
	if !p.recreate(tolerance, m) {
		p.undo()
		return false
	}
	return p.conclude(tolerance)
}
