package tour

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// byPosition is a permutation: each step of the tour has an input that names its
// place. Where the steps form a path, as when the first place is fixed, one more
// place closes it: the depot.
type byPosition struct {
	*analysis
	steps  []int32
	values []int64 // of each place but the depot
	open   bool
	// sample is the leg from step middle to the next, which stands for all.
	middle              int
	sample, first, last *leg
}

func (a *analysis) positions(members []int32) spelling {
	legs, ok := a.legs(2)
	if !ok || len(members) < fewestPlaces {
		return nil
	}
	var intervals []csp.Interval
	for _, input := range members {
		intervals = append(intervals, a.Inputs[input].Domain...)
	}
	values := csp.Union(intervals...)
	if values.Size() != int64(len(members)) {
		return nil
	}
	s := &byPosition{analysis: a, values: slices.Collect(values.All())}
	if !s.chain(members) {
		return nil
	}
	s.middle = len(s.steps) / 2
	from, to := s.node(s.middle), s.node(s.middle+1)
	s.sample = legs[network.Support{Count: 2, Inputs: [2]network.Node{min(from, to), max(from, to)}}]
	s.first, s.last = legs[single(s.node(0))], legs[single(s.node(len(s.steps)-1))]
	return s
}

func (s *byPosition) node(step int) network.Node { return s.Inputs[s.steps[step]].Node }

// chain orders the members so that the objective's terms link each to the next. It
// reports whether they form one path or cycle.
func (s *byPosition) chain(members []int32) bool {
	neighbours := make([][]int32, len(s.Inputs))
	for _, t := range s.terms {
		support := s.supports[t.Node]
		if support.Count < 2 {
			continue
		}
		x, y := int32(s.Net.InputNumber(support.Inputs[0])), int32(s.Net.InputNumber(support.Inputs[1]))
		if !slices.Contains(neighbours[x], y) {
			neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
		}
		if len(neighbours[x]) > 2 || len(neighbours[y]) > 2 {
			return false
		}
	}
	end := slices.IndexFunc(members, func(input int32) bool { return len(neighbours[input]) < 2 })
	s.open = end >= 0
	visited := make([]bool, len(s.Inputs))
	for next := []int32{members[max(end, 0)]}; len(next) > 0 && s.Inputs[next[0]].Group >= 0; {
		here := next[0]
		s.steps, visited[here] = append(s.steps, here), true
		next = slices.DeleteFunc(neighbours[here], func(input int32) bool { return visited[input] })
	}
	return len(s.steps) == len(members)
}

func (s *byPosition) places() int {
	if s.open {
		return len(s.values) + 1
	}
	return len(s.values)
}

// priceAt returns the cost of a leg with a place at a step.
func (s *byPosition) priceAt(step int, place int32, l *leg) int64 {
	if !s.Inputs[s.steps[step]].Domain.Contains(s.values[place]) {
		return forbidden
	}
	s.Net.Set(s.node(step), s.values[place])
	s.Net.Propagate()
	return s.price(l)
}

func (s *byPosition) probe(from int32, costs []int64) {
	defer s.Net.Undo()
	depot := int32(len(s.values))
	if from == depot {
		for to := range depot {
			costs[to] = s.priceAt(0, to, s.first)
		}
		return
	}
	if s.open {
		costs[depot] = s.priceAt(len(s.steps)-1, from, s.last)
	}
	start := s.priceAt(s.middle, from, nil)
	for to := range depot {
		costs[to] = min(start+s.priceAt(s.middle+1, to, s.sample), forbidden)
	}
}

func (s *byPosition) write(tour []int32, p state.Point) bool {
	fits := func(start int) bool {
		for i, input := range s.steps {
			s.Meter.Charge(10)
			place := tour[(start+i)%len(tour)]
			if p[input] = s.values[place]; !s.Inputs[input].Domain.Contains(p[input]) {
				return false
			}
		}
		return true
	}
	if s.open {
		return fits(slices.Index(tour, int32(len(s.values))) + 1)
	}
	// A constraint that breaks symmetry mostly wants the first place first.
	for shift, first := 0, slices.Index(tour, 0); shift < len(tour); shift++ {
		if fits(first + shift) {
			return true
		}
	}
	return false
}

func (s *byPosition) read(p state.Point) []int32 {
	var tour []int32
	if s.open {
		tour = append(tour, int32(len(s.values)))
	}
	for _, input := range s.steps {
		place, _ := slices.BinarySearch(s.values, p[input])
		tour = append(tour, int32(place))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(tour)))) < len(tour) {
		return nil
	}
	return tour
}
