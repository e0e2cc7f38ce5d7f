package relax

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// column is an integer of the relaxation: a view, a literal or an auxiliary. An
// auxiliary is unknown to the solver and keeps its bounds. The rows promise only
// that each solution has some integer value for it.
type column struct {
	kind columnKind
	view lcg.View
	lit  lcg.Lit
	// meaning is what the literal states. Of a view, it only names the variable.
	meaning flat.Lit
	// min and max hold at the root.
	min, max int64
	// replaced says that the rows spell it out, which pinned forbids.
	replaced, pinned bool
}

type columnKind uint8

const (
	viewColumn columnKind = iota
	literalColumn
	auxiliaryColumn
)

// bounds returns those that the column has now.
func (c *column) bounds(s *lcg.Solver) (lo, hi int64) {
	switch {
	case c.kind == viewColumn:
		return s.Min(c.view), s.Max(c.view)
	case c.kind == auxiliaryColumn:
		return c.min, c.max
	case s.IsTrue(c.lit):
		return 1, 1
	case s.IsFalse(c.lit):
		return 0, 0
	}
	return 0, 1
}

// atMost states a bound that the root leaves open.
func (c *column) atMost(value int64) lcg.Atom {
	if c.kind == viewColumn {
		return c.view.AtMost(value)
	}
	return c.lit.Not().Atom()
}

// valueIn returns the value in a solution of the flat model. It is not for auxiliaries.
func (c *column) valueIn(solution []int64) int64 {
	switch {
	case c.kind == viewColumn:
		return solution[c.meaning.Var]
	case c.meaning.Holds(solution):
		return 1
	}
	return 0
}

// open stands for the missing bound of a row.
const open = math.MaxInt64

// row keeps a sum of distinct columns between min and max.
type row struct {
	columns  []int32
	coeffs   []int64
	min, max int64
	// norm is the sum of the coefficients' magnitudes, and length their Euclidean norm.
	norm, length float64
	cut          bool
	// active says that the row is in the linear program.
	active bool
	// usedAt is the last solve in which it had a multiplier, or was added.
	usedAt int64
}

func (r *row) activity(point []float64) (sum float64) {
	for k, j := range r.columns {
		sum += float64(r.coeffs[k]) * point[j]
	}
	return sum
}

// violation returns by how much a point misses the row. It is negative if the row
// has room to spare.
func (r *row) violation(point []float64) float64 {
	sum := r.activity(point)
	return max(float64(r.min)-sum, sum-float64(r.max))
}

// affine is coeff·column + constant, which is how variables and literals appear.
type affine struct {
	column          int32
	coeff, constant int64
}

func constant(value int64) affine { return affine{constant: value} }

// not returns 1 minus the expression.
func (a affine) not() affine { return affine{a.column, -a.coeff, 1 - a.constant} }

func (a affine) at(point []float64) float64 {
	if a.coeff == 0 {
		return float64(a.constant)
	}
	return float64(a.coeff)*point[a.column] + float64(a.constant)
}

// matrix holds the columns, and adds up one row over them at a time. A row whose
// numbers grow too large is dropped, which only weakens the relaxation.
type matrix struct {
	columns []column

	checked
	coeffs   []int64 // by column
	touched  []int32
	constant int64
	// work counts the terms that have been added.
	work int
}

func (m *matrix) newColumn(c column) affine {
	m.columns, m.coeffs = append(m.columns, c), append(m.coeffs, 0)
	return affine{column: int32(len(m.columns) - 1), coeff: 1}
}

// add puts a multiple of an expression into the sum.
func (m *matrix) add(factor int64, a affine) {
	m.constant = m.mulAdd(factor, a.constant, m.constant)
	if a.coeff != 0 {
		m.addColumn(m.mulAdd(factor, a.coeff, 0), a.column)
	}
}

func (m *matrix) addAll(factor int64, list []affine) {
	for _, a := range list {
		m.add(factor, a)
	}
}

func (m *matrix) addColumn(coeff int64, j int32) {
	m.work++
	if c := &m.columns[j]; c.min == c.max {
		m.constant = m.mulAdd(coeff, c.min, m.constant)
		return
	}
	if m.coeffs[j] == 0 {
		m.touched = append(m.touched, j)
	}
	m.coeffs[j] = m.mulAdd(1, coeff, m.coeffs[j])
}

func (m *matrix) addRow(factor int64, r *row) {
	for k, j := range r.columns {
		m.addColumn(m.mulAdd(factor, r.coeffs[k], 0), j)
	}
}

// take empties the sum into a row without bounds and a constant. The row is nil
// after an overflow.
func (m *matrix) take() (r *row, constant int64) {
	r = &row{columns: make([]int32, 0, len(m.touched)), coeffs: make([]int64, 0, len(m.touched)), min: -open, max: open}
	var norm int64
	for _, j := range m.touched {
		if coeff := m.coeffs[j]; coeff != 0 {
			r.columns, r.coeffs = append(r.columns, j), append(r.coeffs, coeff)
			norm = m.mulAdd(1, abs(coeff), norm)
			m.coeffs[j] = 0
		}
	}
	if m.overflow {
		r = nil
	}
	constant = m.constant
	m.touched, m.constant, m.overflow = m.touched[:0], 0, false
	return r, constant
}

// between empties the sum into a row with those bounds, in its strongest form. It
// returns nil if the row says nothing or has overflowed.
func (m *matrix) between(least, most int64) *row {
	if least != -open {
		least = m.mulAdd(-1, m.constant, least)
	}
	if most != open {
		most = m.mulAdd(-1, m.constant, most)
	}
	r, _ := m.take()
	if r == nil {
		return nil
	}
	lowest, highest := m.extent(r)
	if least != -open && lowest.less(widen(least)) {
		r.min = least
	}
	if most != open && widen(most).less(highest) {
		r.max = most
	}
	switch {
	case r.min == -open && r.max == open:
		return nil
	case r.min == -open:
		m.clip(r, &r.max, 1, highest.minus(widen(most)).clamped())
	case r.max == open:
		m.clip(r, &r.min, -1, widen(least).minus(lowest).clamped())
	}
	r.reduce()
	r.measure()
	return r
}

// extent returns the least and the greatest sum that the columns' bounds allow.
func (m *matrix) extent(r *row) (lowest, highest wide) {
	for k, j := range r.columns {
		coeff, low, high := r.coeffs[k], m.columns[j].min, m.columns[j].max
		if coeff < 0 {
			low, high = high, low
		}
		lowest, highest = lowest.plus(product(coeff, low)), highest.plus(product(coeff, high))
	}
	return lowest, highest
}

// clip shrinks the coefficients of a one-sided row to the excess, which is by how
// much the row can be violated at worst. The integer points stay the same: over 0
// and 1, 5x + 2y + 2z <= 6 has excess 3, and becomes 3x + 2y + 2z <= 4.
func (m *matrix) clip(r *row, bound *int64, side, excess int64) {
	for k, j := range r.columns {
		coeff := r.coeffs[k]
		clipped := min(max(coeff, -excess), excess)
		if clipped == coeff {
			continue
		}
		worst := m.columns[j].max
		if side*coeff < 0 {
			worst = m.columns[j].min
		}
		var sum checked
		if moved := sum.mulAdd(clipped-coeff, worst, *bound); !sum.overflow {
			r.coeffs[k], *bound = clipped, moved
		}
	}
}

// reduce divides by the coefficients' common divisor, and rounds the bounds inwards.
func (r *row) reduce() {
	var divisor int64
	for k := 0; k < len(r.coeffs) && divisor != 1; k++ {
		divisor = gcd(r.coeffs[k], divisor)
	}
	if divisor <= 1 {
		return
	}
	for k := range r.coeffs {
		r.coeffs[k] /= divisor
	}
	if r.max != open {
		r.max, _ = floorDivide(r.max, divisor)
	}
	if r.min != -open {
		negated, _ := floorDivide(-r.min, divisor)
		r.min = -negated
	}
	if r.min > r.max {
		*r = row{min: -open, max: -1}
	}
}

// measure sets the norms, to 1 at least.
func (r *row) measure() {
	var norm, squares float64
	for _, coeff := range r.coeffs {
		size := float64(abs(coeff))
		norm, squares = norm+size, squares+size*size
	}
	r.norm, r.length = max(norm, 1), math.Sqrt(max(squares, 1))
}
