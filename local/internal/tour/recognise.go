// Package tour searches round trips whose cost is a sum over their legs.
//
// It does not read the costs from the constraints. It sets the network's inputs to
// each leg in turn and watches the objective, so their spelling does not matter.
package tour

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	fewestPlaces, mostPlaces = 8, 10_000
	// forbidden is the cost of a leg that may not be used, and dearest bounds the others.
	forbidden = 1 << 46
	dearest   = 1 << 32
	// mostRankedGroups bounds the groups that are tried as successors. The ranks may be a group too.
	mostRankedGroups = 2
)

// spelling is how a model writes a tour of places that count from 0.
type spelling interface {
	places() int
	// probe fills in the cost of each leg from a place.
	probe(from int32, costs []int64)
	// write puts a tour into a point, and reports whether the domains allow it.
	write(tour []int32, p state.Point) bool
	// read returns the tour of a point, or nil if it has none.
	read(p state.Point) []int32
}

// analysis splits the objective into terms, and knows on which inputs they depend.
type analysis struct {
	*state.State
	terms    []network.Term
	supports []network.Support
}

// Recognise returns the search for a problem that is mainly a tour, or nil.
func Recognise(m *move.Mover) state.Strategy {
	if len(m.Circuits) > 1 || len(m.Circuits)+len(m.Groups) == 0 {
		return nil
	}
	a := analysis{State: m.State, terms: m.Net.Expand(m.Cost, 4*m.Net.Len()).Terms}
	a.supports = m.Net.Supports(func(network.Node) bool { return true })
	var s spelling
	if len(m.Circuits) == 1 {
		s = a.successors(m.Circuits[0])
	} else {
		s = a.positions(m.Groups[0])
		for i := 0; s == nil && i < min(len(m.Groups), mostRankedGroups); i++ {
			s = a.ranked(m.Groups[i])
		}
	}
	if s == nil || s.places() < fewestPlaces || s.places() > mostPlaces || !m.Meter.Fits(8*int64(s.places()*s.places())) {
		return nil
	}
	return &search{Mover: m, spelling: s}
}

// leg is what depends only on the inputs that name one leg.
type leg struct {
	cost      network.Form
	penalties []network.Node
}

// legs gathers the terms and penalties by their supports. It fails if a term has a wider one.
func (a *analysis) legs(widest int32) (map[network.Support]*leg, bool) {
	legs := map[network.Support]*leg{}
	at := func(x network.Node) *leg {
		s := a.supports[x]
		if s.Count == 2 {
			slices.Sort(s.Inputs[:])
		} else {
			s.Inputs[1] = 0
		}
		if a.Meter.Charge(80); legs[s] == nil {
			legs[s] = &leg{}
		}
		return legs[s]
	}
	for _, t := range a.terms {
		if a.supports[t.Node].Count > widest {
			return nil, false
		}
		at(t.Node).cost.Add(t.Node, t.Coeff)
	}
	for _, p := range a.Net.Penalties() {
		if !p.Goal && a.supports[p.Node].Count <= widest {
			l := at(p.Node)
			l.penalties = append(l.penalties, p.Node)
		}
	}
	return legs, true
}

func single(x network.Node) network.Support {
	return network.Support{Count: 1, Inputs: [2]network.Node{x}}
}

// price returns the cost of a leg, which may be nil, as the network now has it.
func (a *analysis) price(l *leg) int64 {
	if l == nil {
		return 0
	}
	a.Meter.Add(20)
	if slices.ContainsFunc(l.penalties, func(x network.Node) bool { return a.Net.Value(x) > 0 }) {
		return forbidden
	}
	return min(max(a.Net.Evaluate(l.cost), -dearest), dearest)
}

// bySuccessor is a circuit: each place has an input that names the next.
type bySuccessor struct {
	*analysis
	compile.Circuit
	legs []*leg
}

// priced returns nil unless the cost is a sum over the legs.
func (a *analysis) priced(c compile.Circuit) *bySuccessor {
	legs, ok := a.legs(1)
	if !ok {
		return nil
	}
	s := &bySuccessor{analysis: a, Circuit: c}
	for _, input := range c.Successors {
		s.legs = append(s.legs, legs[single(a.Inputs[input].Node)])
	}
	return s
}

func (a *analysis) successors(c compile.Circuit) spelling {
	s := a.priced(c)
	if s == nil {
		return nil
	}
	for place, input := range c.Successors {
		in := &a.Inputs[input]
		// Where a place may be left out at a price, a full tour is seldom the best.
		if in.Domain.Contains(c.Start+int64(place)) && !s.mustVisit(place) {
			return nil
		}
	}
	return s
}

// mustVisit reports whether leaving out one place breaks a further constraint.
func (s *bySuccessor) mustVisit(place int) bool {
	s.Net.Set(s.Inputs[s.Successors[place]].Node, s.Start+int64(place))
	s.Net.Propagate()
	defer s.Net.Undo()
	return len(s.Net.Worsened()) > 0 || s.Net.Broken() > 0
}

func (s *bySuccessor) places() int { return len(s.Successors) }

func (s *bySuccessor) probe(from int32, costs []int64) {
	in := &s.Inputs[s.Successors[from]]
	for to := range costs {
		costs[to] = forbidden
		if value := s.Start + int64(to); in.Domain.Contains(value) {
			s.Net.Set(in.Node, value)
			s.Net.Propagate()
			costs[to] = s.price(s.legs[from])
		}
	}
	s.Net.Undo()
}

func (s *bySuccessor) write(tour []int32, p state.Point) bool {
	for i, place := range tour {
		p[s.Successors[place]] = s.Start + int64(tour[(i+1)%len(tour)])
	}
	return true
}

func (s *bySuccessor) read(p state.Point) []int32 {
	tour, visited := []int32{0}, make([]bool, s.places())
	visited[0] = true
	for len(tour) < s.places() {
		next := int32(p[s.Successors[tour[len(tour)-1]]] - s.Start)
		if visited[next] {
			return nil
		}
		visited[next] = true
		tour = append(tour, next)
	}
	return tour
}
