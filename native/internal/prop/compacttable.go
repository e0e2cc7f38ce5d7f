package prop

// compactTable is Compact-Table (Demeulenaere et al., CP 2016): the valid tuples
// are a bit set whose empty words are skipped.
type compactTable struct {
	columns []column
	valid   bitset
	// nonzero lists words of valid, of which the first live are not empty.
	nonzero []int32
	live    int
	mask    bitset
	// residues holds, by column and position, the word of the last support.
	residues [][]int32
	started  int
}

func newCompactTable(vars []Var, index *tableIndex) *compactTable {
	t := &compactTable{valid: newBitset(index.tuples), mask: newBitset(index.tuples)}
	for w := range t.valid {
		t.valid[w] = ^uint64(0) >> max(0, 64*(w+1)-index.tuples)
	}
	t.nonzero, t.live = identity(len(t.valid)), len(t.valid)
	t.columns = make([]column, len(vars))
	t.residues = make([][]int32, len(vars))
	for j, v := range vars {
		t.columns[j] = newColumn(v, &index.columns[j])
		t.residues[j] = make([]int32, len(index.columns[j].values)+1)
	}
	return t
}

func (*compactTable) Name() string { return "compact-table" }

func (p *compactTable) Filter(s *Store) bool {
	changes, last, open := 0, -1, 0
	for j := range p.columns {
		if c := &p.columns[j]; c.size != s.Size(c.v) {
			if lost := c.refresh(s); len(lost) > 0 && p.update(s, c, lost) {
				changes, last = changes+1, j
			}
		}
	}
	switch {
	case p.live == 0:
		return false
	case p.started == 0:
		s.SetInt(&p.started, 1)
		changes = 2
	case changes == 0:
		return true
	}
	for j := range p.columns {
		// The values of the only column that cost tuples have kept their own.
		if c := &p.columns[j]; c.size > 1 && (changes > 1 || j != last) && !p.filterColumn(s, j) {
			return false
		} else if c.size > 1 {
			open++
		}
	}
	return open > 1 || s.Entail()
}

// update drops the tuples of the lost values, by way of the live ones if they
// are fewer, and reports whether there were any.
func (p *compactTable) update(s *Store, c *column, lost []int32) (changed bool) {
	words, positions, flip := p.nonzero[:p.live], lost, ^uint64(0)
	if c.live <= len(lost) {
		positions, flip = c.order[:c.live], 0
	}
	s.Meter.Add(int64(10 + (len(positions)+4)*len(words)))
	mask := p.mask
	if len(positions) == 1 && (flip != 0 || !c.starred) {
		mask = c.supports.row(int(positions[0]))
	} else {
		stars := c.supports.row(len(c.values))
		for _, w := range words {
			mask[w] = stars[w] &^ flip
		}
		for _, position := range positions {
			row := c.supports.row(int(position))
			for _, w := range words {
				mask[w] |= row[w]
			}
		}
	}
	live := len(words)
	for k := live - 1; k >= 0; k-- {
		w := words[k]
		if word := p.valid[w] & (mask[w] ^ flip); word != p.valid[w] {
			changed = true
			s.SetWord(&p.valid[w], word)
			if word == 0 {
				live--
				words[k], words[live] = words[live], w
			}
		}
	}
	s.SetInt(&p.live, live)
	return changed
}

func (p *compactTable) filterColumn(s *Store, j int) bool {
	c, residues := &p.columns[j], p.residues[j]
	if stars := len(c.values); c.starred && p.findSupport(s, c.supports.row(stars), &residues[stars]) {
		return true
	}
	order, cells, words, live := c.order, c.supports.cells, c.supports.words, c.live
	for k := live - 1; k >= 0; k-- {
		position := int(order[k])
		if w := int(residues[position]); cells[position*words+w]&p.valid[w] != 0 {
			continue
		}
		if words == 1 || !p.findSupport(s, c.supports.row(position), &residues[position]) {
			live--
			order[k], order[live] = order[live], order[k]
		}
	}
	return c.shrink(s, live)
}

func (p *compactTable) findSupport(s *Store, row bitset, residue *int32) bool {
	s.Meter.Add(int64(8 + p.live))
	for _, w := range p.nonzero[:p.live] {
		if row[w]&p.valid[w] != 0 {
			*residue = w
			return true
		}
	}
	return false
}
