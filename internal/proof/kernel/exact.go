package kernel

import "math/bits"

// Limit bounds the magnitude of every value of a term and every number of a step. So the
// sum or difference of any two fits in 64 bits.
const Limit = 1<<62 - 1

// Fault says why a term cannot be built.
type Fault string

func (f Fault) Error() string { return string(f) }

const overflow = Fault("a term could exceed 2^62 in magnitude")

// Guard runs f, and returns the [Fault] that it panics with, or else its error.
func Guard(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Fault:
			err = cause
		default:
			panic(cause)
		}
	}()
	return f()
}

func abs(v int64) int64 { return max(v, -v) }

// floorDiv rounds down, for a positive divisor.
func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// plus and times are exact, or panic.
func plus(a, b int64) int64 {
	if abs(a+b) > Limit {
		panic(overflow)
	}
	return a + b
}

func times(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(abs(a)), uint64(abs(b))); high != 0 || low > Limit {
		panic(overflow)
	}
	return a * b
}
