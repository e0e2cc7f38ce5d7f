// Package relax bounds and steers the hybrid engine by a linear relaxation.
//
// The model is restated as rows with integer coefficients. A simplex solver works
// on them in floating point, but its answer is used only as advice on how to weigh
// the rows. Their weighted sum is formed in exact integer arithmetic, and that one
// inequality gives every bound, conflict and explanation. Poor advice thus makes the
// relaxation weak, and never wrong. The design follows that of CP-SAT (Perron,
// Didier and Gay, "The CP-SAT-LP solver", 2023).
package relax

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/lp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// bytesPerEntry is the memory for a coefficient, with its share of the rows,
	// the columns and the factors.
	bytesPerEntry = 150
	// leastRoom is the fewest coefficients that are worth having when memory is short.
	leastRoom = 1 << 12
	// integerTolerance is how far from an integer a value still counts as one.
	integerTolerance = 1e-5
	// The relaxation gives up after more than this many numerical failures, if they
	// are also more than one in so many solves.
	toleratedFailures, solvesPerFailure = 10, 10
	// leastNodeWork is the budget of a solve when the deadline has passed.
	leastNodeWork = 200_000
)

// Relaxation is a propagator for [lcg.Solver.SetFinal].
type Relaxation struct {
	matrix
	model  *post.Model
	solver *lcg.Solver

	// objective + offset <= Scale·Cost, where cost is a column that no row has. In a
	// satisfaction problem, objective has no columns and cost is none.
	objective *row
	offset    int64
	cost      int32

	program
	exact
	cutter *cutter
	pseudoCosts

	// Deadline is the solver's work at which solves are cut short.
	Deadline int64
	// RootOnly keeps it out of searches that it does not steer.
	RootOnly bool
	// missed is the deadline that the last solve ran into, or 0.
	missed int64
	// asleep says that the relaxation rests until the next conflict.
	asleep   bool
	asleepAt int64
	// ceiling is the greatest cost when the last inequality was propagated.
	ceiling int64
	// rootBound is the best bound at the root, and rootPoint the last optimum there.
	rootBound float64
	rootPoint []float64

	// Solves counts the calls of the simplex solver, and Conflicts those that
	// proved a conflict.
	Solves, Conflicts int64
	failures          int64
}

const none = -1

// New linearises a model at the propagated root, with at most that many auxiliary
// columns, and says whether more would have given more rows. The relaxation is nil if
// it has no rows, or if they do not fit in memory.
func New(m *post.Model, view shape.View, auxiliaries int) (r *Relaxation, truncated bool) {
	s := m.Solver
	room := params.RelaxationEntries.In(s.Params)
	for !s.Fits(int64(room) * bytesPerEntry) {
		if room /= 2; room < leastRoom {
			return nil, false
		}
	}
	r = &Relaxation{model: m, solver: s, cost: none, Deadline: math.MaxInt64, rootBound: math.Inf(-1)}
	z := &linearizer{
		matrix: &r.matrix, model: m, room: room, spareAuxiliaries: auxiliaries, spareValues: int64(room / roomPerValue),
		viewColumns: map[lcg.View]affine{}, litColumns: map[lcg.Lit]affine{}, usage: make([]usage, len(m.Flat.Domains)),
	}
	if !r.stateObjective(z) {
		return nil, false
	}
	z.linearize()
	z.addCapacities(view)
	if !r.substitute(z) || len(r.pool)+len(z.separators) == 0 {
		return nil, z.truncated
	}
	r.cutter = newCutter(r, z.separators)
	r.point, r.sum = make([]float64, len(r.columns)), make([]int64, len(r.columns))
	r.gains = make([][2]average, len(r.columns))
	r.id = s.Add(explainer{r}, lcg.Costly)
	r.setUpProgram()
	return r, z.truncated
}

// stateObjective returns false if the objective is too large.
func (r *Relaxation) stateObjective(z *linearizer) bool {
	if o := r.model.Flat.Objective; o != nil {
		if len(o.Terms)*(1+columnOverhead) > z.room {
			return false
		}
		for _, t := range o.Terms {
			z.add(t.Coeff, z.variable(t.Var))
		}
		cost := column{kind: viewColumn, view: r.model.Cost, meaning: flat.True}
		cost.min, cost.max = cost.bounds(r.solver)
		r.cost = r.newColumn(cost).column
	}
	return r.takeObjective()
}

// takeObjective empties the sum into the objective, unless it has overflowed.
func (r *Relaxation) takeObjective() bool {
	objective, offset := r.take()
	if objective == nil {
		return false
	}
	objective.measure()
	r.objective, r.offset = objective, offset
	return true
}

// Name implements [lcg.Propagator].
func (r *Relaxation) Name() string { return "relaxation" }

// Broken reports whether numerical trouble has made the relaxation give up.
func (r *Relaxation) Broken() bool {
	return r.failures > toleratedFailures && r.failures*solvesPerFailure > r.Solves
}

// Solved reports whether the relaxation holds an optimum within the current bounds.
func (r *Relaxation) Solved() bool { return r.solved }

// RootBound returns the best bound at the root, as a value of the model's Cost.
// It is an estimate, and proves nothing.
func (r *Relaxation) RootBound() float64 { return r.rootBound }

// Propagate solves the program if the bounds have changed its optimum.
func (r *Relaxation) Propagate(*lcg.Store) bool {
	s := r.solver
	r.forgetAbove(s.Level())
	resting := r.RootOnly || r.asleep && r.asleepAt == s.Conflicts
	if r.Broken() || resting && s.Level() > 0 {
		return true
	}
	r.asleep = false
	if s.Level() == 0 && r.missed == r.Deadline {
		// Otherwise each fixing from an unfinished solve would start another.
		return true
	}
	if s.Level() == 0 {
		r.noteRoot()
	}
	r.followBounds()
	if r.solved && r.ceiling == r.greatestCost() && r.propagatedAt <= s.Level() {
		return true
	}
	status := lp.Optimal
	if !r.solved {
		status = r.solve()
		r.observe(status)
		r.missed = 0
		if status == lp.Paused {
			r.missed = r.Deadline
		}
	}
	r.ceiling, r.propagatedAt = r.greatestCost(), s.Level()
	if status == lp.Failed {
		r.failures++
		return true
	}
	if status != lp.Infeasible && s.Level() == 0 && r.cost != none {
		r.rootBound = max(r.rootBound, (r.bound+float64(r.offset))/float64(r.model.Scale))
	}
	if r.solved && s.Level() == 0 {
		r.rootPoint = append(r.rootPoint[:0], r.point...)
	}
	if !r.deduce(status != lp.Infeasible) {
		r.Conflicts++
		return false
	}
	if status == lp.Infeasible || status == lp.CutOff {
		r.failures++
	}
	return true
}

// sleep lets decisions pass without a look at the program, until the next conflict.
func (r *Relaxation) sleep() { r.asleep, r.asleepAt = true, r.solver.Conflicts }

func (r *Relaxation) greatestCost() int64 {
	if r.cost == none {
		return 0
	}
	return r.solver.Max(r.model.Cost)
}

// limits returns those for a solve with some budget.
func (r *Relaxation) limits(work int64) lp.Limits {
	if r.cost == none {
		return lp.Limits{Work: work, Cutoff: math.Inf(1), Gap: math.Inf(1)}
	}
	// The margin leaves room for the rounding of the multipliers.
	const margin, relativeMargin = 1e-3, 1e-9
	unit := float64(r.model.Scale)
	cutoff := unit*float64(r.greatestCost()) - float64(r.offset)
	return lp.Limits{Work: work, Cutoff: cutoff + margin*unit + relativeMargin*math.Abs(cutoff), Gap: margin * unit}
}

// fractional reports whether a value is not an integer.
func fractional(value float64) bool { return math.Abs(value-math.Round(value)) > integerTolerance }
