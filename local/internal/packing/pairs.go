package packing

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// origin is what the disjunctions say of one input.
type origin struct {
	length network.Form
	// mates holds the other inputs that are in all its disjunctions: those of its own box.
	mates []int32
	// rival is the least input that it is compared with, or itself. That names its dimension.
	rival int32
}

// fromPairs finds boxes that are kept apart two by two: x1 + w1 <= x2, or x2 + w2 <= x1, or the
// same for y. It takes for granted that all pairs are.
func fromPairs(m *move.Mover) [][]side {
	origins := make([]*origin, len(m.Inputs))
	dimensions := 0
	for _, p := range m.Net.Penalties() {
		m.Meter.Charge(10)
		arcs := separations(m.Net, p.Node)
		if len(arcs) == 0 || dimensions > 0 && len(arcs) != 2*dimensions {
			continue
		}
		m.Meter.Charge(200 * int64(len(arcs)))
		dimensions = len(arcs) / 2
		var inputs []int32
		for _, a := range arcs {
			inputs = append(inputs, a.Before)
		}
		for _, a := range arcs {
			if origins[a.Before] == nil {
				origins[a.Before] = &origin{length: a.Lag, mates: slices.Clone(inputs), rival: a.Before}
			}
			o := origins[a.Before]
			o.mates = slices.DeleteFunc(o.mates, func(input int32) bool { return !slices.Contains(inputs, input) })
			o.rival = min(o.rival, a.After)
		}
	}
	var boxes [][]side
	for input, o := range origins {
		if o == nil || len(o.mates) != dimensions || int32(input) != slices.Min(o.mates) {
			continue
		}
		slices.SortFunc(o.mates, func(a, b int32) int { return cmp.Compare(origins[a].rival, origins[b].rival) })
		box := make([]side, dimensions)
		for d, mate := range o.mates {
			box[d] = side{input: mate, length: origins[mate].length}
		}
		boxes = append(boxes, box)
	}
	return boxes
}

// separations returns the alternatives of a penalty, if these are arcs both ways in each of
// several dimensions.
func separations(net *network.Network, penalty network.Node) []network.Arc {
	if net.Op(penalty) != network.Min {
		return nil
	}
	alternatives := net.Alternatives(penalty)
	if len(alternatives) < 4 || len(alternatives) > 2*mostDimensions {
		return nil
	}
	isWide := func(x network.Node) bool {
		lo, hi := net.Bounds(x)
		return hi-lo > 1 && net.Op(x) == network.Input
	}
	var arcs []network.Arc
	for _, degree := range alternatives {
		found := net.Arcs(degree, isWide)
		if len(found) != 1 {
			return nil
		}
		arcs = append(arcs, found[0])
	}
	for _, a := range arcs {
		if !slices.ContainsFunc(arcs, func(b network.Arc) bool { return b.Before == a.After && b.After == a.Before }) {
			return nil
		}
	}
	return arcs
}
