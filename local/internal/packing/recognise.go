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

// Recognise returns the search for the problem's largest packing, or nil.
func Recognise(m *move.Mover) state.Strategy {
	r := newRule(m)
	if r == nil {
		return nil
	}
	return order.New(m, r)
}

// newRule returns nil unless the problem has boxes whose origins a rule may set.
func newRule(m *move.Mover) *rule {
	r := &rule{Mover: m, sides: fromConstraint(m), owned: make([]bool, len(m.Inputs))}
	if r.sides == nil {
		r.sides = fromPairs(m)
	}
	if len(r.sides) < 2 || len(r.sides[0]) > mostDimensions {
		return nil
	}
	r.dimensions, r.boxes = len(r.sides[0]), make([]box, len(r.sides))
	sides := make([]*side, len(m.Inputs))
	for _, box := range r.sides {
		for d := range box {
			switch input := box[d].input; {
			case input < 0:
			case r.owned[input] || m.Inputs[input].Circuit >= 0:
				return nil
			default:
				box[d].domain, r.owned[input], sides[input] = m.Inputs[input].Domain, true, &box[d]
			}
		}
	}
	r.findLimits(sides)
	return r
}

// fromConstraint returns the boxes of the largest noOverlap, if their origins are inputs or fixed.
func fromConstraint(m *move.Mover) (boxes [][]side) {
	if len(m.Packings) == 0 {
		return nil
	}
	p := slices.MaxFunc(m.Packings, func(a, b compile.Packing) int { return len(a.Origins) - len(b.Origins) })
	for i, origins := range p.Origins {
		box := make([]side, len(origins))
		for d, origin := range origins {
			box[d] = side{input: int32(m.Net.InputNumber(origin)), domain: csp.Range(m.Net.Bounds(origin))}
			box[d].length.Add(p.Lengths[i][d], 1)
			if box[d].input < 0 && m.Net.Op(origin) != network.Constant {
				return nil
			}
		}
		boxes = append(boxes, box)
	}
	return boxes
}

// findLimits reads the penalties that bound one origin by something else.
func (r *rule) findLimits(sides []*side) {
	net := r.Net
	supports := net.Supports(func(x network.Node) bool { return r.owned[net.InputNumber(x)] })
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
