package tour

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// mostRankTrials bounds the arrays that are tried as ranks.
const mostRankTrials = 4

// byRank is a permutation of successors, or a 0/1 matrix of arcs, whose short cycles are ruled out
// by an array that rises along the tour (Miller, Tucker and Zemlin, 1960).
type byRank struct {
	*bySuccessor
	// ranks holds an input for each place, or -1. They count on from the first place's rank.
	ranks      []int32
	firstPlace int32
	firstRank  int64
}

// ranked knows the ranks by their effect, however their constraints are spelled: numbering some
// tour with them lowers its violation.
func (a *analysis) ranked(members []int32) spelling {
	successors := a.permutation(members)
	if successors == nil {
		return nil
	}
	tour := make([]int32, len(members))
	for i := range tour {
		tour[i] = int32(i)
	}
	var best spelling
	least := a.brokenBy(successors, tour)
	for _, ranks := range a.rankArrays(members) {
		s := byRank{bySuccessor: successors, ranks: ranks, firstPlace: int32(max(slices.Index(ranks, -1), 0))}
		// The second place has the least value of its domain, unless that is left for the first.
		second := ranks[(int(s.firstPlace)+1)%len(ranks)]
		if second < 0 {
			continue
		}
		for below := range int64(2) {
			s.firstRank = a.Inputs[second].Domain.Min() - below
			if broken := a.brokenBy(s, tour); broken < least {
				best, least = s, broken
			}
		}
	}
	return best
}

// permutation reads a group as successors, if it has just the values for that and a cost for each leg.
func (a *analysis) permutation(members []int32) *bySuccessor {
	lo, hi := a.Net.Bounds(a.Inputs[members[0]].Node)
	for _, input := range members {
		lo, hi = min(lo, a.Inputs[input].Domain.Min()), max(hi, a.Inputs[input].Domain.Max())
	}
	if hi-lo+1 != int64(len(members)) {
		return nil
	}
	return a.priced(compile.Circuit{Successors: members, Start: lo})
}

// rankArrays returns arrays of inputs with a cell for each place, or for each but the first.
func (a *analysis) rankArrays(members []int32) (arrays [][]int32) {
	n := len(members)
	for _, layout := range a.Layouts {
		for _, layer := range layout.Layers {
			missing := n - len(layer.Inputs)
			wide := layer.Span.Max-layer.Span.Min >= int64(n-2)
			if missing >= 0 && missing <= 1 && wide && len(arrays) < mostRankTrials && !slices.Contains(layer.Inputs, members[0]) {
				arrays = append(arrays, append([]int32{-1}[:missing], layer.Inputs...))
			}
		}
	}
	return arrays
}

// brokenBy returns the number of penalties that a tour breaks, whether or not the domains allow it.
func (a *analysis) brokenBy(s spelling, tour []int32) int {
	p := a.Here(nil)
	s.write(tour, p)
	for i, x := range a.Net.Inputs() {
		lo, hi := a.Net.Bounds(x)
		a.Net.Set(x, min(max(p[i], lo), hi))
	}
	a.Net.Propagate()
	defer a.Net.Undo()
	return a.Net.Broken()
}

func (s byRank) write(tour []int32, p state.Point) bool {
	s.bySuccessor.write(tour, p)
	first, allowed := slices.Index(tour, s.firstPlace), true
	for position := range tour {
		place := tour[(first+position)%len(tour)]
		successor := s.Successors[place]
		allowed = allowed && s.Inputs[successor].Domain.Contains(p[successor])
		if input := s.ranks[place]; input >= 0 {
			p[input] = s.firstRank + int64(position)
			allowed = allowed && s.Inputs[input].Domain.Contains(p[input])
		}
	}
	return allowed
}
