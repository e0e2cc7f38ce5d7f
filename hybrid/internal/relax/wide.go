package relax

import (
	"math"
	"math/bits"
)

// wide is a signed integer of 128 bits. Its users keep it from overflowing.
type wide struct {
	high int64
	low  uint64
}

func widen(a int64) wide { return wide{a >> 63, uint64(a)} }

func product(a, b int64) wide {
	high, low := bits.Mul64(uint64(a), uint64(b))
	// Read as unsigned, a negative factor is 2^64 too large.
	return wide{int64(high) - (a>>63)&b - (b>>63)&a, low}
}

func (w wide) plus(v wide) wide {
	low, carry := bits.Add64(w.low, v.low, 0)
	return wide{w.high + v.high + int64(carry), low}
}

func (w wide) minus(v wide) wide {
	low, borrow := bits.Sub64(w.low, v.low, 0)
	return wide{w.high - v.high - int64(borrow), low}
}

func (w wide) negative() bool { return w.high < 0 }

func (w wide) less(v wide) bool { return w.high < v.high || w.high == v.high && w.low < v.low }

// clamped returns the nearest number within ±math.MaxInt64.
func (w wide) clamped() int64 {
	switch {
	case w.high == int64(w.low)>>63:
		return max(int64(w.low), -math.MaxInt64)
	case w.negative():
		return -math.MaxInt64
	}
	return math.MaxInt64
}

// divide takes a number that is not negative, and a positive divisor that leaves a
// quotient below 2^63.
func (w wide) divide(divisor int64) (quotient, remainder int64) {
	q, r := bits.Div64(uint64(w.high), w.low, uint64(divisor))
	return int64(q), int64(r)
}

// floorDivide divides by a positive number. The remainder is not negative.
func floorDivide(a, divisor int64) (quotient, remainder int64) {
	quotient, remainder = a/divisor, a%divisor
	if remainder < 0 {
		return quotient - 1, remainder + divisor
	}
	return quotient, remainder
}

func abs(a int64) int64 { return max(a, -a) }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}

// largest bounds the magnitude of every coefficient, constant and row norm.
const largest = 1 << 62

// checked does arithmetic below largest, and remembers if a result was not.
type checked struct{ overflow bool }

// mulAdd returns a·b + c.
func (k *checked) mulAdd(a, b, c int64) int64 {
	result := product(a, b).plus(widen(c)).clamped()
	if abs(result) >= largest {
		k.overflow = true
		return 0
	}
	return result
}
