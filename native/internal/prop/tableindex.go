package prop

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// The words of bit sets that one table may take, and all tables together.
const (
	indexBudget = 1 << 21
	tableBudget = 1 << 24
)

// tableIndex numbers the values in each column of a table.
type tableIndex struct {
	tuples, values int
	columns        []columnIndex
	// dense says that the columns have supports, rather than cells.
	dense bool
}

type columnIndex struct {
	values []int64
	// cells holds each tuple's position in values, or len(values) for a star.
	cells []int32
	// supports has a row of tuples for each such position.
	supports matrix
	starred  bool
}

func (p *poster) indexTable(t *csp.Table) *tableIndex {
	index := &tableIndex{tuples: t.Len(), columns: make([]columnIndex, t.Arity)}
	for j := range index.columns {
		index.columns[j] = p.indexColumn(t, j)
		index.values += len(index.columns[j].values)
	}
	words := index.values * (index.tuples/64 + 1)
	index.dense = words <= len(t.Cells) || words <= indexBudget && p.tables.words < tableBudget
	for j := 0; index.dense && j < t.Arity; j++ {
		c := &index.columns[j]
		c.supports = newMatrix(len(c.values)+1, index.tuples)
		for i, cell := range c.cells {
			c.supports.row(int(cell)).add(i)
		}
		c.cells = nil
		p.tables.words += len(c.supports.cells)
		p.s.Spend(4*index.tuples + len(c.supports.cells))
	}
	return index
}

func (p *poster) indexColumn(t *csp.Table, j int) columnIndex {
	c := columnIndex{cells: make([]int32, t.Len())}
	position := map[int64]int32{}
	for i := range c.cells {
		p.s.Spend(20)
		value := t.Cells[i*t.Arity+j]
		if _, seen := position[value]; value == csp.Star {
			c.starred = true
		} else if !seen {
			position[value] = 0
			c.values = append(c.values, value)
		}
	}
	slices.Sort(c.values)
	for k, value := range c.values {
		position[value] = int32(k)
	}
	position[csp.Star] = int32(len(c.values))
	for i := range c.cells {
		p.s.Spend(20)
		c.cells[i] = position[t.Cells[i*t.Arity+j]]
	}
	return c
}

// column follows which of a column's values its variable still has.
type column struct {
	*columnIndex
	v Var
	// order holds positions in values, of which the first live are in the domain.
	order []int32
	live  int
	// size is that of the domain when it was last read.
	size int64
}

func newColumn(v Var, index *columnIndex) column {
	return column{columnIndex: index, v: v, order: identity(len(index.values)), live: len(index.values)}
}

// refresh moves the values that the variable has lost just behind the live ones.
func (c *column) refresh(s *Store) (lost []int32) {
	s.Work += int64(3 * c.live)
	live := c.live
	for k := live - 1; k >= 0; k-- {
		if !s.Has(c.v, c.values[c.order[k]]) {
			live--
			c.order[k], c.order[live] = c.order[live], c.order[k]
		}
	}
	lost = c.order[live:c.live]
	s.SetInt(&c.live, live)
	return lost
}

// prune removes the values that no tuple supports, once no star is left.
func (c *column) prune(s *Store, supported func(position int32) bool) bool {
	if s.Size(c.v) > int64(c.live) && !keepValues(s, c.v, c.values) {
		return false
	}
	s.Work += int64(4 * c.live)
	live := c.live
	for k := live - 1; k >= 0; k-- {
		if position := c.order[k]; !supported(position) {
			if !s.Remove(c.v, c.values[position]) {
				return false
			}
			live--
			c.order[k], c.order[live] = c.order[live], position
		}
	}
	s.SetInt(&c.live, live)
	s.SetLong(&c.size, int64(live))
	return true
}

// reducedTable is simple tabular reduction, for tables with so many values that
// bit sets of supports would be nearly empty.
type reducedTable struct {
	columns []column
	tuples  []int32
	live    int
	seen    bitset
}

func newReducedTable(vars []Var, index *tableIndex) *reducedTable {
	t := &reducedTable{tuples: identity(index.tuples), live: index.tuples, seen: newBitset(index.values + 1)}
	for j, v := range vars {
		t.columns = append(t.columns, newColumn(v, &index.columns[j]))
	}
	return t
}

func (p *reducedTable) Filter(s *Store) bool {
	for j := range p.columns {
		if c := &p.columns[j]; c.size != s.Size(c.v) {
			s.SetLong(&c.size, s.Size(c.v))
			if len(c.refresh(s)) > 0 {
				p.reduce(s, c)
			}
		}
	}
	for j := 0; p.live > 0 && j < len(p.columns); j++ {
		c := &p.columns[j]
		if s.Fixed(c.v) {
			continue
		}
		s.Spend(3 * p.live)
		clear(p.seen)
		for _, tuple := range p.tuples[:p.live] {
			p.seen.add(int(c.cells[tuple]))
		}
		if !p.seen.has(len(c.values)) && !c.prune(s, func(position int32) bool { return p.seen.has(int(position)) }) {
			return false
		}
	}
	return p.live > 0
}

// reduce drops the tuples whose value in a column is gone.
func (p *reducedTable) reduce(s *Store, c *column) {
	s.Spend(4 * p.live)
	clear(p.seen)
	p.seen.add(len(c.values))
	for _, position := range c.order[:c.live] {
		p.seen.add(int(position))
	}
	live := p.live
	for k := live - 1; k >= 0; k-- {
		if !p.seen.has(int(c.cells[p.tuples[k]])) {
			live--
			p.tuples[k], p.tuples[live] = p.tuples[live], p.tuples[k]
		}
	}
	s.SetInt(&p.live, live)
}
