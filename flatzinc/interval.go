package flatzinc

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
)

// infinity stands for every number that is too large for a model.
const infinity = csp.MaxValue

// interval holds the values that an expression may take. Where it reaches -infinity
// or infinity, it has no bound.
type interval struct{ lo, hi int64 }

var everything = interval{-infinity, infinity}

func clamp(n int64) int64 { return max(-infinity, min(n, infinity)) }

// times saturates at ±infinity.
func times(x, y int64) int64 {
	high, low := bits.Mul64(uint64(max(x, -x)), uint64(max(y, -y)))
	if high != 0 || low > infinity {
		low = infinity
	}
	if (x < 0) != (y < 0) {
		return -int64(low)
	}
	return int64(low)
}

func hullOf(d csp.Domain) interval { return interval{d.Min(), d.Max()} }

func (a interval) bounded() bool { return a.lo > -infinity && a.hi < infinity }

func (a interval) within(b interval) bool { return b.lo <= a.lo && a.hi <= b.hi }

func (a interval) hasZero() bool { return a.lo <= 0 && a.hi >= 0 }

func (a interval) magnitude() int64 { return max(-a.lo, a.hi) }

func (a interval) negated() interval { return interval{-a.hi, -a.lo} }

func (a interval) join(b interval) interval { return interval{min(a.lo, b.lo), max(a.hi, b.hi)} }

func (a interval) plus(b interval) interval {
	sum := interval{clamp(a.lo + b.lo), clamp(a.hi + b.hi)}
	if min(a.lo, b.lo) == -infinity {
		sum.lo = -infinity
	}
	if max(a.hi, b.hi) == infinity {
		sum.hi = infinity
	}
	return sum
}

func (a interval) times(b interval) interval {
	p, q, r, s := times(a.lo, b.lo), times(a.lo, b.hi), times(a.hi, b.lo), times(a.hi, b.hi)
	return interval{min(p, q, r, s), max(p, q, r, s)}
}

// over truncates the quotients by a divisor that is not 0.
func (a interval) over(divisor int64) interval {
	if divisor < 0 {
		return a.negated().over(-divisor)
	}
	if a.lo > -infinity {
		a.lo /= divisor
	}
	if a.hi < infinity {
		a.hi /= divisor
	}
	return a
}

// spanOf bounds an expression that the reader built. Variables lie in their domains
// or, if ranges is not nil, in the interval at their Index.
func spanOf(e csp.Expr, ranges []interval) interval {
	switch e := e.(type) {
	case csp.Int:
		return interval{int64(e), int64(e)}
	case *csp.Var:
		if ranges != nil {
			return ranges[e.Index]
		}
		return hullOf(e.Domain)
	}
	call := e.(*csp.Call)
	switch {
	case call.Op.IsBoolean():
		return interval{0, 1}
	case call.Op == csp.If:
		return spanOf(call.Args[1], ranges).join(spanOf(call.Args[2], ranges))
	}
	x := spanOf(call.Args[0], ranges)
	if call.Op == csp.Abs {
		return interval{max(0, x.lo, -x.hi), x.magnitude()}
	}
	for _, arg := range call.Args[1:] {
		x = combine(call.Op, x, spanOf(arg, ranges))
	}
	if call.Op == csp.Mul && call.Args[0] == call.Args[1] {
		x.lo = max(x.lo, 0)
	}
	return x
}

func combine(op csp.Op, x, y interval) interval {
	switch op {
	case csp.Add:
		return x.plus(y)
	case csp.Mul:
		return x.times(y)
	case csp.Min:
		return interval{min(x.lo, y.lo), min(x.hi, y.hi)}
	case csp.Max:
		return interval{max(x.lo, y.lo), max(x.hi, y.hi)}
	case csp.Div:
		if y.hasZero() {
			return x.join(x.negated())
		}
		return x.over(y.lo).join(x.over(y.hi))
	case csp.Mod:
		largest := y.magnitude()
		if y.bounded() {
			largest = max(largest-1, 0)
		}
		return interval{max(min(x.lo, 0), -largest), min(max(x.hi, 0), largest)}
	case csp.Pow:
		power := int64(1)
		for exponent := y.hi; exponent > 0 && x.magnitude() > 1 && power < infinity; exponent-- {
			power = times(power, x.magnitude())
		}
		return interval{-power, power}
	}
	return everything
}
