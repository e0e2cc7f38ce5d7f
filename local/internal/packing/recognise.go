// Package packing searches the order in which boxes are put bottom-left, and backtracks
// where they must fill their container.
package packing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/order"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// mostDimensions lets a point be an array. Unused dimensions have the length 1.
const mostDimensions = 3

type point [mostDimensions]int64

// side is a box in one dimension.
type side struct {
	// input is the origin, or -1 if that is fixed.
	input  int32
	domain csp.Domain
	length network.Form
	// limits are further upper bounds on the origin, such as the width less the length.
	limits []network.Form
}

// Recognise returns the search for the problem's packings, or nil.
func Recognise(m *move.Mover) state.Strategy {
	all := findPackings(m)
	if all.rules == nil {
		return nil
	}
	return order.New(m, all)
}

// findPackings takes the largest first, and leaves out one that shares an origin with another.
func findPackings(m *move.Mover) *packings {
	all := &packings{owned: make([]bool, len(m.Inputs))}
	var candidates [][][]side
	for _, p := range m.Packings {
		candidates = append(candidates, boxesOf(m, p))
	}
	if candidates == nil {
		candidates = append(candidates, fromPairs(m))
	}
	slices.SortStableFunc(candidates, func(a, b [][]side) int { return len(b) - len(a) })
	sides := make([]*side, len(m.Inputs))
	for _, boxes := range candidates {
		if len(boxes) >= 2 && len(boxes[0]) <= mostDimensions && all.claim(m, boxes, sides) {
			all.rules = append(all.rules, &rule{Mover: m, sides: boxes, dimensions: len(boxes[0]), boxes: make([]box, len(boxes))})
			all.boxes += len(boxes)
		}
	}
	if all.rules != nil {
		all.findLimits(m.Net, sides)
	}
	return all
}

// claim takes the boxes' origins for a rule to set, if all are free.
func (all *packings) claim(m *move.Mover, boxes [][]side, sides []*side) bool {
	claimed := map[int32]*side{}
	for _, box := range boxes {
		for d := range box {
			switch input := box[d].input; {
			case input < 0:
			case all.owned[input] || claimed[input] != nil || m.Inputs[input].Circuit >= 0:
				return false
			default:
				claimed[input] = &box[d]
			}
		}
	}
	for input, s := range claimed {
		s.domain, all.owned[input], sides[input] = m.Inputs[input].Domain, true, s
	}
	return true
}

// boxesOf returns the boxes whose origins are inputs or fixed. The network keeps any other clear.
func boxesOf(m *move.Mover, p compile.Packing) (boxes [][]side) {
	isComputed := func(origin network.Node) bool {
		return m.Net.InputNumber(origin) < 0 && m.Net.Op(origin) != network.Constant
	}
	for i, origins := range p.Origins {
		if slices.ContainsFunc(origins, isComputed) {
			continue
		}
		box := make([]side, len(origins))
		for d, origin := range origins {
			box[d] = side{input: int32(m.Net.InputNumber(origin)), domain: csp.Range(m.Net.Bounds(origin))}
			box[d].length.Add(p.Lengths[i][d], 1)
		}
		boxes = append(boxes, box)
	}
	return boxes
}

// findLimits reads the penalties that bound one origin by something else.
func (all *packings) findLimits(net *network.Network, sides []*side) {
	supports := net.Supports(func(x network.Node) bool { return all.owned[net.InputNumber(x)] })
	for _, p := range net.Penalties() {
		if p.Goal || net.Op(p.Node) != network.Gap || supports[p.Node].Count != 1 {
			continue
		}
		origin := supports[p.Node].Inputs[0]
		f := net.Expand(net.Args(p.Node)[0], network.SmallForm)
		lo, hi := net.Params(p.Node)
		at := slices.IndexFunc(f.Terms, func(t network.Term) bool { return t.Node == origin })
		if at < 0 || f.Terms[at].Coeff != 1 && f.Terms[at].Coeff != -1 {
			continue
		}
		sign := f.Terms[at].Coeff
		limit := network.Form{Offset: max(sign*lo, sign*hi) - sign*f.Offset}
		for _, t := range slices.Delete(f.Terms, at, at+1) {
			limit.Add(t.Node, -sign*t.Coeff)
		}
		if !slices.ContainsFunc(limit.Terms, func(t network.Term) bool { return supports[t.Node].Count > 0 }) {
			s := sides[net.InputNumber(origin)]
			s.limits = append(s.limits, limit)
		}
	}
}
