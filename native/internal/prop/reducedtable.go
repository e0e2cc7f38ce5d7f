package prop

// reducedTable is simple tabular reduction (Ullmann, 2007), for tables with so many
// values that bit sets of supports would be nearly empty.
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

func (*reducedTable) Name() string { return "reduced-table" }

func (p *reducedTable) Filter(s *Store) bool {
	for j := range p.columns {
		if c := &p.columns[j]; c.size != s.Size(c.v) {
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
		s.Charge(3 * p.live)
		clear(p.seen)
		for _, tuple := range p.tuples[:p.live] {
			p.seen.add(int(c.cells[tuple]))
		}
		if !p.seen.has(len(c.values)) && !c.keepMarked(s, p.seen) {
			return false
		}
	}
	return p.live > 0
}

// reduce drops the tuples whose value in a column is gone.
func (p *reducedTable) reduce(s *Store, c *column) {
	s.Charge(4 * p.live)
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
