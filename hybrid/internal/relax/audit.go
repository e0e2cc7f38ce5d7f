package relax

import (
	"fmt"
	"math/big"
	"slices"
)

// audit derives a deduction again, in unbounded integers. With the root's bounds,
// the premises that will be cited and the opposite of the conclusion, the weighted
// rows must be impossible, or it panics.
func (r *Relaxation) audit(proof int, pushed term, excess int64) {
	bounds := map[int32][2]int64{}
	boundsOf := func(j int32) [2]int64 {
		if known, ok := bounds[j]; ok {
			return known
		}
		return [2]int64{r.columns[j].min, r.columns[j].max}
	}
	assume := func(t term) {
		b := boundsOf(t.column)
		if t.coeff > 0 {
			b[0] = t.bound
		} else {
			b[1] = t.bound
		}
		bounds[t.column] = b
	}
	r.weaken(proof, pushed.column, excess, assume)
	if pushed.column != none {
		pushed.bound += pushed.coeff / abs(pushed.coeff)
		assume(pushed)
	}

	times := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	rows := slices.Clone(r.weights)
	if r.costWeight > 0 {
		costRow := &row{
			columns: append(slices.Clone(r.objective.columns), r.cost),
			coeffs:  append(slices.Clone(r.objective.coeffs), -r.model.Scale),
			max:     -r.offset,
		}
		rows = append(rows, weightedRow{costRow, r.costWeight})
	}
	coeffs, slack := map[int32]*big.Int{}, new(big.Int)
	for _, w := range rows {
		if abs(w.side()) == open {
			panic("hybrid: the relaxation weighs the open side of a row")
		}
		slack.Add(slack, times(w.weight, w.side()))
		for k, j := range w.columns {
			if coeffs[j] == nil {
				coeffs[j] = new(big.Int)
			}
			coeffs[j].Add(coeffs[j], times(w.weight, w.coeffs[k]))
		}
	}
	for j, coeff := range coeffs {
		value := boundsOf(j)[0]
		if coeff.Sign() < 0 {
			value = boundsOf(j)[1]
		}
		slack.Sub(slack, coeff.Mul(coeff, big.NewInt(value)))
	}
	if slack.Sign() >= 0 {
		panic(fmt.Sprintf("hybrid: the relaxation's deduction %+v leaves a slack of %v", pushed, slack))
	}
}

// AuditRows panics unless the solver's solution meets each row without auxiliaries.
// Rows hold only within the root's bounds, so it must have been found since the
// last visit to the root.
func (r *Relaxation) AuditRows() {
	for _, row := range r.pool {
		if slices.ContainsFunc(row.columns, func(j int32) bool { return r.columns[j].kind == auxiliaryColumn }) {
			continue
		}
		var sum wide
		for k, j := range row.columns {
			value, _ := r.columns[j].bounds(r.solver)
			sum = sum.plus(product(row.coeffs[k], value))
		}
		if total := sum.clamped(); total < row.min || total > row.max {
			panic(fmt.Sprintf("hybrid: a solution violates the relaxation's row %+v", *row))
		}
	}
}
