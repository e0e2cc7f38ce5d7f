package veripb

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/lp"
)

// relaxation solves the linear program of the formula before each decision (Devriendt, Gleixner
// and Nordström, 2021). Floating point only suggests multipliers. The constraints are added up
// exactly, and the search gets that one sum, so an inexact solution costs time and nothing else.
type relaxation struct {
	*search
	program *lp.Solver
	// sides is by row of the program. The column of a variable is its number less 1.
	sides []sides
	// better, once it has an id, asks for a value of the program of at most cutoff.
	better logged
	cutoff float64
	// offset is what the objective has beyond the program's value.
	offset float64
	// bounded is by column, and has the values that the program's bounds reflect.
	bounded []int8
	// coeffs is by variable, for its positive literal. It is all 0 outside combine.
	coeffs []int64
}

// logged is an inequality of the proof. Until it is needed, it may have steps in the place of an id.
type logged struct {
	inequality
	id    id
	steps steps
}

// sides are the lower side of a row and, if it has one, the upper side.
type sides struct{ lower, upper *logged }

// A value within tolerance of a whole number counts as that, as is usual in integer programming.
const tolerance = 1e-6

// newRelaxation takes a search at its propagated root.
func newRelaxation(s *search, t *task) *relaxation {
	r := &relaxation{search: s, cutoff: math.Inf(1), bounded: make([]int8, len(t.names)-1)}
	columns := slices.Repeat([]lp.Column{{Max: 1}}, len(r.bounded))
	if t.goal != infinite {
		costs := rowOf(t.objective.atLeast(0))
		for i, column := range costs.Columns {
			columns[column].Cost = costs.Coeffs[i]
		}
		r.offset = -costs.Min
	}
	var rows []lp.Row
	for i, c := range t.constraints {
		s.meter.Charge(10 * termWork * int64(1+len(c.terms)))
		side := r.tightened(c, id(i+1))
		switch last := len(rows) - 1; {
		case side.degree <= 0:
		case last >= 0 && r.sides[last].upper == nil && areOpposite(r.sides[last].lower.terms, side.terms):
			r.sides[last].upper, rows[last].Max = side, -rowOf(side.inequality).Min
		default:
			r.sides, rows = append(r.sides, sides{lower: side}), append(rows, rowOf(side.inequality))
		}
	}
	r.program = lp.New(columns, slices.Values(rows), s.meter)
	for _, row := range rows {
		r.program.AddRow(row)
	}
	return r
}

// tightened returns a constraint of the formula with the same solutions, and fewer fractional ones.
func (r *relaxation) tightened(c inequality, n id) *logged {
	var d derivation
	d.start(c, n)
	r.simplify(&d)
	if c.isClause() && d.degree > 0 {
		// This needs no steps, which is as well: in WCNF, the checker drops a repeated literal where we add it up.
		return &logged{inequality: atLeast(1, d.literals())}
	}
	return &logged{inequality: d.inequality, steps: d.steps}
}

// demand takes the constraint that asks for a cost below a goal.
func (r *relaxation) demand(better logged, goal int64) {
	// Costs are whole, so there is room for rounding errors above the best one that is left.
	const margin = 0.01
	r.better, r.cutoff = better, float64(goal-1)-r.offset+margin
}

// rootBound returns about the least cost that the program allows at the root.
func (r *relaxation) rootBound() int64 {
	if r.optimize() != lp.Optimal {
		return -infinite
	}
	return int64(math.Ceil(r.program.Bound() + r.offset - tolerance))
}

func areOpposite(a, b []term) bool {
	return slices.EqualFunc(a, b, func(x, y term) bool { return x.coeff == y.coeff && x.lit == not(y.lit) })
}

func rowOf(c inequality) lp.Row {
	row, degree := lp.Row{Max: lp.Infinity}, c.degree
	for _, t := range c.terms {
		coeff := t.coeff
		if t.lit != positive(variable(t.lit)) {
			coeff, degree = -coeff, degree-coeff
		}
		row.Columns, row.Coeffs = append(row.Columns, int32(variable(t.lit)-1)), append(row.Coeffs, float64(coeff))
	}
	row.Min = float64(degree)
	return row
}

// step learns from the program or decides by it, at a fixed point. It reports false if it can do neither.
func (r *relaxation) step() bool {
	status := r.optimize()
	if status == lp.Failed {
		return false
	}
	sum, derived := r.combine(status != lp.Infeasible)
	slack, largestOpen := r.slackUpTo(sum, len(r.kernel.Trail()))
	switch {
	case slack < 0:
		falsified := newRow(sum, r.derive(derived))
		if r.learn(conflict{row: falsified}); r.refutation == 0 {
			r.forget(falsified.id)
		}
	case largestOpen > slack:
		// The sum's coefficients are the reduced costs.
		r.learntRows = append(r.learntRows, r.attach(sum, r.derive(derived)))
	default:
		return status == lp.Optimal && r.branch()
	}
	return true
}

// optimize solves the program under the trail.
func (r *relaxation) optimize() lp.Status {
	values := r.kernel.Values()
	for column, old := range r.bounded {
		if value := values[positive(column+1)]; value != old {
			r.bounded[column] = value
			r.program.SetBounds(column, float64(max(value, 0)), float64(min(value+1, 1)))
		}
	}
	for {
		r.meter.Charge(int64(1 + len(r.bounded)))
		if status := r.program.Solve(lp.Limits{Work: turnWork, Cutoff: r.cutoff}); status != lp.Paused {
			return status
		}
	}
}

// branch decides the fractional variable that is the furthest from a whole value, weighed by its activity.
func (r *relaxation) branch() bool {
	var best literal
	var bestScore float64
	for column, value := range r.bounded {
		l, fraction := positive(column+1), r.program.Value(column)
		if distance := min(fraction, 1-fraction); value == 0 && distance > tolerance {
			if score := distance * (tolerance + r.kernel.Activity(l)); score > bestScore {
				best, bestScore = l, score
			}
		}
	}
	if r.meter.Add(termWork * int64(len(r.bounded))); bestScore > 0 {
		r.decide(best)
	}
	return bestScore > 0
}
