// Package lp solves linear programs by the bounded dual simplex method, after
// Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation" (2005). It knows nothing of constraints, and its answers are
// floating point: a caller that needs certainty checks the multipliers itself.
//
// Each row a·x gets a slack s with a·x + s = 0. Every variable, slacks included,
// has two finite bounds. So any basis becomes dual feasible by moving nonbasic
// variables to their other bound, and there is no first phase.
package lp

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/internal/search/work"
)

// Column is a variable with finite bounds, and its cost in the sum to minimise.
type Column struct{ Cost, Min, Max float64 }

// Infinity is the magnitude from which a row's bound counts as none.
const Infinity = 1e30

// Row keeps a sum of distinct columns between Min and Max.
type Row struct {
	Columns  []int32
	Coeffs   []float64
	Min, Max float64
}

// Status is how a Solve ended.
type Status uint8

// The statuses. After any of them, the problem may be changed and solved again.
const (
	// Optimal means that Value and Multipliers are optimal within tolerances.
	Optimal Status = iota
	// Infeasible means that Multipliers is a ray: it sums the rows to an inequality
	// that no point within the bounds meets.
	Infeasible
	// CutOff means that Bound has passed the cutoff.
	CutOff
	// Paused means that the work is used up, or that the meter has stopped.
	Paused
	// Failed means numerical trouble. The next Solve starts from the slack basis.
	Failed
)

// Limits ends a Solve early.
type Limits struct {
	// Work is the budget.
	Work int64
	// Cutoff is the greatest objective value of interest, which may be infinite.
	Cutoff float64
	// Gap is how far Bound may stay below the optimum, beyond rounding errors.
	Gap float64
}

// Multiplier weighs a row. A positive one stands for the row's Min, and a
// negative one for its Max.
type Multiplier struct {
	Row   int32
	Value float64
}

// entry is an element of a sparse row or column.
type entry struct {
	at    int32
	value float64
}

// nonbasic is the position of a variable that has none in the basis.
const nonbasic = -1

// Solver holds a problem and a basis. Inside it, all numbers are scaled.
type Solver struct {
	meter  *work.Meter
	random *rand.Rand

	n             int // columns; variable n+i is the slack of row i
	rows, columns [][]entry
	entries       int
	widest        []Column // as given to New
	columnScale   []float64
	rowScale      []float64
	costScale     float64

	// By variable.
	lower, upper, x []float64
	// cost is trueCost with perturbations and shifts, and reduced follows from it.
	trueCost, cost, reduced []float64
	// move is 1 at the lower bound, -1 at the upper, and 0 if basic or fixed.
	move     []int8
	position []int32
	weight   []float64 // for steepest edge: the squared norm of its row of the inverse

	basic []int32 // by position
	factor
	// stale says that the factors do not describe the basis.
	stale bool
	// rebuildWork is what the last rebuild cost, and wear what updates have cost since.
	rebuildWork, wear int64
	// shift is what changed bounds have added to the rows since the last Solve.
	shift vector

	infeasibles
	ratioTest
	// Scratch: a row of the inverse, that row of the tableau, a column of the
	// tableau, and a spare.
	inverseRow, tableauRow, tableauColumn, spare vector

	perturbation float64
	// objective follows the perturbed dual objective; bound is the true one.
	objective, bound float64
	multipliers      []Multiplier

	// Iterations counts the changes of basis.
	Iterations int64
}

// New returns a problem without rows. It scales the columns to suit the rows that
// are expected later, of which it keeps nothing.
func New(columns []Column, expected iter.Seq[Row], meter *work.Meter) *Solver {
	n := len(columns)
	s := &Solver{
		meter: meter, random: rand.New(rand.NewPCG(1, 1)), n: n, widest: columns, columns: make([][]entry, n),
		lower: make([]float64, n), upper: make([]float64, n), x: make([]float64, n),
		trueCost: make([]float64, n), cost: make([]float64, n), reduced: make([]float64, n),
		move: make([]int8, n), position: make([]int32, n), weight: make([]float64, n),
		stale: true,
	}
	s.chooseScales(expected)
	for j, c := range columns {
		scale := s.columnScale[j]
		s.lower[j], s.upper[j] = c.Min/scale, c.Max/scale
		s.trueCost[j] = c.Cost * scale * s.costScale
		s.position[j], s.x[j] = nonbasic, s.lower[j]
		if c.Cost < 0 {
			s.x[j] = s.upper[j]
		}
	}
	s.perturb(firstPerturbation)
	meter.Add(60 * int64(n))
	return s
}

// Rows returns the number of rows.
func (s *Solver) Rows() int { return len(s.rows) }

// Entries returns the number of coefficients.
func (s *Solver) Entries() int { return s.entries }

// AddRow appends a row, whose slack joins the basis.
func (s *Solver) AddRow(r Row) {
	i := int32(len(s.rows))
	scale := s.scaleOfRow(r)
	row := make([]entry, 0, len(r.Columns))
	var least, most float64
	for k, j := range r.Columns {
		coeff := r.Coeffs[k]
		if coeff == 0 {
			continue
		}
		least += min(coeff*s.widest[j].Min, coeff*s.widest[j].Max)
		most += max(coeff*s.widest[j].Min, coeff*s.widest[j].Max)
		value := coeff * s.columnScale[j] * scale
		row = append(row, entry{j, value})
		s.columns[j] = append(s.columns[j], entry{i, value})
	}
	// An open side gets a bound that the sum cannot reach.
	margin := 1/scale + (math.Abs(least)+math.Abs(most))/1024
	if r.Min <= -Infinity {
		r.Min = min(least, r.Max) - margin
	}
	if r.Max >= Infinity {
		r.Max = max(most, r.Min) + margin
	}

	s.rows, s.rowScale = append(s.rows, row), append(s.rowScale, scale)
	s.lower, s.upper = append(s.lower, -r.Max*scale), append(s.upper, -r.Min*scale)
	s.x, s.move, s.weight = append(s.x, 0), append(s.move, 0), append(s.weight, 1)
	s.trueCost, s.cost, s.reduced = append(s.trueCost, 0), append(s.cost, 0), append(s.reduced, 0)
	s.position, s.basic = append(s.position, i), append(s.basic, int32(s.n)+i)
	s.entries += len(row)
	s.stale = true
	s.meter.Add(200 + 50*int64(len(row)))
}

// Loose reports whether a row's slack is basic, so that the row can be removed.
func (s *Solver) Loose(row int) bool { return s.position[s.n+row] != nonbasic }

// RemoveRows drops the marked rows, which must be loose. The others keep their order.
func (s *Solver) RemoveRows(marked []bool) {
	kept := 0
	for i, row := range s.rows {
		if marked[i] {
			s.entries -= len(row)
			continue
		}
		from, to := s.n+i, s.n+kept
		s.rows[kept], s.rowScale[kept] = row, s.rowScale[i]
		s.lower[to], s.upper[to], s.x[to] = s.lower[from], s.upper[from], s.x[from]
		s.cost[to], s.reduced[to], s.weight[to] = s.cost[from], s.reduced[from], s.weight[from]
		s.move[to], s.position[to] = s.move[from], s.position[from]
		kept++
	}
	clear(s.rows[kept:])
	end := s.n + kept
	s.rows, s.rowScale = s.rows[:kept], s.rowScale[:kept]
	s.lower, s.upper, s.x = s.lower[:end], s.upper[:end], s.x[:end]
	s.trueCost, s.cost, s.reduced = s.trueCost[:end], s.cost[:end], s.reduced[:end]
	s.move, s.position, s.weight = s.move[:end], s.position[:end], s.weight[:end]

	s.basic = s.basic[:0]
	for j, at := range s.position {
		if at != nonbasic {
			s.position[j] = int32(len(s.basic))
			s.basic = append(s.basic, int32(j))
		}
	}
	if len(s.basic) != kept {
		panic("lp: a removed row was not loose")
	}
	for j := range s.columns {
		s.columns[j] = s.columns[j][:0]
	}
	for i, row := range s.rows {
		for _, e := range row {
			s.columns[e.at] = append(s.columns[e.at], entry{int32(i), e.value})
		}
	}
	s.stale = true
	s.meter.Add(int64(10*end + 6*s.entries))
}

// SetBounds changes the bounds of a column, within those given to New.
func (s *Solver) SetBounds(column int, least, most float64) {
	j := int32(column)
	s.lower[j], s.upper[j] = least/s.columnScale[j], most/s.columnScale[j]
	s.meter.Add(15)
	switch {
	case s.stale:
	case s.position[j] != nonbasic:
		s.review(s.position[j])
	default:
		before := s.x[j]
		s.place(j)
		if s.x[j] != before {
			s.addColumn(&s.shift, j, s.x[j]-before)
		}
	}
}

// Value returns a column's value after Solve.
func (s *Solver) Value(column int) float64 { return s.x[column] * s.columnScale[column] }

// Basic reports whether a column is in the basis.
func (s *Solver) Basic(column int) bool { return s.position[column] != nonbasic }

// Bound returns the lower bound on the objective that Multipliers gives, after
// Optimal, CutOff or Paused.
func (s *Solver) Bound() float64 { return s.bound / s.costScale }

// Multipliers returns the dual values that are not zero or, after Infeasible, a
// ray. The slice is valid until the next call of Solve.
func (s *Solver) Multipliers() []Multiplier { return s.multipliers }

// Tableau appends the weights that sum the rows to a basic column's row of the
// tableau, in which it has coefficient 1 and the other basic columns have none.
// No row may have been added or removed since the last Solve.
func (s *Solver) Tableau(column int, weights []Multiplier) []Multiplier {
	s.inverseRow.setUnit(s.position[column])
	s.solveTransposed(&s.inverseRow, false)
	s.meter.Add(s.takeWork())
	return s.unscale(&s.inverseRow, s.columnScale[column], weights)
}

// unscale appends a vector over the scaled rows as multipliers of the given rows.
func (s *Solver) unscale(v *vector, factor float64, out []Multiplier) []Multiplier {
	for _, i := range v.index {
		out = append(out, Multiplier{i, v.values[i] * s.rowScale[i] * factor})
	}
	return out
}

// addColumn adds a multiple of a variable's column to a vector over the rows.
func (s *Solver) addColumn(v *vector, j int32, factor float64) {
	if int(j) >= s.n {
		v.add(j-int32(s.n), factor)
		return
	}
	for _, e := range s.columns[j] {
		v.add(e.at, factor*e.value)
	}
	s.meter.Add(3 * int64(len(s.columns[j])))
}
