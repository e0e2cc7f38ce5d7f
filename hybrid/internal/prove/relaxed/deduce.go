package relaxed

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

const (
	// largestWeight is fine enough for the multipliers, and keeps them short in a certificate.
	largestWeight = 1 << 36
	// roundingError bounds that of a sum of floats, relative to the magnitudes that go into it.
	roundingError = 1e-12
)

// deduction is the inequality coeffs * columns <= limit, which adds up some rows.
type deduction struct {
	coeffs []float64
	limit  float64
	sum    *journal.Sum
	// margin is how far rounding may have moved either side.
	margin float64
	// deducedUnder is the objective's ceiling when the last one was propagated.
	deducedUnder float64
	premises     []premise
}

// premise is a column whose bound keeps its term above the least that the root allows, by gain.
type premise struct {
	column int
	gain   float64
}

func (d *deduction) clear() {
	clear(d.coeffs)
	d.limit, d.margin, d.sum = 0, 0, &journal.Sum{}
}

// include adds a row that is at most bound, times a whole weight.
func (r *Relaxation) include(row *row, weight, bound float64) {
	for k, j := range row.floating.Columns {
		r.coeffs[j] += weight * row.floating.Coeffs[k]
	}
	r.limit += weight * bound
	r.margin += roundingError * math.Abs(weight) * (row.size + math.Abs(bound))
	r.sum.Rows, r.sum.Multipliers = append(r.sum.Rows, &row.Row), append(r.sum.Multipliers, int64(weight))
	r.solver.Charge(20 + 2*len(row.floating.Columns))
}

// deduce propagates the sum that the multipliers suggest, which includes the objective unless
// they are a ray. It returns false on a conflict.
func (r *Relaxation) deduce(withGoal bool) bool {
	multipliers, largest := r.simplex.Multipliers(), 0.0
	if withGoal {
		largest = 1
	}
	for _, m := range multipliers {
		largest = max(largest, math.Abs(m.Value))
	}
	scale := math.Floor(largestWeight / largest)
	if withGoal && r.objective == none || !(scale >= 1 && scale < math.MaxFloat64) {
		return true
	}
	r.clear()
	for _, m := range multipliers {
		weight := -math.Round(m.Value * scale)
		if bound, exists := r.active[m.Row].side(weight); exists {
			r.include(r.active[m.Row], weight, bound)
		}
	}
	if withGoal {
		r.include(r.goal, scale, r.ceiling())
	}
	slack := r.limit + r.margin - r.gatherPremises()
	cite := func(excess float64) lcg.Reason { return r.cite(excess, withGoal) }
	if slack < 0 {
		return r.solver.Fail(cite(-slack))
	}
	if withGoal && r.cost != lcg.NoView && r.solver.Level() == 0 {
		if least := r.solver.Max(r.cost) - int64(min(slack/scale, float64(open))); least > r.solver.Min(r.cost) {
			return r.solver.SetMin(r.cost, least, cite(0))
		}
	}
	return r.fixInBlocks(slack) && r.narrow(slack, cite)
}

// fixInBlocks fixes the columns that the root's slack leaves no room to move. To check a sum of
// rows for each would take long, so one step shows that a block of them adds up to its least.
func (r *Relaxation) fixInBlocks(slack float64) bool {
	const block = 64
	if r.solver.Level() > 0 {
		return true
	}
	var fixed []int
	for j, coeff := range r.coeffs {
		if lo, hi := r.columns[j].bounds(r.solver); lo < hi && math.Abs(coeff) > slack+2 && slack < float64(open/2) {
			fixed = append(fixed, j)
		}
	}
	for ; len(fixed) >= block; fixed = fixed[block:] {
		var total sum
		var least int64
		var pushes []lcg.Atom
		for _, j := range fixed[:block] {
			c := &r.columns[j]
			if lo, hi := c.bounds(r.solver); r.coeffs[j] > 0 {
				total, least, pushes = total.plus(1, c.term), least+lo, append(pushes, c.atLeast(lo+1).Not())
			} else {
				total, least, pushes = total.plus(-1, c.term), least-hi, append(pushes, c.atLeast(hi))
			}
		}
		t, argue := r.graph.Linear(total.terms, total.coeffs, 0), byRounding(r.sum, int64(slack)+1)
		row := &journal.Row{Term: t, Establish: func(w *journal.Writer) {
			argue(w, kernel.Atom{Term: t, Rel: kernel.AtLeast, Value: least + 1})
		}}
		r.solver.ActFor(r.journal.OriginOf(&journal.Sum{Rows: []*journal.Row{row}, Multipliers: []int64{1}}))
		if !r.enforce(pushes, r.solver.Given()) {
			return false
		}
	}
	return true
}

// gatherPremises returns the least that the left side can be.
func (r *Relaxation) gatherPremises() (least float64) {
	r.solver.Charge(4 * len(r.coeffs))
	r.premises = r.premises[:0]
	for j, coeff := range r.coeffs {
		if coeff == 0 {
			continue
		}
		c := &r.columns[j]
		now, hi := c.bounds(r.solver)
		start := c.least
		if coeff < 0 {
			now, start = hi, c.most
		}
		least += coeff * float64(now)
		if now != start && (c.view != lcg.NoView || !r.solver.AtRoot(c.high)) {
			r.premises = append(r.premises, premise{j, coeff * float64(now-start)})
		}
	}
	return least
}

// cite returns the reason for what follows from the sum. It spends an excess on leaving out the
// premises that gain least.
func (r *Relaxation) cite(excess float64, withGoal bool) lcg.Reason {
	s := r.solver
	s.Charge(50 * len(r.premises))
	slices.SortStableFunc(r.premises, func(a, b premise) int { return cmp.Compare(a.gain, b.gain) })
	s.ActFor(r.journal.OriginOf(r.sum))
	why := s.Explanation()
	if withGoal && r.cost != lcg.NoView {
		s.BecauseMax(r.cost, s.Max(r.cost))
	}
	for _, p := range r.premises {
		c := &r.columns[p.column]
		switch lo, hi := c.bounds(s); {
		case p.gain < excess:
			excess -= p.gain
		case r.coeffs[p.column] > 0:
			s.BecauseAll(c.atLeast(lo))
		default:
			s.BecauseAll(c.atLeast(hi + 1).Not())
		}
	}
	return s.Close(why)
}

// narrow keeps each term within the slack of its least value.
func (r *Relaxation) narrow(slack float64, cite func(excess float64) lcg.Reason) bool {
	var pushes []lcg.Atom
	for j, coeff := range r.coeffs {
		c := &r.columns[j]
		lo, hi := c.bounds(r.solver)
		switch steps := slack / math.Abs(coeff); {
		case !(steps < float64(hi-lo)):
		case coeff > 0:
			pushes = append(pushes, c.atLeast(lo+int64(steps)+1).Not())
		default:
			pushes = append(pushes, c.atLeast(hi-int64(steps)))
		}
	}
	return len(pushes) == 0 || r.enforce(pushes, cite(0))
}

func (r *Relaxation) enforce(pushes []lcg.Atom, why lcg.Reason) bool {
	for _, a := range pushes {
		x, bound, isBound := a.Bound()
		if l, _ := a.Lit(); isBound && !r.solver.SetMin(x, bound, why) || !isBound && !r.solver.Assign(l, why) {
			return false
		}
	}
	return true
}
