package veripb

import "math"

// Multipliers are scaled so that all numbers of their sum add up to sumMagnitude. A float64 has hardly more digits.
const sumMagnitude = 1 << 50

// combine adds up the rows by the program's multipliers, with or without the demand for a better cost.
func (r *relaxation) combine(withCost bool) (sum inequality, derived steps) {
	var parts []*logged
	var weights []float64
	if withCost && r.better.id != 0 {
		parts, weights = append(parts, &r.better), append(weights, 1)
	}
	for _, m := range r.program.Multipliers() {
		side := r.sides[m.Row].lower
		if m.Value < 0 {
			side = r.sides[m.Row].upper
		}
		if side != nil {
			parts, weights = append(parts, side), append(weights, math.Abs(m.Value))
		}
	}
	r.coeffs = append(r.coeffs, make([]int64, len(r.names)-len(r.coeffs))...)
	magnitude := 0.0
	for i, part := range parts {
		magnitude += weights[i] * float64(part.total()+part.degree)
	}
	for i, part := range parts {
		// A weight that is no number fails this test too.
		if factor := weights[i] / magnitude * sumMagnitude; factor >= 1 {
			sum.degree += r.accumulate(int64(factor), part.inequality)
			derived = derived.plus(int64(factor), r.idOf(part))
		}
	}
	for v, coeff := range r.coeffs {
		if coeff > 0 {
			sum.terms = append(sum.terms, term{coeff, positive(v)})
		} else if coeff < 0 {
			sum.terms, sum.degree = append(sum.terms, term{-coeff, not(positive(v))}), sum.degree-coeff
		}
	}
	clear(r.coeffs)
	r.meter.Add(4 * termWork * int64(len(r.coeffs)))
	return sum, derived
}

// accumulate adds a multiple of an inequality to coeffs, and returns what that adds to their right side.
func (r *relaxation) accumulate(factor int64, c inequality) int64 {
	degree := c.degree
	for _, t := range c.terms {
		if v := variable(t.lit); t.lit == positive(v) {
			r.coeffs[v] += factor * t.coeff
		} else {
			r.coeffs[v], degree = r.coeffs[v]-factor*t.coeff, degree-t.coeff
		}
	}
	r.meter.Add(2 * termWork * int64(len(c.terms)))
	return factor * degree
}

func (r *relaxation) idOf(c *logged) id {
	switch {
	case c.id != 0:
	case c.steps == nil:
		c.id = r.rup(c.inequality)
	default:
		c.id = r.derive(c.steps)
	}
	return c.id
}
