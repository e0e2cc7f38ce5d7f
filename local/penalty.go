package local

import (
	"sort"

	"github.com/tandem-csp/tandem/csp"
)

// greatestPenalty keeps weighted sums of penalties far from overflow.
const greatestPenalty = 1 << 20

// shortfall says how far a Boolean expression is from having the wanted value.
func shortfall(e csp.Expr, want bool, values []int64) int64 {
	if call, ok := e.(*csp.Call); ok {
		args := call.Args
		switch op := call.Op; {
		case op == csp.Not:
			return shortfall(args[0], !want, values)
		case op == csp.Imp && want:
			return min(shortfall(args[0], false, values), shortfall(args[1], true, values))
		case op == csp.And || op == csp.Or:
			total := shortfall(args[0], want, values)
			for _, arg := range args[1:] {
				if s := shortfall(arg, want, values); (op == csp.And) == want {
					total = min(total+s, greatestPenalty)
				} else {
					total = min(total, s)
				}
			}
			return total
		case op >= csp.Lt && op <= csp.Eq && len(args) == 2 && want:
			x, xDefined := csp.Eval(args[0], values)
			y, yDefined := csp.Eval(args[1], values)
			if xDefined && yDefined {
				return distance(x, op, y)
			}
		}
	}
	if value, _ := csp.Eval(e, values); (value == 1) == want {
		return 0
	}
	return 1
}

// distance says how far x is from x op y.
func distance(x int64, op csp.Op, y int64) int64 {
	var d int64
	switch op {
	case csp.Lt:
		d = x - y + 1
	case csp.Le:
		d = x - y
	case csp.Ge:
		d = y - x
	case csp.Gt:
		d = y - x + 1
	case csp.Eq:
		d = max(x-y, y-x)
	case csp.Ne:
		if x == y {
			d = 1
		}
	}
	return min(max(d, 0), greatestPenalty)
}

// nearest returns the value of a domain that is closest to x, or near that.
func nearest(d csp.Domain, x int64) int64 {
	x = min(max(x, d.Min()), d.Max())
	if len(d) == 1 {
		return x
	}
	return max(x, d[sort.Search(len(d), func(i int) bool { return d[i].Max >= x })].Min)
}
