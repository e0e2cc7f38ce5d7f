package tree

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/native/internal/graph"
)

// Planning may take this fraction of Options.MaxWork, and this much more for
// each variable and constraint.
const (
	planningShare       = 8
	planningWorkPerItem = 4000
)

// occurrenceLimit bounds the total length of all scopes. Few graphs beyond it
// are narrow, and the rule rejects the largest models unread.
func occurrenceLimit(m *csp.Model) int {
	const perVariable, smallModel = 32, 1000
	return perVariable*len(m.Vars) + smallModel
}

// looksNarrow eliminates a sketch of the model in which each wide constraint is
// a chain of small states. That costs far less than flattening, and rejects
// most models that elimination cannot afford.
func looksNarrow(m *csp.Model, maxWork int64, meter *work.Meter) bool {
	const stateSize = 4
	room := occurrenceLimit(m)
	weights := make([]int32, len(m.Vars))
	for i, v := range m.Vars {
		weights[i] = weightOf(v.Domain.Size())
	}
	var links [][narrowArity]int32
	var scope []int32
	for _, c := range m.Constraints {
		scope = scope[:0]
		for _, v := range csp.Scope(c) {
			if weights[v.Index] > 0 {
				scope = append(scope, int32(v.Index))
			}
		}
		room -= len(scope)
		if room < 0 || len(scope) > maxRowBits && staysWide(c) || !meter.Spend(100+30*int64(len(scope))) {
			return false
		}
		slices.Sort(scope)
		rest := scope
		for ; len(rest) > narrowArity; rest = rest[1:] {
			state := int32(len(weights))
			weights = append(weights, weightOf(stateSize))
			links = append(links, [narrowArity]int32{rest[0], rest[1], state})
			rest[1] = state
		}
		link := [narrowArity]int32{none, none, none}
		copy(link[:], rest)
		links = append(links, link)
	}
	g := graph.New(len(weights), func(yield func([]int32) bool) {
		for i := range links {
			link := links[i][:]
			if end := slices.Index(link, none); end >= 0 {
				link = link[:end]
			}
			if !yield(link) {
				return
			}
		}
	}, meter)
	return fewRows(g, weights, float64(maxWork)/leastWorkPerRow, meter)
}

// leastWorkPerRow is what a row costs in a bucket of one factor and two values.
const leastWorkPerRow = 8 * workPerTest

// fewRows reports whether the messages of a greedy elimination stay within most.
func fewRows(g graph.Graph, weights []int32, most float64, meter *work.Meter) bool {
	bits := min(maxRowBits, math.Log2(most))
	e := graph.Greedy{Weights: weights, Limit: max(1, int64(bits*unitsPerBit)), NoCutset: true, Meter: meter}.Run(g)
	if e == nil {
		return false
	}
	for _, separator := range e.Later {
		var load int32
		for _, v := range separator {
			load += weights[v]
		}
		most -= math.Exp2(float64(load) / unitsPerBit)
	}
	return most >= 0
}

// staysWide reports the constraints whose states, in a chain, would be as many
// as the subsets of their variables.
func staysWide(c csp.Constraint) bool {
	// Partial: missing one only costs a plan that is then given up.
	switch c.(type) {
	case *csp.AllDifferent, *csp.AllDifferentMatrix, *csp.Circuit, *csp.Cumulative, *csp.NoOverlap:
		return true
	}
	return false
}
