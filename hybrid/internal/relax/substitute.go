package relax

import "slices"

// maxSubstitutions is in how many rows a looked-up integer may be spelt out.
const maxSubstitutions = 2

// substitute replaces an integer that is looked up by a choice, such as the cost of
// a worker's job, by the sum over that choice, if few rows use it. That saves a long
// row, and shows the simplex solver and the cuts what each alternative weighs. The
// integer's bounds are not missed, since propagation rules out the alternatives
// beyond them. It returns false if the objective overflows.
func (r *Relaxation) substitute(z *linearizer) bool {
	uses := make([]int32, len(r.columns))
	for _, row := range append(slices.Clip(z.rows), r.objective) {
		for _, j := range row.columns {
			uses[j]++
		}
	}
	definitions := map[int32]*row{}
	defining := map[*row]bool{}
	for _, l := range z.lookUps {
		if c := &r.columns[l.column]; !c.pinned && !c.replaced && uses[l.column] <= 1+maxSubstitutions {
			c.replaced, definitions[l.column], defining[l.row] = true, l.row, true
		}
	}
	// spellOut adds a row, less the multiples of the definitions that cancel their columns.
	spellOut := func(old *row) {
		r.addRow(1, old)
		for k, j := range old.columns {
			if definition := definitions[j]; definition != nil {
				r.addRow(-old.coeffs[k], definition)
				r.add(old.coeffs[k], constant(definition.max))
			}
		}
		r.solver.Charge(20 * r.work)
		r.work = 0
	}
	for _, old := range z.rows {
		row := old
		if defining[old] {
			continue
		}
		if slices.ContainsFunc(old.columns, func(j int32) bool { return r.columns[j].replaced }) {
			spellOut(old)
			row = r.between(old.min, old.max)
		}
		if row != nil {
			r.pool = append(r.pool, row)
		}
	}
	spellOut(r.objective)
	r.add(1, constant(r.offset))
	return r.takeObjective()
}

// lookUp is an equation in which a view has coefficient 1, and no other view occurs.
type lookUp struct {
	column int32
	row    *row
}

// noteLookUp takes a row whose first column is x, if it is such an equation.
func (z *linearizer) noteLookUp(x affine, r *row) {
	if r != nil && r.min == r.max && x.coeff == 1 && z.columns[x.column].kind == viewColumn &&
		len(r.columns) > 0 && r.columns[0] == x.column && r.coeffs[0] == 1 {
		z.lookUps = append(z.lookUps, lookUp{x.column, r})
	}
}

// pinned returns a variable that a separator needs as a column.
func (z *linearizer) pinned(x affine) affine {
	if x.coeff != 0 {
		z.columns[x.column].pinned = true
	}
	return x
}
