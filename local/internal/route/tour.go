package route

import (
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// candidates is the number of legs from each place that moves try to add.
	candidates = 8
	// longestKick bounds the parts that a kick swaps.
	longestKick = 50
	// impassable is the cost of a forbidden leg. It is above that of any tour without one, and
	// thousands of them can be added up.
	impassable = 1 << 48
)

// tour is one round trip through all places, under iterated local search (Martin, Otto and Felten,
// "Large-step Markov chains for the traveling salesman problem", 1991). It descends by 2-opt and by
// swapping two adjacent parts, which includes Or-opt, with neighbour lists and a queue of places.
// The last place is the depot.
type tour struct {
	cycle
	random *rand.Rand
	distances
	near [][]int32
	// unit is the cost of a short leg.
	unit float64

	length int64
	queue  []int32
	queued []bool
}

// isTour reports whether a problem has one vehicle, and nothing but a cost for each leg.
func isTour(problem *routing.Routes) bool {
	v := problem.Vehicles[0]
	return len(problem.Vehicles) == 1 && len(v.Loads)+len(v.Clocks)+len(problem.Ties) == 0 && v.Most >= problem.Visits &&
		!slices.ContainsFunc(problem.Skip, func(cost int64) bool { return cost != routing.Forbidden })
}

func newTour(problem *routing.Routes, meter *work.Meter, random *rand.Rand) *tour {
	t := &tour{cycle: cycle{meter: meter}, random: random, distances: distancesOf(problem.Vehicles[0].Cost, meter)}
	t.queued = make([]bool, t.places)
	for from := range int32(t.places) {
		t.near = append(t.near, nearest(t.row(from), from, candidates, meter))
	}
	t.start(t.nearestNeighbour())
	t.wake(t.order...)
	t.descend()
	t.keep()
	for _, place := range t.order {
		// Any constant that all legs from a place share says nothing of the scale of a move.
		if near := t.near[place]; t.cost(place, near[len(near)-1]) < impassable/2 {
			t.unit += float64(t.cost(place, near[len(near)-1])-t.cost(place, near[0])) / 2 / float64(t.places)
		}
	}
	return t
}

func (t *tour) nearestNeighbour() []int32 {
	order := make([]int32, t.places)
	for i := range order {
		order[i] = int32(i)
	}
	for i := 1; i < len(order); i++ {
		best := i
		for j := i; j < len(order); j++ {
			if t.cost(order[i-1], order[j]) < t.cost(order[i-1], order[best]) {
				best = j
			}
		}
		order[i], order[best] = order[best], order[i]
		t.meter.Charge(3 * int64(len(order)-i))
	}
	return order
}

func (t *tour) start(order []int32) {
	t.cycle.load(order)
	t.length = 0
	for _, place := range order {
		t.length += t.cost(place, t.next(place))
	}
	t.meter.Charge(10 * int64(len(order)))
}

func (t *tour) load(routes [][]int32) { t.start(append(slices.Clone(routes[0]), int32(t.places-1))) }

func (t *tour) current() [][]int32 {
	depot := t.position[t.places-1]
	return [][]int32{slices.Concat(t.order[depot+1:], t.order[:depot])}
}

func (t *tour) value() (float64, bool) { return float64(t.length), t.length < impassable/2 }

func (t *tour) wake(places ...int32) {
	for _, place := range places {
		if !t.queued[place] {
			t.queued[place] = true
			t.queue = append(t.queue, place)
		}
	}
}

func (t *tour) descend() {
	for len(t.queue) > 0 {
		place := t.queue[len(t.queue)-1]
		t.queue, t.queued[place] = t.queue[:len(t.queue)-1], false
		t.meter.Charge(50)
		if !t.symmetric || !t.twoOpt(place, true) && !t.twoOpt(place, false) {
			t.swapParts(place)
		}
	}
}

// twoOpt replaces the legs a-b and c-d by a-c and b-d, where b and d follow a and c
// in the given direction.
func (t *tour) twoOpt(a int32, forward bool) bool {
	beside := t.previous
	if forward {
		beside = t.next
	}
	b := beside(a)
	for _, c := range t.near[a] {
		t.meter.Add(20)
		gain := t.cost(a, b) - t.cost(a, c)
		if gain <= 0 {
			break
		}
		d := beside(c)
		if gain += t.cost(c, d) - t.cost(b, d); gain <= 0 || d == a {
			continue
		}
		if forward {
			t.reverse(b, c)
		} else {
			t.reverse(c, b)
		}
		t.length -= gain
		t.wake(a, b, c, d)
		return true
	}
	return false
}

// swapParts turns a, b..c, d..e, f into a, d..e, b..c, f.
func (t *tour) swapParts(a int32) {
	b := t.next(a)
	for _, d := range t.near[a] {
		t.meter.Add(12)
		first := t.cost(a, b) - t.cost(a, d)
		if first <= 0 {
			return
		}
		c := t.previous(d)
		for _, f := range t.near[c] {
			t.meter.Add(14)
			second := first + t.cost(c, d) - t.cost(c, f)
			if second <= 0 {
				break
			}
			if e := t.previous(f); t.steps(b, f) > t.steps(b, d) && second+t.cost(e, f)-t.cost(e, b) > 0 {
				t.swap(b, d, f)
				return
			}
		}
	}
}

// swap exchanges the part from b with the part from d, which ends before f.
func (t *tour) swap(b, d, f int32) {
	a, c, e := t.previous(b), t.previous(d), t.previous(f)
	t.length += t.cost(a, d) + t.cost(e, b) + t.cost(c, f) - t.cost(a, b) - t.cost(c, d) - t.cost(e, f)
	t.exchange(b, d, f)
	t.wake(a, b, c, d, e, f)
}

// step makes a double bridge among nearby places, which no single move takes back, and descends.
func (t *tour) step(tolerance float64) bool {
	before := t.length
	longest := min(longestKick, (t.size()-1)/3)
	var cuts [4]int32
	position := t.random.Int32N(t.size())
	for i := range cuts {
		cuts[i] = t.order[position]
		position = t.wrap(position + 1 + t.random.Int32N(longest))
	}
	t.swap(cuts[0], cuts[1], cuts[3])
	t.swap(cuts[1], cuts[2], cuts[0])
	t.descend()
	if float64(t.length-before) > tolerance {
		t.undo()
		t.length = before
	}
	t.keep()
	return t.length != before
}
