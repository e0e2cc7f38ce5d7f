package route

import "github.com/tandem-csp/tandem/internal/search/work"

// cycle is a tour in an array, which can take back its changes.
type cycle struct {
	meter *work.Meter
	order []int32
	// position is the inverse of order.
	position []int32
	journal  []stretch
}

// stretch is some positions in a row, which may wrap around.
type stretch struct{ from, length int32 }

func (c *cycle) load(order []int32) {
	c.order, c.position, c.journal = order, make([]int32, len(order)), nil
	for i, place := range order {
		c.position[place] = int32(i)
	}
}

func (c *cycle) size() int32 { return int32(len(c.order)) }

// wrap takes a position from -size up to twice the size.
func (c *cycle) wrap(position int32) int32 {
	if position < 0 {
		return position + c.size()
	}
	if position >= c.size() {
		return position - c.size()
	}
	return position
}

func (c *cycle) next(place int32) int32 { return c.order[c.wrap(c.position[place]+1)] }

func (c *cycle) previous(place int32) int32 { return c.order[c.wrap(c.position[place]-1)] }

// steps returns the number of legs from one place on to another.
func (c *cycle) steps(from, to int32) int32 { return c.wrap(c.position[to] - c.position[from]) }

func (c *cycle) mirror(s stretch) {
	i, j := s.from, c.wrap(s.from+s.length-1)
	for range s.length / 2 {
		a, b := c.order[i], c.order[j]
		c.order[i], c.position[b] = b, i
		c.order[j], c.position[a] = a, j
		i, j = c.wrap(i+1), c.wrap(j-1)
	}
	c.meter.Add(10 + 3*int64(s.length)/2)
}

func (c *cycle) reverseStretch(s stretch) {
	c.mirror(s)
	c.journal = append(c.journal, s)
}

// reverse turns round the path from first to last or, if that is shorter, the rest.
func (c *cycle) reverse(first, last int32) {
	s := stretch{c.position[first], c.steps(first, last) + 1}
	if 2*s.length > c.size() {
		s = stretch{c.wrap(c.position[last] + 1), c.size() - s.length}
	}
	c.reverseStretch(s)
}

// exchange cuts the tour before three places, given in its order, and swaps two of the
// parts. Any two give the same cycle, so it takes the shortest.
func (c *cycle) exchange(a, b, d int32) {
	for c.steps(d, a) < max(c.steps(a, b), c.steps(b, d)) {
		a, b, d = b, d, a
	}
	from, first, second := c.position[a], c.steps(a, b), c.steps(b, d)
	c.reverseStretch(stretch{from, first + second})
	c.reverseStretch(stretch{from, second})
	c.reverseStretch(stretch{c.wrap(from + second), first})
}

func (c *cycle) undo() {
	for i := len(c.journal) - 1; i >= 0; i-- {
		c.mirror(c.journal[i])
	}
	c.keep()
}

func (c *cycle) keep() { c.journal = c.journal[:0] }
