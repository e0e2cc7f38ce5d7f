package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// sizes returns n small amounts, of which a few are 0.
func (b *builder) sizes(n int) []int64 {
	return repeat(n, func() int64 { return pick[int64](b.dice, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4) })
}

func (b *builder) noOverlap() csp.Constraint {
	n, dimensions := b.length(2, 4), pick(b.dice, 1, 1, 1, 2, 2, 3)
	if dimensions > 1 {
		n = b.length(2, 3)
	}
	c := &csp.NoOverlap{KeepZero: b.chance(35)}
	variable := b.chance(30)
	// Each box is placed beyond the earlier ones in one dimension.
	frontier := slices.Repeat([]int64{b.low}, dimensions)
	for range n {
		lengths, origins := b.sizes(dimensions), slices.Repeat([]int64{b.low}, dimensions)
		// Whether a box with only some sides of length 0 is exempt is open.
		solid := dimensions > 1 && !c.KeepZero && !b.Corners
		beyond := b.IntN(dimensions)
		if origins[beyond] = frontier[beyond]; !b.faithful {
			origins[beyond] -= b.number(0, 2)
		}
		for d := range lengths {
			if solid {
				lengths[d] = max(lengths[d], 1)
			}
			frontier[d] = max(frontier[d], origins[d]+lengths[d])
		}
		c.Origins = append(c.Origins, each(origins, b.slotAt))
		if solid && variable {
			c.Lengths = append(c.Lengths, each(lengths, func(v int64) csp.Expr { return b.within(v, 1, csp.MaxValue) }))
		} else {
			c.Lengths = append(c.Lengths, b.amounts(lengths, variable))
		}
	}
	return c
}

func (b *builder) cumulative() csp.Constraint {
	n := b.length(2, 4)
	c := &csp.Cumulative{Origins: b.slots(n)}
	c.Lengths, c.Heights = b.amounts(b.sizes(n), b.chance(25)), b.amounts(b.sizes(n), b.chance(25))
	origins, ends := each(c.Origins, b.at), each(c.Lengths, b.at)
	for i := range ends {
		ends[i] += origins[i]
	}
	if b.chance(15) {
		c.Ends = each(ends, b.slotAt)
	}
	var peak int64
	for _, time := range origins {
		var load int64
		for i := range origins {
			if origins[i] <= time && time < ends[i] {
				load += b.at(c.Heights[i])
			}
		}
		peak = max(peak, load)
	}
	if c.Condition = b.conditionBy(pick(b.dice, csp.Le, csp.Le, csp.Lt), peak); b.corner(30) {
		c.Condition = b.condition(pick(b.dice, peak, 0))
	}
	return c
}

func (b *builder) binPacking() csp.Constraint {
	loads := make([]int64, b.length(2, 3))
	last := int64(len(loads) - 1)
	c := &csp.BinPacking{Sizes: b.sizes(b.length(2, 4))}
	for i := range c.Sizes {
		if b.corner(5) {
			c.Sizes[i] *= -1
		}
		bin := b.number(0, last)
		loads[bin] += c.Sizes[i]
		if b.corner(25) {
			c.List = append(c.List, b.slotAt(bin))
		} else {
			c.List = append(c.List, b.within(bin, 0, last))
		}
	}
	if !b.faithful {
		loads[0] = max(0, b.near(loads[0]))
	}
	switch {
	case b.corner(25):
		c.Condition = b.condition(pick(b.dice, loads...))
	case b.chance(35):
		c.Condition = b.conditionBy(pick(b.dice, csp.Le, csp.Le, csp.Lt), slices.Max(loads))
	case b.chance(50):
		c.Limits = b.amounts(each(loads, func(load int64) int64 { return load + b.number(0, 1) }), b.chance(40))
	default:
		c.Loads = b.amounts(loads, b.chance(70))
	}
	return c
}
