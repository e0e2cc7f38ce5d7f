package relax

import "math"

// maxCutCoeff bounds the coefficients of a rounded cut, for the simplex solver's sake.
const maxCutCoeff = 1 << 16

// shifted is an inequality parts <= limit over integers that are not negative,
// which is the form that rounding needs.
type shifted struct {
	parts []part
	limit int64
}

// part is a multiple of the distance of a column, or of a row's sum, from one of
// its bounds.
type part struct {
	coeff int64
	// slack is the row, or nil for a column.
	slack  *row
	column int32
	// fromMax says that the distance is from the upper bound.
	fromMax bool
	// value is the distance at the point. span is its greatest value, or 0 if unknown.
	value float64
	span  int64
}

// distanceOfColumn returns the part for a column's nearer bound, and that bound.
func (c *cutter) distanceOfColumn(j int32) (p part, bound int64) {
	lo, hi := c.columns[j].min, c.columns[j].max
	above, below := c.point[j]-float64(lo), float64(hi)-c.point[j]
	if below < above {
		return part{coeff: -1, column: j, fromMax: true, value: below, span: hi - lo}, hi
	}
	return part{coeff: 1, column: j, value: above, span: hi - lo}, lo
}

// distanceOfRow is the same for a row. In both, the sum or column equals bound +
// coeff·distance.
func (c *cutter) distanceOfRow(r *row) (p part, bound int64) {
	sum := r.activity(c.point)
	c.solver.Charge(10 + len(r.columns))
	above, below := sum-float64(r.min), float64(r.max)-sum
	if r.min == -open || r.max != open && below < above {
		return part{coeff: -1, slack: r, fromMax: true, value: below}, r.max
	}
	return part{coeff: 1, slack: r, value: above}, r.min
}

// aggregate adds up rows, each as an equation with its slack. It returns false on
// an overflow.
func (c *cutter) aggregate(rows []weightedRow) (shifted, bool) {
	var s shifted
	for _, w := range rows {
		slack, bound := c.distanceOfRow(w.row)
		c.addRow(w.weight, w.row)
		c.add(-w.weight, constant(bound))
		if w.min != w.max {
			slack.coeff *= -w.weight
			s.parts = append(s.parts, slack)
		}
	}
	sum, offset := c.take()
	if sum == nil {
		return s, false
	}
	var safe checked
	s.limit = -offset
	for k, j := range sum.columns {
		p, bound := c.distanceOfColumn(j)
		p.coeff *= sum.coeffs[k]
		s.parts = append(s.parts, p)
		s.limit = safe.mulAdd(-sum.coeffs[k], bound, s.limit)
	}
	c.solver.Charge(8*c.work + 30*len(sum.columns))
	c.work = 0
	return s, !safe.overflow
}

// divide shrinks the numbers. Rounding a coefficient down is always valid. Rounding
// it up is valid if the limit rises by the most that this can add. Each part goes
// the way that loses less at the point. It returns false on an overflow.
func (s *shifted) divide(divisor int64) bool {
	var safe checked
	kept := s.parts[:0]
	for _, p := range s.parts {
		quotient, remainder := floorDivide(p.coeff, divisor)
		rise := divisor - remainder
		// A part at its bound is still worth a trifle, so that noise rounds to zero.
		const trifle = 1e-4
		if p.span > 0 && float64(rise)*(float64(p.span)-p.value) < float64(remainder)*(p.value+trifle) {
			quotient++
			s.limit = safe.mulAdd(rise, p.span, s.limit)
		}
		if quotient != 0 {
			p.coeff = quotient
			kept = append(kept, p)
		}
	}
	s.parts = kept
	s.limit, _ = floorDivide(s.limit, divisor)
	return !safe.overflow
}

// rounded returns the mixed-integer rounding of a coefficient (Nemhauser and Wolsey
// 1990), times divisor - rest to keep it whole. rest is the limit's remainder.
func rounded(coeff, divisor, rest int64) int64 {
	quotient, remainder := floorDivide(coeff, divisor)
	return (divisor-rest)*quotient + max(remainder-rest, 0)
}

// efficacy estimates the distance between the point and the cut for a divisor.
func (s *shifted) efficacy(divisor int64) float64 {
	_, rest := floorDivide(s.limit, divisor)
	violation, squares := -float64(rounded(s.limit, divisor, rest)), 1.0
	for _, p := range s.parts {
		coeff := float64(rounded(p.coeff, divisor, rest))
		violation += coeff * p.value
		squares += coeff * coeff
	}
	return violation / math.Sqrt(squares)
}

// round replaces the inequality by its rounding with a divisor.
func (s *shifted) round(divisor int64) {
	_, rest := floorDivide(s.limit, divisor)
	for k := range s.parts {
		s.parts[k].coeff = rounded(s.parts[k].coeff, divisor, rest)
	}
	s.limit = rounded(s.limit, divisor, rest)
}

// restore states the inequality over the columns again. It may return nil.
func (c *cutter) restore(s shifted) *row {
	for _, p := range s.parts {
		coeff := p.coeff
		if coeff == 0 {
			continue
		}
		var bound, upper int64
		if p.fromMax {
			coeff = -coeff
		}
		if p.slack != nil {
			bound, upper = p.slack.min, p.slack.max
			c.addRow(coeff, p.slack)
		} else {
			bound, upper = c.columns[p.column].min, c.columns[p.column].max
			c.addColumn(coeff, p.column)
		}
		if p.fromMax {
			bound = upper
		}
		c.add(-coeff, constant(bound))
	}
	return c.between(-open, s.limit)
}

// proposeShifted proposes the inequality with coefficients of moderate size, unless
// it is too dense.
func (c *cutter) proposeShifted(s shifted) {
	r := c.restore(s)
	if r == nil {
		return
	}
	var greatest int64
	for _, coeff := range r.coeffs {
		greatest = max(greatest, abs(coeff))
	}
	if greatest > maxCutCoeff {
		// The row is an equation only with its slack, which rounds to nothing.
		s, ok := c.aggregate([]weightedRow{{r, 1}})
		if !ok || !s.divide(greatest/maxCutCoeff+1) {
			return
		}
		r = c.restore(s)
	}
	const anyLength, columnsPerEntry = 200, 4
	if r != nil && len(r.columns) <= anyLength+len(c.live)/columnsPerEntry {
		c.propose(r)
	}
}
