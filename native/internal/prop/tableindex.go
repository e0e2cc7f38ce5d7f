package prop

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// largestShare is the part of the words for all tables that one may take.
const largestShare = 8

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
	p.reserve(4 * len(t.Cells))
	index := &tableIndex{tuples: t.Len(), columns: make([]columnIndex, t.Arity)}
	for j := range index.columns {
		index.columns[j] = p.indexColumn(t, j)
		index.values += len(index.columns[j].values)
	}
	words := index.values * (index.tuples/64 + 1)
	budget := p.limit(params.NativeTableWords)
	affordable := words <= len(t.Cells) || words <= budget/largestShare && p.tables.words < budget
	index.dense = budget > 0 && affordable && p.fits(8*words)
	for j := 0; index.dense && j < t.Arity; j++ {
		c := &index.columns[j]
		c.supports = newMatrix(len(c.values)+1, index.tuples)
		for i, cell := range c.cells {
			c.supports.row(int(cell)).add(i)
		}
		c.cells = nil
		p.tables.words += len(c.supports.cells)
		p.s.Charge(4*index.tuples + len(c.supports.cells))
	}
	return index
}

func (p *poster) indexColumn(t *csp.Table, j int) columnIndex {
	c := columnIndex{cells: make([]int32, t.Len())}
	position := map[int64]int32{}
	for i := range c.cells {
		p.s.Charge(20)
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
		p.s.Charge(20)
		c.cells[i] = position[t.Cells[i*t.Arity+j]]
	}
	return c
}
