package prop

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

// narrow reports whether the domain fits one chunk.
func (c *column) narrow(s *Store) bool { return s.Span(c.v) <= 64 }

// refresh moves the values that the variable has lost just behind the live ones.
func (c *column) refresh(s *Store) (lost []int32) {
	s.Meter.Add(int64(10 + 3*c.live))
	order, values, live := c.order, c.values, c.live
	if c.narrow(s) {
		from := s.Min(c.v)
		chunk := s.Chunk(c.v, from)
		// No branch depends on the domain, as it could not be predicted.
		live = 0
		for k, position := range order[:c.live] {
			order[k], order[live] = order[live], position
			live += int(chunk >> uint64(values[position]-from) & 1)
		}
	} else {
		for k := live - 1; k >= 0; k-- {
			if !s.Has(c.v, values[order[k]]) {
				live--
				order[k], order[live] = order[live], order[k]
			}
		}
	}
	lost = order[live:c.live]
	s.SetInt(&c.live, live)
	s.SetLong(&c.size, s.Size(c.v))
	return lost
}

// shrink narrows the variable to the first live values of order.
func (c *column) shrink(s *Store, live int) bool {
	s.Meter.Add(int64(10 + 4*c.live))
	if live == c.live && s.Size(c.v) == int64(live) {
		return true
	} else if s.Size(c.v) > int64(c.live) && !keepValues(s, c.v, c.values) {
		return false
	}
	from, narrow := s.Min(c.v), c.narrow(s)
	var drop uint64
	for _, position := range c.order[live:c.live] {
		if narrow {
			drop |= 1 << uint64(c.values[position]-from)
		} else if !s.Remove(c.v, c.values[position]) {
			return false
		}
	}
	s.SetInt(&c.live, live)
	s.SetLong(&c.size, int64(live))
	return s.KeepChunk(c.v, from, ^drop)
}

// keepMarked narrows the variable to the values at the marked positions.
func (c *column) keepMarked(s *Store, marks bitset) bool {
	live := c.live
	for k := live - 1; k >= 0; k-- {
		if position := c.order[k]; !marks.has(int(position)) {
			live--
			c.order[k], c.order[live] = c.order[live], position
		}
	}
	return c.shrink(s, live)
}
