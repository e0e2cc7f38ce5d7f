package tour

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// nearest is the number of legs from and to each place that moves try to add.
	nearest = 8
	// longestKick bounds the parts that a kick swaps.
	longestKick = 50
	// warmth is the mean loss that is accepted after a kick, in mean legs.
	warmth = 0.1
)

// search is iterated local search (Martin, Otto and Felten, "Large-step Markov chains
// for the traveling salesman problem", 1991). It descends by 2-opt and by swapping two
// adjacent parts, which includes or-opt, with neighbour lists and a queue of places.
type search struct {
	*move.Mover
	spelling
	cycle
	news state.News

	costs     []int64
	symmetric bool
	near      [][]int32

	length, shortest int64
	best             []int32
	unsent           bool
	queue            []int32
	queued           []bool
}

func (s *search) cost(from, to int32) int64 { return s.costs[int(from)*len(s.near)+int(to)] }

// Run implements [state.Strategy].
func (s *search) Run(deadline int64) {
	if s.costs == nil {
		s.measure()
		s.begin(s.nearestNeighbour())
		s.send()
		return
	}
	if s.news.Arrived(s.State) {
		if tour := s.read(s.BestPoint()); tour != nil && s.lengthOf(tour) < s.shortest {
			s.begin(tour)
		}
	}
	for s.Before(deadline) {
		s.kick()
	}
	s.send()
}

func (s *search) measure() {
	n := s.places()
	s.costs, s.near, s.queued = make([]int64, n*n), make([][]int32, n), make([]bool, n)
	s.meter, s.symmetric = s.Meter, true
	for from := range int32(n) {
		costs := s.costs[int(from)*n:][:n]
		s.probe(from, costs)
		costs[from] = forbidden
		var near []int32
		for to, cost := range costs {
			s.symmetric = s.symmetric && (to > int(from) || cost == s.cost(int32(to), from))
			at := len(near)
			for at > 0 && costs[near[at-1]] > cost {
				at--
			}
			if at < nearest && cost < forbidden {
				near = slices.Insert(near[:min(len(near), nearest-1)], at, int32(to))
			}
		}
		s.near[from] = near
		s.Meter.Charge(12 * int64(n))
	}
}

func (s *search) nearestNeighbour() []int32 {
	tour := make([]int32, s.places())
	for i := range tour {
		tour[i] = int32(i)
	}
	for i := 1; i < len(tour); i++ {
		best := i
		for j := i; j < len(tour); j++ {
			if s.cost(tour[i-1], tour[j]) < s.cost(tour[i-1], tour[best]) {
				best = j
			}
		}
		tour[i], tour[best] = tour[best], tour[i]
		s.Meter.Charge(3 * int64(len(tour)-i))
	}
	return tour
}

func (s *search) lengthOf(tour []int32) (length int64) {
	for i, place := range tour {
		length += s.cost(place, tour[(i+1)%len(tour)])
	}
	return length
}

func (s *search) begin(tour []int32) {
	s.load(tour)
	s.length = s.lengthOf(tour)
	s.wake(tour...)
	s.descend()
	s.keep()
	s.note()
}

func (s *search) note() {
	s.best, s.shortest, s.unsent = append(s.best[:0], s.order...), s.length, true
	s.Meter.Add(int64(len(s.best)) / 4)
}

// send gives the best tour to the network. If that is no solution and its direction is
// free, it tries the other, which a constraint against symmetry may want.
func (s *search) send() {
	if !s.unsent {
		return
	}
	s.unsent = false
	p := s.Here(nil)
	if s.Solved {
		p = s.BestPoint()
	}
	for range 2 {
		if s.write(s.best, p) {
			s.Go(p)
			s.Sync()
			s.Relabel()
			if s.Keep(); s.Net.Broken() == 0 {
				break
			}
		}
		if !s.symmetric {
			break
		}
		slices.Reverse(s.best)
	}
	s.news.Know(s.State)
}

func (s *search) wake(places ...int32) {
	for _, place := range places {
		if !s.queued[place] {
			s.queued[place] = true
			s.queue = append(s.queue, place)
		}
	}
}

func (s *search) descend() {
	for len(s.queue) > 0 {
		place := s.queue[len(s.queue)-1]
		s.queue, s.queued[place] = s.queue[:len(s.queue)-1], false
		s.Meter.Charge(40)
		if !s.symmetric || !s.twoOpt(place, true) && !s.twoOpt(place, false) {
			s.swapParts(place)
		}
	}
}

// twoOpt replaces the legs a-b and c-d by a-c and b-d, where b and d follow a and c
// in the given direction.
func (s *search) twoOpt(a int32, forward bool) bool {
	beside := s.previous
	if forward {
		beside = s.next
	}
	b := beside(a)
	for _, c := range s.near[a] {
		s.Meter.Add(20)
		gain := s.cost(a, b) - s.cost(a, c)
		if gain <= 0 {
			break
		}
		d := beside(c)
		if gain += s.cost(c, d) - s.cost(b, d); gain <= 0 || d == a {
			continue
		}
		if forward {
			s.reverse(b, c)
		} else {
			s.reverse(c, b)
		}
		s.length -= gain
		s.wake(a, b, c, d)
		return true
	}
	return false
}

// swapParts turns a, b..c, d..e, f into a, d..e, b..c, f.
func (s *search) swapParts(a int32) {
	b := s.next(a)
	for _, d := range s.near[a] {
		s.Meter.Add(12)
		first := s.cost(a, b) - s.cost(a, d)
		if first <= 0 {
			return
		}
		c := s.previous(d)
		for _, f := range s.near[c] {
			s.Meter.Add(14)
			second := first + s.cost(c, d) - s.cost(c, f)
			if second <= 0 {
				break
			}
			if e := s.previous(f); s.steps(b, f) > s.steps(b, d) && second+s.cost(e, f)-s.cost(e, b) > 0 {
				s.swap(b, d, f)
				return
			}
		}
	}
}

// swap exchanges the part from b with the part from d, which ends before f.
func (s *search) swap(b, d, f int32) {
	a, c, e := s.previous(b), s.previous(d), s.previous(f)
	s.length += s.cost(a, d) + s.cost(e, b) + s.cost(c, f) - s.cost(a, b) - s.cost(c, d) - s.cost(e, f)
	s.exchange(b, d, f)
	s.wake(a, b, c, d, e, f)
}

// kick makes a double bridge among nearby places, which no single move takes back.
func (s *search) kick() {
	before := s.length
	longest := min(longestKick, (s.size()-1)/3)
	var cuts [4]int32
	position := s.Random.Int32N(s.size())
	for i := range cuts {
		cuts[i] = s.order[position]
		position = s.wrap(position + 1 + s.Random.Int32N(longest))
	}
	s.swap(cuts[0], cuts[1], cuts[3])
	s.swap(cuts[1], cuts[2], cuts[0])
	s.descend()
	meanLeg := float64(max(s.shortest%forbidden, -s.shortest)) / float64(s.size())
	if float64(s.length-before) > warmth*meanLeg*s.Random.ExpFloat64() {
		s.undo()
		s.length = before
	}
	if s.keep(); s.length < s.shortest {
		s.note()
	}
}
