package relax

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/lp"
)

const (
	// leastViolation is the distance from a row at which it enters the program.
	leastViolation = 1e-6
	// leastBatch is how many rows may enter at once, if the program has fewer.
	leastBatch = 500
	// idleSolves is after how many solves without a multiplier a row may leave.
	idleSolves = 30
	// scanShare is how many times the work of a look at the pool must be spent
	// elsewhere before the next look, below the root.
	scanShare = 3
	// The program is set up anew when one in so many of its columns is fixed for good.
	fixedShare = 3
)

// program is the floating-point side: the rows that have been violated so far,
// over the columns that the root has left open.
type program struct {
	simplex *lp.Solver
	// pool holds all rows, and active those of the program, in its order.
	pool, active []*row
	// live lists the program's columns, and slot gives a column's place in it.
	live []liveColumn
	slot []int32

	// point is, by column, the last optimum, and bound its objective. solved says that
	// it is still the optimum.
	point  []float64
	bound  float64
	solved bool

	// nextScan is the solver's work from which a look at the pool is affordable.
	nextScan int64
	// tidiedAt is the number of solves at the last look for idle rows.
	tidiedAt int64
	scratch  lp.Row
}

// liveColumn has the bounds that the simplex solver knows.
type liveColumn struct {
	column int32
	lo, hi int64
}

// isCost reports whether a column is the cost itself. The program does not follow
// its bounds: once a proved bound held it up, all multipliers would be zero.
func (r *Relaxation) isCost(c *column) bool {
	return r.cost != none && c.kind == viewColumn && (c.view == r.model.Cost || c.view == r.model.Cost.Neg())
}

// setUpProgram starts a simplex solver, with the rows that were active.
func (r *Relaxation) setUpProgram() {
	r.slot, r.live = slices.Repeat([]int32{none}, len(r.columns)), nil
	for j := range r.columns {
		c := &r.columns[j]
		r.point[j] = float64(c.min)
		if int32(j) == r.cost || c.min == c.max || c.replaced {
			continue
		}
		lo, hi := c.min, c.max
		if r.isCost(c) {
			d := r.model.Flat.Domains[c.meaning.Var]
			lo, hi = d.Min(), d.Max()
		}
		r.slot[j] = int32(len(r.live))
		r.live = append(r.live, liveColumn{int32(j), lo, hi})
	}
	r.simplex = lp.New(r.floatingColumns(), func(yield func(lp.Row) bool) {
		for _, row := range r.pool {
			if !row.cut && !yield(r.floating(row)) {
				return
			}
		}
	}, r.solver.Meter)
	r.active, r.solved = nil, false
	for _, row := range r.pool {
		if row.active {
			r.activate(row)
		}
	}
}

func (r *Relaxation) floatingColumns() []lp.Column {
	columns := make([]lp.Column, len(r.live))
	for k, l := range r.live {
		columns[k] = lp.Column{Min: float64(l.lo), Max: float64(l.hi)}
	}
	for k, j := range r.objective.columns {
		columns[r.slot[j]].Cost = float64(r.objective.coeffs[k])
	}
	return columns
}

// floating returns a row for the simplex solver, valid until the next call.
func (p *program) floating(r *row) lp.Row {
	f := &p.scratch
	f.Columns, f.Coeffs = f.Columns[:0], f.Coeffs[:0]
	for k, j := range r.columns {
		f.Columns, f.Coeffs = append(f.Columns, p.slot[j]), append(f.Coeffs, float64(r.coeffs[k]))
	}
	f.Min, f.Max = float64(r.min), float64(r.max)
	if r.min == -open {
		f.Min = -lp.Infinity
	}
	if r.max == open {
		f.Max = lp.Infinity
	}
	return *f
}

func (r *Relaxation) activate(row *row) {
	row.active, row.usedAt = true, r.Solves
	r.active = append(r.active, row)
	r.simplex.AddRow(r.floating(row))
	r.solved = false
}

// noteRoot takes in the root's bounds, and sheds the fixed columns if they are many.
// That loses the basis, so it waits for an unfinished solve.
func (r *Relaxation) noteRoot() {
	fixed := 0
	for _, l := range r.live {
		c := &r.columns[l.column]
		c.min, c.max = c.bounds(r.solver)
		if c.min == c.max {
			fixed++
		}
	}
	if r.cost != none {
		c := &r.columns[r.cost]
		c.min, c.max = c.bounds(r.solver)
	}
	r.solver.Charge(4 * len(r.live))
	if fixed*fixedShare > len(r.live) && r.missed == 0 {
		r.shedFixed()
	}
}

func (r *Relaxation) shedFixed() {
	r.add(1, constant(r.offset))
	r.addRow(1, r.objective)
	if !r.takeObjective() {
		return
	}
	kept := r.pool[:0]
	for _, old := range r.pool {
		r.solver.Charge(100 + 20*len(old.columns))
		r.addRow(1, old)
		if row := r.between(old.min, old.max); row != nil {
			row.cut, row.active = old.cut, old.active
			kept = append(kept, row)
		}
	}
	clear(r.pool[len(kept):])
	r.pool = kept
	r.cutter.forgetRows()
	r.setUpProgram()
}

// followBounds passes the solver's bounds on. The optimum stays if they only
// shrink around it.
func (r *Relaxation) followBounds() {
	for k := range r.live {
		l := &r.live[k]
		c := &r.columns[l.column]
		lo, hi := c.bounds(r.solver)
		if lo == l.lo && hi == l.hi || r.isCost(c) {
			continue
		}
		value := r.point[l.column]
		if lo < l.lo || hi > l.hi || value < float64(lo)-integerTolerance || value > float64(hi)+integerTolerance {
			r.solved = false
		}
		l.lo, l.hi = lo, hi
		r.simplex.SetBounds(k, float64(lo), float64(hi))
	}
	r.solver.Charge(4 * len(r.live))
}

// solve optimises, and again while the optimum violates rows of the pool.
func (r *Relaxation) solve() lp.Status {
	s := r.solver
	for {
		r.Solves++
		status := r.simplex.Solve(r.limits(max(r.Deadline-s.Work(), leastNodeWork)))
		s.Charge(200)
		if status == lp.Failed {
			return status
		}
		r.bound = r.simplex.Bound()
		r.multipliers = append(r.multipliers[:0], r.simplex.Multipliers()...)
		for _, m := range r.multipliers {
			r.active[m.Row].usedAt = r.Solves
		}
		if status != lp.Optimal {
			return status
		}
		for k, l := range r.live {
			r.point[l.column] = r.simplex.Value(k)
		}
		s.Charge(2 * len(r.live))
		r.solved = true
		if s.Level() > 0 && s.Work() < r.nextScan {
			return status
		}
		r.admitViolated()
		if r.solved {
			return status
		}
		if s.Work() > r.Deadline {
			return lp.Paused
		}
	}
}

// scored is a row with its distance from the point.
type scored struct {
	*row
	distance float64
}

func farthestFirst(a, b scored) int { return cmp.Compare(b.distance, a.distance) }

// admitViolated activates the rows of the pool that the point violates most.
func (r *Relaxation) admitViolated() {
	start := r.solver.Work()
	var violated []scored
	entries := 0
	for _, row := range r.pool {
		if row.active {
			continue
		}
		entries += len(row.columns)
		if distance := row.violation(r.point) / row.length; distance > leastViolation {
			violated = append(violated, scored{row, distance})
		}
	}
	r.solver.Charge(10*len(r.pool) + 2*entries)
	if limit := max(leastBatch, len(r.active)); len(violated) > limit {
		slices.SortStableFunc(violated, farthestFirst)
		r.solver.Charge(200 * len(violated))
		violated = violated[:limit]
	}
	for _, v := range violated {
		r.activate(v.row)
	}
	if len(violated) == 0 && r.solver.Level() > 0 {
		r.cutter.cutRoutes()
	}
	if r.solved {
		r.nextScan = r.solver.Work() + scanShare*(r.solver.Work()-start)
	}
}

// Tidy takes out of the program the inequalities that have long had no multiplier.
// It is for the root.
func (r *Relaxation) Tidy() {
	const worthwhileShare = 10
	if r.Solves < r.tidiedAt+idleSolves/3 {
		return
	}
	r.tidiedAt = r.Solves
	idle, count := make([]bool, len(r.active)), 0
	for i, row := range r.active {
		maxAge := int64(idleSolves)
		if row.cut {
			maxAge /= 3
		}
		if row.min != row.max && r.Solves-row.usedAt > maxAge && r.simplex.Loose(i) && row.violation(r.point) < -leastViolation {
			idle[i] = true
			count++
		}
	}
	r.solver.Charge(10*len(r.active) + r.simplex.Entries())
	if count*worthwhileShare <= len(r.active) {
		return
	}
	r.simplex.RemoveRows(idle)
	for i, row := range r.active {
		row.active = !idle[i]
	}
	r.active = slices.DeleteFunc(r.active, func(row *row) bool { return !row.active })
	r.solved = false
	r.cutter.trimPool()
}
