package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// extreme returns the extreme hidden value of a list and a position that has it.
func (b *builder) extreme(list []csp.Expr, largest bool) (value, position int64) {
	values := each(list, b.at)
	if value = slices.Min(values); largest {
		value = slices.Max(values)
	}
	for _, i := range b.Perm(len(values)) {
		if values[i] == value {
			position = int64(i)
		}
	}
	return value, position
}

func (b *builder) extremum(largest bool) csp.Constraint {
	c := &csp.Extremum{List: b.terms(b.length(1, 4)), Largest: largest}
	value, position := b.extreme(c.List, largest)
	if b.corner(35) {
		c.Start, c.Rank = b.start(), b.rank()
		c.Index = b.slotAt(position + c.Start)
	}
	if c.Index == nil || b.chance(60) {
		c.Condition = b.condition(value)
	}
	return c
}

func (b *builder) extremumArg(largest bool) csp.Constraint {
	c := &csp.ExtremumArg{List: b.terms(b.length(2, 4)), Largest: largest, Rank: b.rank()}
	_, position := b.extreme(c.List, largest)
	c.Condition = b.condition(position)
	return c
}

// items returns the entries of an element constraint.
func (b *builder) items(n int) []csp.Expr {
	if b.chance(40) {
		return csp.Ints(b.values(n)...)
	}
	return b.slots(n)
}

func (b *builder) itemCondition(item csp.Expr) csp.Condition {
	if b.chance(60) {
		return b.conditionBy(csp.Eq, b.at(item))
	}
	return b.condition(b.at(item))
}

func (b *builder) element() csp.Constraint {
	n := b.length(2, 4)
	i := b.IntN(n)
	c := &csp.Element{}
	if b.chance(85) {
		c.Start = b.start()
		c.Index, c.List = b.slotAt(int64(i)+c.Start), b.items(n)
		if b.corner(40) {
			c.Rank = b.rank()
		}
	} else {
		c.List = b.slots(n)
	}
	c.Condition = b.itemCondition(c.List[i])
	return c
}

func (b *builder) elementMatrix() csp.Constraint {
	rows, columns := b.between(2, 3), b.between(2, 3)
	i, j := b.IntN(rows), b.IntN(columns)
	c := &csp.ElementMatrix{RowStart: b.start(), ColStart: b.start()}
	c.Row, c.Col = b.slotAt(int64(i)+c.RowStart), b.slotAt(int64(j)+c.ColStart)
	c.Rows = slices.Collect(slices.Chunk(b.items(rows*columns), columns))
	c.Condition = b.itemCondition(c.Rows[i][j])
	return c
}

// positions returns variables that aim at the given positions of a list.
func (b *builder) positions(targets []int, start int64) []csp.Expr {
	values := each(targets, func(i int) int64 { return int64(i) + start })
	if !b.faithful {
		values[0] = b.near(values[0])
	}
	if b.chance(50) {
		return b.apart(values)
	}
	// Whole ranges are what real models have, and what some solvers insist on.
	all := csp.Interval{Min: start, Max: start + int64(len(targets)) - 1}
	return each(values, func(v int64) csp.Expr {
		x := b.declare(v, csp.Interval{Min: v, Max: v})
		if size := float64(len(targets)); b.Large || b.space*size <= smallSpace {
			x.Domain = csp.Union(all, x.Domain[0])
			b.space *= size
		}
		return x
	})
}

func (b *builder) channel() csp.Constraint {
	c := &csp.Channel{Start: b.start()}
	if b.chance(35) {
		order := b.Perm(b.length(2, 5))
		partner := make([]int, len(order))
		for pair := range slices.Chunk(order, 2) {
			i, j := pair[0], pair[len(pair)-1]
			if partner[i], partner[j] = j, i; b.chance(30) {
				partner[i], partner[j] = i, j
			}
		}
		c.List = b.positions(partner, c.Start)
		return c
	}
	forward := b.Perm(b.length(2, 3))
	backward := make([]int, len(forward))
	for i, j := range forward {
		backward[j] = i
	}
	c.InverseStart = b.start()
	c.List, c.Inverse = b.positions(forward, c.InverseStart), b.positions(backward, c.Start)
	if b.corner(8) {
		c.Inverse = c.Inverse[1:]
	} else if len(forward) > 2 && b.chance(35) {
		c.List = c.List[:len(forward)-1]
	}
	return c
}

func (b *builder) channelValue() csp.Constraint {
	bits := make([]int64, b.length(2, 4))
	i := b.IntN(len(bits))
	bits[i] = 1
	c := &csp.ChannelValue{Start: b.start()}
	c.Value = b.within(int64(i)+c.Start, c.Start, c.Start+int64(len(bits))-1)
	c.List = each(bits, func(bit int64) csp.Expr { return b.within(bit, 0, 1) })
	if b.corner(50) {
		c.Value, c.List[0] = b.slotAt(int64(i)+c.Start), b.slotAt(bits[0])
	}
	return c
}

func (b *builder) circuit() csp.Constraint {
	order := b.Perm(b.length(2, 5))
	size := pick(b.dice, len(order), b.between(2, len(order)))
	next := make([]int, len(order))
	for i, node := range order {
		if next[node] = node; i < size {
			next[node] = order[(i+1)%size]
		}
	}
	c := &csp.Circuit{Start: b.start()}
	c.List = b.positions(next, c.Start)
	if b.chance(35) {
		c.Size = b.operand(int64(size))
	}
	return c
}
