package degree

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// MostMismatches is the largest value of Mismatches.
const MostMismatches = 3

// column holds, for each value, the set of rows that match it.
type column struct {
	byValue map[int64][]uint64
	// small holds the same for the values from 0 on, which are found faster.
	small [][]uint64
	stars []uint64
}

const smallValues = 64

func newColumn(t *csp.Table, position int) column {
	c := column{byValue: map[int64][]uint64{}, stars: make([]uint64, (t.Len()+63)/64)}
	for row := range t.Len() {
		if t.Tuple(row)[position] == csp.Star {
			c.stars[row/64] |= 1 << (row % 64)
		}
	}
	for row := range t.Len() {
		value := t.Tuple(row)[position]
		if c.byValue[value] == nil {
			c.byValue[value] = append([]uint64{}, c.stars...)
		}
		c.byValue[value][row/64] |= 1 << (row % 64)
	}
	var small [][]uint64
	for value := range int64(min(smallValues, 2*len(c.byValue))) {
		small = append(small, c.matching(value))
	}
	c.small = small
	return c
}

func (c *column) matching(value int64) []uint64 {
	if uint64(value) < uint64(len(c.small)) {
		return c.small[value]
	}
	if rows, ok := c.byValue[value]; ok {
		return rows
	}
	return c.stars
}

// Mismatches returns the function for the Hamming distance to the nearest row of
// a table, up to MostMismatches. It compares 64 rows at a time.
func Mismatches(t *csp.Table) network.Func {
	columns := make([]column, t.Arity)
	for i := range columns {
		columns[i] = newColumn(t, i)
	}
	words := (t.Len() + 63) / 64
	matching := make([][]uint64, t.Arity)
	return func(values []int64) (least, work int64) {
		for i, value := range values {
			matching[i] = columns[i].matching(value)
		}
		least, work = MostMismatches, 6*int64(len(values))
		for word := 0; word < words && least > 0; word++ {
			// The rows with no mismatch so far, with at most one, and with at most two.
			none := ^uint64(0) >> max(0, 64*(word+1)-t.Len())
			one, two := none, none
			for _, rows := range matching {
				two = two&rows[word] | one
				one = one&rows[word] | none
				none &= rows[word]
			}
			work += 2 * int64(len(values))
			switch {
			case none != 0:
				least = 0
			case one != 0:
				least = 1
			case two != 0:
				least = min(least, 2)
			}
		}
		return least, work
	}
}

// Membership returns the function that is 1 where a table of any size is violated.
func Membership(t *csp.Table, conflicts bool) network.Func {
	work := int64(25 * bits.Len(uint(t.Len())))
	for _, cell := range t.Cells {
		if cell == csp.Star {
			work += 4 // rows with stars are scanned
		}
	}
	return func(values []int64) (int64, int64) {
		if t.Matches(values) == conflicts {
			return 1, work
		}
		return 0, work
	}
}
