package global

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// Cell is a value in a column.
type Cell struct {
	Column int
	Value  int64
}

// Tuples indexes a table without stars. Constraints share it.
type Tuples struct {
	// Cells lists the distinct cells, whose positions the other fields hold.
	Cells []Cell
	arity int
	// rests holds, for each cell, the other cells of each tuple that has it.
	rests [][]int32
}

// NewTuples indexes a table.
func NewTuples(s Registry, table *csp.Table) *Tuples {
	s.Allocate(6 * len(table.Cells) * table.Arity)
	t := &Tuples{arity: table.Arity}
	known, row := map[Cell]int32{}, make([]int32, table.Arity)
	for k := range table.Len() {
		for column, value := range table.Tuple(k) {
			cell := Cell{column, value}
			id, seen := known[cell]
			if !seen {
				id = int32(len(t.Cells))
				known[cell], t.Cells, t.rests = id, append(t.Cells, cell), append(t.rests, nil)
			}
			row[column] = id
		}
		for column, id := range row {
			t.rests[id] = append(append(t.rests[id], row[:column]...), row[column+1:]...)
		}
		s.Charge(80 * table.Arity)
	}
	return t
}

// supports removes the values that are in no possible tuple. It remembers the
// last support of each (Lecoutre and Hemery, "A study of residual supports in arc
// consistency", 2007), and needs no literal for a tuple.
type supports struct {
	*Tuples
	id       lcg.ID
	lits     []lcg.Lit // by cell
	residues []int32
	cited    []bool
}

// Table requires a tuple. lits holds the equality literal of each of t.Cells,
// and the views, one for each column, have no other values.
func Table(s Registry, t *Tuples, views []lcg.View, lits []lcg.Lit) {
	p := &supports{Tuples: t, lits: lits, residues: make([]int32, len(lits)), cited: make([]bool, len(lits))}
	p.id = s.Add(p, lcg.Moderate)
	s.OnDomain(p.id, views...)
}

func (*supports) Name() string { return "table" }

func (p *supports) possible(s *lcg.Store, rest []int32) bool {
	for _, cell := range rest {
		if s.IsFalse(p.lits[cell]) {
			return false
		}
	}
	return true
}

func (p *supports) Propagate(s *lcg.Store) bool {
	width, work := p.arity-1, 4*len(p.lits)
	for cell, l := range p.lits {
		if s.IsFalse(l) {
			continue
		}
		rests := p.rests[cell]
		if len(rests) > 0 && p.possible(s, rests[p.residues[cell]:][:width]) {
			continue
		}
		at := 0
		for at < len(rests) && !p.possible(s, rests[at:at+width]) {
			at += width
		}
		work += 20 + 3*at/width
		if at < len(rests) {
			p.residues[cell] = int32(at)
		} else if !s.Assign(l.Not(), p.id.Lazy(int32(cell))) {
			return false
		}
	}
	s.Charge(work)
	return true
}

// Explain cites one removed value of each tuple that has the cell: one already
// cited if it can, and otherwise the one removed first.
func (p *supports) Explain(s *lcg.Store, cell int32, _ int64, _ lcg.Moment) {
	clear(p.cited)
	width := p.arity - 1
	for rests := p.rests[cell]; len(rests) > 0; rests = rests[width:] {
		first, since := int32(-1), lcg.Moment(1<<31-1)
		for _, other := range rests[:width] {
			if p.cited[other] {
				first = -1
				break
			}
			if l := p.lits[other]; s.IsFalse(l) && s.Since(l) < since {
				first, since = other, s.Since(l)
			}
		}
		if first >= 0 {
			p.cited[first] = true
			s.Because(p.lits[first].Not())
		}
	}
}
