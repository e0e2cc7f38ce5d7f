package logic

import "math/bits"

// Bits is a natural number in binary, lowest bit first.
type Bits []Lit

// BitsOf returns a constant.
func BitsOf(n uint64) Bits {
	number := make(Bits, bits.Len64(n))
	for i := range number {
		number[i] = Constant(n>>i&1 == 1)
	}
	return number
}

// At returns bit i, which is False beyond the end.
func (n Bits) At(i int) Lit {
	if i < len(n) {
		return n[i]
	}
	return False
}

// Columns is a sum yet to be added up. The literals in column i weigh 2^i.
type Columns [][]Lit

// Put adds factor * n * 2^shift.
func (c *Columns) Put(factor uint64, n Bits, shift int) {
	for ; factor != 0; factor &= factor - 1 {
		for i, l := range n {
			c.push(bits.TrailingZeros64(factor)+shift+i, l)
		}
	}
}

func (c *Columns) push(column int, l Lit) {
	if l == False {
		return
	}
	for len(*c) <= column {
		*c = append(*c, nil)
	}
	(*c)[column] = append((*c)[column], l)
}

// Total adds up the columns, which it consumes. Taking the oldest literals
// first keeps the network of adders shallow.
func (b *Builder) Total(c Columns) Bits {
	var total Bits
	for i := 0; i < len(c); i++ {
		queue := c[i]
		for len(queue) > 1 {
			if len(queue) == 2 {
				queue = append(queue, False)
			}
			x, y, z := queue[0], queue[1], queue[2]
			queue = append(queue[3:], b.Parity(x, y, z))
			c.push(i+1, b.Majority(x, y, z))
		}
		total = append(total, Bits(queue).At(0))
	}
	return total
}

// LessEq returns a literal that equals x <= y.
func (b *Builder) LessEq(x, y Bits) Lit {
	holds := True
	for i := range max(len(x), len(y)) {
		holds = b.Majority(-x.At(i), y.At(i), holds)
	}
	return holds
}

// Same makes x and y equal whenever cond holds.
func (b *Builder) Same(cond Lit, x, y Bits) {
	for i := range max(len(x), len(y)) {
		b.Equate(cond, x.At(i), y.At(i))
	}
}

// Differ makes x and y differ whenever cond holds.
func (b *Builder) Differ(cond Lit, x, y Bits) {
	clause := []Lit{-cond}
	for i := range max(len(x), len(y)) {
		clause = append(clause, b.Parity(x.At(i), y.At(i), False))
	}
	b.Add(clause...)
}
