package flatzinc

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (w *writer) constraint(c flat.Constraint) {
	// Partial: withoutGlobals and lowering have decomposed the others.
	switch c := c.(type) {
	case *flat.Clause:
		w.clause(c.Lits)
	case *flat.Bind:
		w.parity([]flat.Lit{c.Bool.Ne(1), c.Lit})
	case *flat.Xor:
		w.parity(c.Lits)
	case *flat.Linear:
		coeffs, vars := w.terms(c.Terms)
		w.unless([]flat.Lit{c.If.Not()}, "int_lin_"+relationNames[c.Rel], spellList(coeffs), spellList(vars), spellInt(c.RHS))
	case *flat.Product:
		w.call("int_times", w.integer(c.X), w.integer(c.Y), w.integer(c.Result))
	case *flat.Abs:
		w.call("int_abs", w.integer(c.X), w.integer(c.Result))
	case *flat.Extremum:
		w.extremum(c)
	case *flat.Element:
		w.element(c)
	case *flat.AllDifferent:
		w.allDifferent(c)
	case *flat.Table:
		w.table(c)
	default:
		panic(fmt.Sprintf("flatzinc: no predicate for %T", c))
	}
}

func (w *writer) terms(terms []flat.Term) (coeffs, vars []string) {
	for _, t := range terms {
		coeffs, vars = append(coeffs, spellInt(t.Coeff)), append(vars, w.integer(t.Var))
	}
	return coeffs, vars
}

// signed sorts the variables of literals by their sign.
func (w *writer) signed(lits []flat.Lit) (positive, negative []string) {
	for _, l := range lits {
		if name, negated := w.boolean(l); negated {
			negative = append(negative, name)
		} else {
			positive = append(positive, name)
		}
	}
	return positive, negative
}

// clause requires one of the literals, or one of the further variables.
func (w *writer) clause(lits []flat.Lit, further ...string) {
	positive, negative := w.signed(lits)
	if len(lits)+len(further) == 0 {
		// This is how MiniZinc spells it, and some solvers crash on an empty clause.
		w.call("bool_eq", "false", "true")
		return
	}
	w.call("bool_clause", spellList(append(positive, further...)), spellList(negative))
}

func (w *writer) parity(lits []flat.Lit) {
	positive, negative := w.signed(lits)
	vars := slices.Concat(positive, negative)
	switch even := len(negative)%2 == 1; {
	case len(vars) == 2 && even:
		w.call("bool_eq", vars...)
	case len(vars) == 2:
		w.call("bool_not", vars...)
	case even:
		w.call("array_bool_xor", spellList(append(vars, "true")))
	default:
		w.call("array_bool_xor", spellList(vars))
	}
}

// unless requires a predicate to hold, or else one of the literals.
func (w *writer) unless(lits []flat.Lit, predicate string, arguments ...string) {
	if lits = slices.DeleteFunc(lits, func(l flat.Lit) bool { return w.Domains.Decide(l) == flat.False }); len(lits) == 0 {
		w.call(predicate, arguments...)
	} else {
		w.clause(lits, w.reified(predicate, arguments...))
	}
}

func (w *writer) reified(predicate string, arguments ...string) string {
	name := w.newBoolean()
	w.call(predicate+"_reif", append(arguments, name)...)
	return name
}

// extremum goes two at a time, since a solver need not have array_int_maximum.
func (w *writer) extremum(c *flat.Extremum) {
	predicate, sofar, last := "int_min", w.integer(c.Vars[0]), len(c.Vars)-1
	if c.Largest {
		predicate = "int_max"
	}
	hull := hullOf(w.Domains.Union(c.Vars))
	for _, v := range c.Vars[min(1, last):last] {
		partial := w.newInteger(csp.Range(hull.lo, hull.hi))
		w.call(predicate, sofar, w.integer(v), partial)
		sofar = partial
	}
	w.call(predicate, sofar, w.integer(c.Vars[last]), w.integer(c.Result))
}

func (w *writer) element(c *flat.Element) {
	index := w.integer(c.Index)
	if c.Start != 1 {
		shifted := w.newInteger(csp.Range(1, int64(len(c.List))))
		w.call("int_lin_eq", "[1,-1]", spellList([]string{index, shifted}), spellInt(c.Start-1))
		index = shifted
	}
	predicate := "array_var_int_element"
	if all(c.List, w.Domains.Fixed) {
		predicate = "array_int_element"
	}
	w.call(predicate, index, spellList(spellAll(c.List, w.integer)), w.integer(c.Result))
}

func (w *writer) allDifferent(c *flat.AllDifferent) {
	for i, x := range c.Vars {
		var excused []string
		for _, in := range c.Except {
			excused = append(excused, w.reified("set_in", w.integer(x), fmt.Sprintf("%d..%d", in.Min-c.Offsets[i], in.Max-c.Offsets[i])))
		}
		for j, y := range c.Vars[:i] {
			arguments := []string{"[1,-1]", spellList([]string{w.integer(x), w.integer(y)}), spellInt(c.Offsets[j] - c.Offsets[i])}
			if excused == nil {
				w.call("int_lin_ne", arguments...)
			} else {
				w.clause(nil, append(slices.Clip(excused), w.reified("int_lin_ne", arguments...))...)
			}
		}
	}
}

func (w *writer) table(c *flat.Table) {
	var rows [][]int64
	for i := range c.Tuples.Len() {
		rows = append(rows, c.Tuples.Tuple(i))
	}
	slices.SortFunc(rows, slices.Compare)
	rows = slices.CompactFunc(rows, slices.Equal)
	if !c.Conflicts && len(rows) > 0 && !slices.Contains(c.Tuples.Cells, csp.Star) {
		row := w.newInteger(csp.Range(1, int64(len(rows))))
		for i, v := range c.Vars {
			column := spellAll(rows, func(tuple []int64) string { return spellInt(tuple[i]) })
			w.call("array_int_element", row, spellList(column), w.integer(v))
		}
		return
	}
	var unmatched []string
	for _, tuple := range rows {
		var differences []flat.Lit
		for i, value := range tuple {
			if value != csp.Star {
				differences = append(differences, c.Vars[i].Ne(value))
			}
		}
		if c.Conflicts {
			w.clause(differences)
			continue
		}
		positive, negative := w.signed(differences)
		unmatched = append(unmatched, w.disjunction(positive, negative))
	}
	if !c.Conflicts {
		w.call("bool_clause", "[]", spellList(append(unmatched, "true")))
	}
}

// disjunction returns a variable that tells whether a clause holds.
func (w *writer) disjunction(positive, negative []string) string {
	name := w.newBoolean()
	w.call("bool_clause", spellList(positive), spellList(append(negative, name)))
	for _, v := range positive {
		w.call("bool_le", v, name)
	}
	for _, v := range negative {
		w.call("bool_clause", spellList([]string{v, name}), "[]")
	}
	return name
}
