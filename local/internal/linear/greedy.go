package linear

import (
	"cmp"
	"container/heap"
	"math"
	"math/bits"
	"slices"
)

// rated is a column with its merit.
type rated struct {
	column int32
	merit  float64
}

func byMerit(a, b rated) int {
	return cmp.Or(cmp.Compare(b.merit, a.merit), cmp.Compare(a.column, b.column))
}

type ranking []rated

func (r ranking) Len() int           { return len(r) }
func (r ranking) Less(i, j int) bool { return byMerit(r[i], r[j]) < 0 }
func (r ranking) Swap(i, j int)      { r[i], r[j] = r[j], r[i] }
func (r *ranking) Push(x any)        { *r = append(*r, x.(rated)) }

func (r *ranking) Pop() any {
	*r = (*r)[:len(*r)-1]
	return nil
}

// price is what a flip costs, where a free one counts as a small part of a unit.
func price(c *column) float64 { return max(math.Abs(float64(c.cost)), 0.01) }

// cover starts from the cheapest assignment, and flips the column that removes the
// most violation for its price until none removes any (Chvátal, 1979). Merits mostly
// fall as it goes, so only that of the first in line is brought up to date.
func (m *model) cover() {
	m.assign(func(c *column) bool { return c.cost < 0 })
	var line ranking
	for j := range m.columns {
		if gain := m.gain(int32(j)); gain > 0 {
			line = append(line, rated{int32(j), gain / price(&m.columns[j])})
		}
	}
	heap.Init(&line)
	for len(line) > 0 && len(m.violated.members) > 0 {
		m.Meter.Charge(20 * int64(bits.Len(uint(len(line)))))
		gain := m.gain(line[0].column)
		merit := gain / price(&m.columns[line[0].column])
		if merit > 0 && merit < line[0].merit {
			line[0].merit = merit
			heap.Fix(&line, 0)
			continue
		}
		if merit > 0 {
			m.flip(line[0].column)
		}
		heap.Pop(&line)
	}
}

// byEfficiency returns the columns with a cost, those first that have the most of it
// for their coefficients.
func (m *model) byEfficiency() []rated {
	var columns []rated
	for j := range m.columns {
		c := &m.columns[j]
		var size float64
		for _, e := range c.entries {
			size += math.Abs(float64(e.coeff)) * m.rows[e.at].unit / m.rows[0].unit
		}
		m.Meter.Charge(workPerEntry*int64(len(c.entries)) + 12*int64(bits.Len(uint(len(m.columns)))))
		if c.cost != 0 {
			columns = append(columns, rated{int32(j), price(c) / size})
		}
	}
	slices.SortFunc(columns, byMerit)
	return columns
}

// economise makes, in the given order, each flip that lowers the cost and violates
// nothing more (Dantzig, 1957).
func (m *model) economise(columns []rated) {
	for _, r := range columns {
		if m.columns[r.column].saves() && m.gain(r.column) >= 0 {
			m.flip(r.column)
		}
	}
}
