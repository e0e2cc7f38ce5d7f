package logic

import "math/bits"

// Sort orders numbers of one width by their bits from keyStart up, with
// Batcher's merge exchange. The bits below keyStart travel along.
func (b *Builder) Sort(numbers []Bits, keyStart int, exchanged func()) {
	n := len(numbers)
	top := 1 << bits.Len(uint(max(n-1, 0))) >> 1
	for p := top; p > 0; p >>= 1 {
		for q, r, d := top, 0, p; d > 0; q, r, d = q>>1, p, q-p {
			for i := range n - d {
				if i&p == r {
					numbers[i], numbers[i+d] = b.exchange(numbers[i], numbers[i+d], keyStart)
					exchanged()
				}
			}
		}
	}
}

// SortClauses estimates the size of sorting n numbers.
func SortClauses(n, width int) float64 {
	const clausesPerBit = 14
	depth := float64(bits.Len(uint(n)))
	return float64(n) * depth * depth / 4 * float64(width) * clausesPerBit
}

func (b *Builder) exchange(x, y Bits, keyStart int) (low, high Bits) {
	ordered := b.LessEq(x[keyStart:], y[keyStart:])
	low, high = make(Bits, len(x)), make(Bits, len(x))
	for i := range x {
		low[i], high[i] = b.choose(ordered, x[i], y[i]), b.choose(ordered, y[i], x[i])
	}
	return low, high
}

func (b *Builder) choose(test, then, otherwise Lit) Lit {
	if then == otherwise {
		return then
	}
	out := b.New()
	b.Equate(test, out, then)
	b.Equate(-test, out, otherwise)
	return out
}
