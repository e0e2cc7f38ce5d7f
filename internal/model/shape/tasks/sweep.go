package tasks

import "github.com/tandem-csp/tandem/csp"

// place gives times a motion, and values at their offsets from a start.
func (v *evaluator) place(times []*csp.Var, offsets []int64, start int64, how motion) {
	for i, x := range times {
		v.values[x.Index], v.motions[x.Index] = start+offsets[i], how
	}
}

// sweep moves some times through a span of starts. In each piece it calls evaluate, and then
// found with the piece's extent. It reports whether that took at most so many pieces.
func (v *evaluator) sweep(times []*csp.Var, offsets []int64, span csp.Interval, pieces int, evaluate func(), found func(csp.Interval)) bool {
	start := span.Min
	for ; start <= span.Max && pieces > 0; start, pieces = start+v.reach+1, pieces-1 {
		v.meter.Charge(3 * workPerTerm)
		v.place(times, offsets, start, swept)
		v.reach = span.Max - start
		evaluate()
		found(csp.Interval{Min: start, Max: start + v.reach})
	}
	v.place(times, offsets, span.Min, still)
	return start > span.Max
}

// extended returns a domain with an interval that lies above it.
func extended(d csp.Domain, piece csp.Interval) csp.Domain {
	if last := len(d) - 1; last >= 0 && d[last].Max+1 == piece.Min {
		d[last].Max = piece.Max
		return d
	}
	return append(d, piece)
}

// where returns the values of a variable in a span at which an expression holds.
func (v *evaluator) where(e csp.Expr, x *csp.Var, span csp.Interval, pieces int) (set csp.Domain, ok bool) {
	var holds bool
	ok = v.sweep([]*csp.Var{x}, []int64{0}, span, pieces, func() { holds = v.holds(e) }, func(piece csp.Interval) {
		if holds {
			set = extended(set, piece)
		}
	})
	return set, ok
}
