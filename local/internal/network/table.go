package network

import (
	"math"
	"slices"
)

// Table is a list of constants that many lookups may share.
type Table struct {
	number int64
	extent extent
}

// cells holds the constants of a table. If they lie close together each takes one byte, so that
// far more of them stay in the cache.
type cells struct {
	wide []int64
	// narrow holds each constant less the least.
	narrow []uint8
	least  int64
	sorted bool
}

func (c *cells) at(index int64) int64 {
	if c.wide != nil {
		return c.wide[index]
	}
	return c.least + int64(c.narrow[index])
}

// NewTable keeps a list of at least one constant.
func (n *Network) NewTable(values []int64) *Table {
	n.meter.Charge(3 * int64(len(values)))
	lo, hi := slices.Min(values), slices.Max(values)
	stored := cells{wide: values}
	if hi-lo <= math.MaxUint8 {
		stored = cells{narrow: make([]uint8, len(values)), least: lo}
		for i, value := range values {
			stored.narrow[i] = uint8(value - lo)
		}
	}
	stored.sorted = slices.IsSorted(values)
	n.tables = append(n.tables, stored)
	// Two random cells differ by a third of the range, and good ones by less.
	return &Table{int64(len(n.tables) - 1), extent{lo, hi, float64(hi-lo) / 8}}
}

// Lookup returns the cell at an index, whose bounds must lie within the table.
func (n *Network) Lookup(index Node, t *Table) Node {
	return n.add(node{op: Lookup, p: t.number}, t.extent, []Node{index}, nil)
}
