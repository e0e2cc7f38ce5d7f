package veripb

import "slices"

// derivation is an inequality in the making, with the steps that lead to it. Each of its
// operations is one of the checker's, and must give exactly the same result.
type derivation struct {
	inequality
	steps steps
	// places holds, by variable, 1 more than the index of its term. It is all 0 outside add.
	places []int32
}

// start begins with a constraint of the proof.
func (d *derivation) start(c inequality, n id) {
	d.terms, d.degree = append(d.terms[:0], c.terms...), c.degree
	d.steps = appendNumber(d.steps[:0], int64(n))
}

func (d *derivation) coeffOf(l literal) int64 {
	if at := slices.IndexFunc(d.terms, func(t term) bool { return t.lit == l }); at >= 0 {
		return d.terms[at].coeff
	}
	return 0
}

func (d *derivation) dropZeros() {
	d.terms = slices.DeleteFunc(d.terms, func(t term) bool { return t.coeff == 0 })
}

// add adds a multiple of another derivation. A literal and its negation add up to 1.
func (d *derivation) add(factor int64, other *derivation, variables int) {
	d.places = append(d.places, make([]int32, variables-len(d.places))...)
	for i, t := range other.terms {
		d.places[variable(t.lit)] = int32(i + 1)
	}
	d.degree += factor * other.degree
	for i, t := range d.terms {
		place := &d.places[variable(t.lit)]
		if *place == 0 {
			continue
		}
		added := term{factor * other.terms[*place-1].coeff, other.terms[*place-1].lit}
		*place = 0
		switch {
		case added.lit == t.lit:
			d.terms[i].coeff += added.coeff
		case added.coeff <= t.coeff:
			d.terms[i].coeff, d.degree = t.coeff-added.coeff, d.degree-added.coeff
		default:
			d.terms[i], d.degree = term{added.coeff - t.coeff, added.lit}, d.degree-t.coeff
		}
	}
	for _, t := range other.terms {
		if place := &d.places[variable(t.lit)]; *place != 0 {
			d.terms, *place = append(d.terms, term{factor * t.coeff, t.lit}), 0
		}
	}
	d.dropZeros()
	d.steps = d.steps.plusSteps(factor, other.steps)
}

// saturate leaves alone an inequality that always holds.
func (d *derivation) saturate() {
	if d.degree <= 0 {
		return
	}
	changed := false
	for i, t := range d.terms {
		if t.coeff > d.degree {
			d.terms[i].coeff, changed = d.degree, true
		}
	}
	if changed {
		d.steps = d.steps.saturated()
	}
}

// weaken takes off each term the amount that is asked for, which may be 0.
func (d *derivation) weaken(g *log, amountOf func(term) int64) {
	for i, t := range d.terms {
		if amount := amountOf(t); amount > 0 {
			d.steps = g.weakened(d.steps, t, amount)
			d.terms[i].coeff, d.degree = t.coeff-amount, d.degree-amount
		}
	}
	d.dropZeros()
}

// divide needs a positive degree.
func (d *derivation) divide(divisor int64) {
	if divisor == 1 {
		return
	}
	for i, t := range d.terms {
		d.terms[i].coeff = (t.coeff-1)/divisor + 1
	}
	d.degree = (d.degree-1)/divisor + 1
	d.steps = d.steps.divided(divisor)
}

// simplify removes the variables that have a value at the root, and saturates.
func (s *search) simplify(d *derivation) {
	values := s.kernel.Values()
	for i, t := range d.terms {
		if values[t.lit] < 0 && s.kernel.Level(t.lit) == 0 {
			d.steps, d.terms[i].coeff = d.steps.plus(t.coeff, s.unitID(t.lit)), 0
		}
	}
	d.weaken(&s.log, func(t term) int64 {
		if values[t.lit] > 0 && s.kernel.Level(t.lit) == 0 {
			return t.coeff
		}
		return 0
	})
	d.saturate()
}
