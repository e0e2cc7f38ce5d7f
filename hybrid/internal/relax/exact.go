package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/lp"
)

const (
	// The weights are scaled so that weight times norm, over all rows, stays below
	// weightLimit. Rounding at most doubles that, so no coefficient overflows. Values
	// are below 2^62, so no sum of terms overflows 128 bits either.
	weightLimit = 1 << 60
	// finestScale is precise enough, and leaves room to weaken explanations in 64 bits.
	finestScale = 1 << 40
	// maxPremises bounds the memory for reasons. Beyond it, only conflicts are deduced.
	maxPremises = 1 << 19
)

// exact adds up the rows with integer weights, and propagates the result.
//
// Say the cost is 3x + 5y, and a row is x + y >= 2. The weight 3 on that row gives
// 2y + 6 <= cost, so the cost is at least 6, and y is 0 if the cost is at most 7.
// The weight 2 would give x + 3y + 4 <= cost, which is weaker but just as true.
type exact struct {
	id          lcg.ID
	multipliers []lp.Multiplier
	// propagatedAt is the level of the last call of deduce.
	propagatedAt int

	// The inequality is terms <= limit. sum is by column, and zero between uses.
	sum     []int64
	terms   []term
	limit   wide
	weights []weightedRow
	// costWeight is that of the row which bounds the objective by the cost.
	costWeight int64

	// proofs holds what the reasons on the trail refer to, by rising level.
	proofs   []proof
	premises []term
}

type weightedRow struct {
	*row
	weight int64
}

// term is coeff·column. As a premise, it is no less than at the column's bound.
type term struct {
	column       int32
	coeff, bound int64
	// gain is by how much that is above the least that the root allows, at most
	// math.MaxInt64.
	gain int64
}

// proof holds the premises that all deductions from one inequality share.
type proof struct {
	level    int
	from, to int // in premises
	sorted   bool
}

func (e *exact) forgetAbove(level int) {
	for n := len(e.proofs); n > 0 && (level == 0 || e.proofs[n-1].level > level); n-- {
		e.proofs, e.premises = e.proofs[:n-1], e.premises[:e.proofs[n-1].from]
	}
}

// deduce propagates the inequality that the multipliers suggest, which includes
// the objective unless they are a ray. It returns false on a conflict.
func (r *Relaxation) deduce(withCost bool) bool {
	if withCost && r.cost == none || !r.roundMultipliers(withCost) {
		return true
	}
	r.combine()
	s, slack := r.solver, r.limit
	for k := range r.terms {
		t := &r.terms[k]
		c := &r.columns[t.column]
		lo, hi := c.bounds(s)
		t.bound, t.gain = lo, product(t.coeff, lo-c.min).clamped()
		if t.coeff < 0 {
			t.bound, t.gain = hi, product(t.coeff, hi-c.max).clamped()
		}
		slack = slack.minus(product(t.coeff, t.bound))
	}
	s.Charge(15 * len(r.terms))
	if slack.negative() {
		excess := widen(-1).minus(slack).clamped()
		return s.Assign(lcg.False, r.reason(r.newProof(), term{column: none}, excess))
	}
	return len(r.premises) > maxPremises || r.narrow(slack)
}

// roundMultipliers turns the multipliers into integer weights for rows of the form
// sum <= bound. It returns false if the numbers are too large for that.
func (r *Relaxation) roundMultipliers(withCost bool) bool {
	var total float64
	for _, m := range r.multipliers {
		total += math.Abs(m.Value) * r.active[m.Row].norm
	}
	if withCost {
		total += r.objective.norm + float64(r.model.Scale)
	}
	if !(total > 0 && total < math.MaxFloat64) {
		return false
	}
	_, exponent := math.Frexp(weightLimit / total)
	scale := math.Ldexp(1, exponent-1)
	r.costWeight = 0
	if withCost {
		scale = min(scale, finestScale)
		r.costWeight = int64(scale)
	}
	if withCost && scale < 1 || scale*total > weightLimit {
		return false
	}
	r.weights = r.weights[:0]
	for _, m := range r.multipliers {
		row, weight := r.active[m.Row], -int64(math.Round(m.Value*scale))
		if weight > 0 && row.max != open || weight < 0 && row.min != -open {
			r.weights = append(r.weights, weightedRow{row, weight})
		}
	}
	return true
}

// side returns the bound that the weight's sign selects.
func (w weightedRow) side() int64 {
	if w.weight > 0 {
		return w.max
	}
	return w.min
}

// combine sets terms and limit to the weighted sum of the rows.
func (r *Relaxation) combine() {
	r.terms, r.limit = r.terms[:0], wide{}
	entries := 0
	add := func(row *row, weight int64) {
		for k, j := range row.columns {
			r.sum[j] += weight * row.coeffs[k]
		}
		entries += len(row.columns)
	}
	for _, w := range r.weights {
		add(w.row, w.weight)
		r.limit = r.limit.plus(product(w.weight, w.side()))
	}
	if r.costWeight > 0 {
		add(r.objective, r.costWeight)
		r.limit = r.limit.minus(product(r.costWeight, r.offset))
		r.terms = append(r.terms, term{column: r.cost, coeff: -r.costWeight * r.model.Scale})
	}
	for _, l := range r.live {
		if coeff := r.sum[l.column]; coeff != 0 {
			r.terms = append(r.terms, term{column: l.column, coeff: coeff})
			r.sum[l.column] = 0
		}
	}
	r.solver.Charge(20*len(r.weights) + 2*entries + 2*len(r.live))
}

// narrow keeps each term within the slack of its least value.
func (r *Relaxation) narrow(slack wide) bool {
	s, proof := r.solver, none
	for _, t := range r.terms {
		c := &r.columns[t.column]
		if c.kind == auxiliaryColumn || t.column == r.cost && s.Level() > 0 {
			continue
		}
		lo, hi := c.bounds(s)
		size, reach := t.coeff, hi-t.bound
		if t.coeff < 0 {
			size, reach = -t.coeff, t.bound-lo
		}
		if !slack.less(product(size, reach)) {
			continue
		}
		if proof == none {
			proof = r.newProof()
		}
		// One step further, the term would pass the slack by size - remainder.
		steps, remainder := slack.divide(size)
		pushed := term{column: t.column, coeff: t.coeff, bound: t.bound + steps}
		if t.coeff < 0 {
			pushed.bound = t.bound - steps
		}
		if !r.enforce(pushed, r.reason(proof, pushed, size-remainder-1)) {
			return false
		}
	}
	return true
}

// enforce keeps a term from rising beyond its bound.
func (r *Relaxation) enforce(t term, why lcg.Reason) bool {
	s, c := r.solver, &r.columns[t.column]
	s.Charge(30)
	switch {
	case c.kind == viewColumn && t.coeff > 0:
		return s.SetMax(c.view, t.bound, why)
	case c.kind == viewColumn:
		return s.SetMin(c.view, t.bound, why)
	case t.coeff > 0:
		return s.Assign(c.lit.Not(), why)
	}
	return s.Assign(c.lit, why)
}

// newProof stores the premises of the current inequality.
func (r *Relaxation) newProof() int {
	from := len(r.premises)
	for _, t := range r.terms {
		if t.gain > 0 {
			r.premises = append(r.premises, t)
		}
	}
	r.proofs = append(r.proofs, proof{level: r.solver.Level(), from: from, to: len(r.premises)})
	return len(r.proofs) - 1
}

// reason stands for the premises of a proof, but for the pushed term's own. They
// may lose as much as the excess, and still imply the deduction.
func (r *Relaxation) reason(proof int, pushed term, excess int64) lcg.Reason {
	if r.solver.Audited() {
		r.audit(proof, pushed, excess)
	}
	return r.id.Lazy(r.solver.Note(int64(proof), int64(pushed.column), excess))
}

// weaken spends the excess on dropping the premises that contribute least, and
// passes on the others.
func (r *Relaxation) weaken(proof int, pushed int32, excess int64, cite func(term)) {
	p := &r.proofs[proof]
	premises := r.premises[p.from:p.to]
	if !p.sorted {
		slices.SortFunc(premises, func(a, b term) int {
			return cmp.Or(cmp.Compare(a.gain, b.gain), cmp.Compare(b.column, a.column))
		})
		p.sorted = true
		r.solver.Meter.Add(60 * int64(len(premises)))
	}
	r.solver.Meter.Add(3 * int64(len(premises)))
	for _, t := range premises {
		size := abs(t.coeff)
		switch {
		case t.column == pushed:
		case t.gain <= excess && t.gain < math.MaxInt64:
			excess -= t.gain
		case size <= excess:
			t.bound -= excess / t.coeff
			excess %= size
			cite(t)
		default:
			cite(t)
		}
	}
}

// explainer spells out the relaxation's reasons. Nothing wakes it.
type explainer struct{ r *Relaxation }

func (e explainer) Name() string              { return e.r.Name() }
func (e explainer) Propagate(*lcg.Store) bool { return true }

func (e explainer) Explain(s *lcg.Store, key int32, _ int64, _ lcg.Moment) {
	note := s.Notes(key)
	e.r.weaken(int(note[0]), int32(note[1]), note[2], func(t term) {
		switch c := &e.r.columns[t.column]; {
		case c.kind == viewColumn && t.coeff > 0:
			s.BecauseMin(c.view, t.bound)
		case c.kind == viewColumn:
			s.BecauseMax(c.view, t.bound)
		case t.coeff > 0:
			s.Because(c.lit)
		default:
			s.Because(c.lit.Not())
		}
	})
}
