package prop

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// smallTable is a table whose tuples, and each of whose domains, fit in a word, as
// most that come from expressions do. Working out the valid tuples afresh is then
// quicker than keeping them, and a constraint needs no memory but for its variables.
type smallTable struct {
	vars    []Var
	columns []smallColumn
}

// smallColumn holds the tuples of each value, counted from base.
type smallColumn struct {
	base   int64
	tuples []uint64
}

func (p *poster) smallTable(c *flat.Table) {
	columns := cached(&p.tables.smallColumns, p.tableKey(c), func() []smallColumn { return p.smallColumns(c) })
	p.add(&smallTable{c.Vars, columns}, store.Cheap|store.Idempotent, store.AnyChange, c.Vars)
}

func (p *poster) smallColumns(c *flat.Table) []smallColumn {
	columns := make([]smallColumn, len(c.Vars))
	for j, v := range c.Vars {
		column := smallColumn{p.s.Min(v), make([]uint64, p.s.Span(v))}
		for i := range c.Tuples.Len() {
			cell := c.Tuples.Tuple(i)[j]
			for k := range column.tuples {
				if cell == csp.Star || cell == column.base+int64(k) {
					column.tuples[k] |= 1 << i
				}
			}
		}
		columns[j] = column
		p.s.Charge(100 + c.Tuples.Len()*len(column.tuples))
	}
	return columns
}

func (*smallTable) Name() string { return "small-table" }

func (p *smallTable) Filter(s *Store) bool {
	valid, values := ^uint64(0), 0
	for j, v := range p.vars {
		c := &p.columns[j]
		var tuples uint64
		for left := s.Chunk(v, c.base); left != 0; left &= left - 1 {
			tuples |= c.tuples[bits.TrailingZeros64(left)]
			values++
		}
		valid &= tuples
	}
	s.Meter.Add(int64(4*len(p.vars) + 3*values))
	if valid == 0 {
		return false
	}
	open := 0
	for j, v := range p.vars {
		if s.Fixed(v) {
			continue
		}
		c := &p.columns[j]
		var unsupported uint64
		for left := s.Chunk(v, c.base); left != 0; left &= left - 1 {
			if c.tuples[bits.TrailingZeros64(left)]&valid == 0 {
				unsupported |= left & -left
			}
		}
		// A valid tuple leaves each variable a value.
		s.KeepChunk(v, c.base, ^unsupported)
		if !s.Fixed(v) {
			open++
		}
	}
	return open > 1 || s.Entail()
}
