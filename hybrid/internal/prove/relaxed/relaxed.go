// Package relaxed is the linear relaxation of a proving search.
//
// Its rows are Linear terms of the checker's graph. A row that the model does not state comes
// with an argument, which is written only if the certificate needs the row. The simplex solver
// suggests multipliers, and each deduction names their sum as its origin. That sum is formed in
// floating point with a margin for rounding, since the checker forms it again exactly.
package relaxed

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/lp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	none = kernel.Term(-1)
	// tolerance is the distance from a row or an integer that counts as none.
	tolerance = 1e-6
	// leastWork is the budget of a solve when the deadline has passed.
	leastWork = 200_000
	// scanShare is how many times the work of a look at all rows is spent elsewhere before the
	// next look, below the root.
	scanShare = 3
)

// Relaxation is a propagator for [lcg.Solver.SetFinal], and a brancher. Its program holds only
// the rows that have been violated.
type Relaxation struct {
	matrix
	solver  *lcg.Solver
	journal *journal.Journal
	// goal is the objective as a row without bounds. cost, unless it is NoView, is the solver's
	// integer for it. Otherwise the objective's ceiling is the state's.
	goal *row
	cost lcg.View
	// offset is what the objective has beyond its columns.
	offset int64

	simplex *lp.Solver
	active  []*row
	// known holds the bounds of the columns that the simplex solver has.
	known [][2]int64
	// point is the last optimum, and solved says that it still is one.
	point    []float64
	solved   bool
	nextScan int64
	deduction

	// Deadline is the solver's work at which solves are cut short.
	Deadline int64
	// Conflicts counts those that it has found.
	Conflicts int64
}

// New linearises a model at the root. It returns nil if that gives no rows.
func New(m *pose.Model, j *journal.Journal, cost lcg.View) *Relaxation {
	r := &Relaxation{solver: m.Solver, journal: j, cost: cost, goal: &row{}}
	r.matrix = matrix{model: m, graph: m.Graph, objective: none, numbers: map[kernel.Term]int32{}}
	const bytesPerEntry = 300
	r.room = params.RelaxationEntries.In(m.Solver.Params)
	for r.room > 0 && !m.Solver.Fits(int64(r.room)*bytesPerEntry) {
		r.room /= 2
	}
	if costs := m.Graph.Costs(); costs != nil {
		r.stateObjective(costs[0])
	}
	r.linearize(j)
	if m.Settle(); len(r.rows) == 0 {
		return nil
	}
	columns := make([]lp.Column, len(r.columns))
	for j, c := range r.columns {
		columns[j], r.known = lp.Column{Min: float64(c.least), Max: float64(c.most)}, append(r.known, [2]int64{c.least, c.most})
	}
	for k, j := range r.goal.floating.Columns {
		columns[j].Cost = r.goal.floating.Coeffs[k]
	}
	r.simplex = lp.New(columns, func(yield func(lp.Row) bool) {
		for _, row := range r.rows {
			if !yield(row.floating) {
				return
			}
		}
	}, m.Solver.Meter)
	r.point, r.coeffs = make([]float64, len(columns)), make([]float64, len(columns))
	return r
}

func (r *Relaxation) stateObjective(t kernel.Term) {
	r.objective, r.goal.Term = t, t
	args, coeffs, offset := r.model.Spelt(t)
	r.offset = offset
	for i, arg := range args {
		j, coeff := r.columnOf(arg), float64(coeffs[i])
		r.goal.floating.Columns, r.goal.floating.Coeffs = append(r.goal.floating.Columns, j), append(r.goal.floating.Coeffs, coeff)
		r.goal.size += 2 * math.Abs(coeff) * float64(max(-r.columns[j].least, r.columns[j].most))
	}
}

// ceiling returns the most that the objective's columns may add up to.
func (r *Relaxation) ceiling() float64 {
	switch {
	case r.objective == none:
		return math.Inf(1)
	case r.cost == lcg.NoView:
		return float64(r.model.State.Domain(r.objective).Max() - r.offset)
	}
	return float64(r.solver.Max(r.cost) - r.offset)
}

// Name implements [lcg.Propagator].
func (*Relaxation) Name() string { return "relaxation" }

// Propagate solves the program within the current bounds, and draws the consequences.
func (r *Relaxation) Propagate(*lcg.Store) bool {
	if r.followBounds(); r.solved && r.deducedUnder == r.ceiling() || r.solver.Work() > r.Deadline {
		return true
	}
	status := r.solve()
	if r.deducedUnder = r.ceiling(); status == lp.Failed || r.deduce(status != lp.Infeasible) {
		return true
	}
	r.Conflicts++
	return false
}

func (r *Relaxation) followBounds() {
	r.solver.Charge(4 * len(r.columns))
	for j := range r.columns {
		c := &r.columns[j]
		lo, hi := c.bounds(r.solver)
		// If a bound of its own held up the objective, all multipliers would be zero.
		if f := &r.goal.floating; len(f.Columns) == 1 && f.Columns[0] == int32(j) {
			lo, hi = c.least, c.most
		}
		if old := r.known[j]; old != [2]int64{lo, hi} {
			r.simplex.SetBounds(j, float64(lo), float64(hi))
			r.known[j] = [2]int64{lo, hi}
			r.solved = r.solved && lo >= old[0] && hi <= old[1] && r.point[j] > float64(lo)-tolerance && r.point[j] < float64(hi)+tolerance
		}
	}
}

// solve goes on for as long as it finds violated rows.
func (r *Relaxation) solve() lp.Status {
	// The margin leaves room for the rounding of the multipliers.
	const margin, relativeMargin = 1e-3, 1e-8
	ceiling := r.ceiling()
	for {
		status := r.simplex.Solve(lp.Limits{
			Work: max(r.Deadline-r.solver.Work(), leastWork), Cutoff: ceiling + margin + relativeMargin*math.Abs(ceiling), Gap: margin,
		})
		if r.solved = status == lp.Optimal; !r.solved {
			return status
		}
		for j := range r.point {
			r.point[j] = r.simplex.Value(j)
		}
		r.solver.Charge(3 * len(r.point))
		if r.solver.Level() > 0 && r.solver.Work() < r.nextScan || !r.activateViolated() {
			return status
		}
	}
}

func (r *Relaxation) activateViolated() (some bool) {
	start := r.solver.Work()
	for _, row := range r.rows {
		if row.active {
			continue
		}
		r.solver.Charge(10 + 2*len(row.floating.Columns))
		if value := row.activity(r.point); value < row.floating.Min-tolerance || value > row.floating.Max+tolerance {
			r.simplex.AddRow(row.floating)
			row.active, r.active, some = true, append(r.active, row), true
		}
	}
	r.nextScan = r.solver.Work() + scanShare*(r.solver.Work()-start)
	return some
}

// Branch splits a fractional column: the more so and the more involved in conflicts, the sooner.
func (r *Relaxation) Branch() (lcg.Atom, bool) {
	if !r.solved {
		return lcg.Atom{}, false
	}
	r.solver.Charge(3 * len(r.point))
	var decision lcg.Atom
	top := 0.0
	for j, value := range r.point {
		distance, c := math.Abs(value-math.Round(value)), &r.columns[j]
		if distance <= tolerance {
			continue
		}
		// A wide integer often just measures the literals.
		const integerWeight, leastActivity = 0.001, 0.1
		score := distance * integerWeight
		if c.view == lcg.NoView {
			score = distance * (leastActivity + r.solver.Activity(c.high))
		}
		if up := c.atLeast(int64(math.Ceil(value))); score > top && r.solver.Open(up) {
			decision, top = up, score
		}
	}
	return decision, top > 0
}
