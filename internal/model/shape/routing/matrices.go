package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

func isFlag(v *csp.Var) bool { return v == nil || v.Domain.Min() >= 0 && v.Domain.Max() <= 1 }

// findArcs looks for square matrices of 0/1 variables: among the arrays or, since some formats
// have none, by the names or the constraints.
func (o *outline) findArcs() {
	if o.model.Objective == nil {
		return
	}
	before, arrays := len(o.candidates), o.model.Arrays
	if len(arrays) == 0 {
		arrays = o.arraysByName()
	}
	for _, a := range arrays {
		size := a.Size
		if len(size) < 2 || len(size) > 3 || !fitting(size[1]) || slices.ContainsFunc(a.Cells, func(v *csp.Var) bool { return !isFlag(v) }) {
			continue
		}
		n, layers := size[1], len(a.Cells)/size[1]/size[1]
		for k := range layers {
			switch {
			case size[len(size)-1] == n && size[len(size)-2] == n:
				o.addArcs(n, func(i, j int) *csp.Var { return a.Cells[(k*n+i)*n+j] })
			case size[0] == n && len(size) == 3:
				o.addArcs(n, func(i, j int) *csp.Var { return a.Cells[(i*n+j)*layers+k] })
			}
		}
	}
	if len(o.candidates) == before {
		o.inferArcs()
	}
}

// addArcs enters a matrix, unless the model has too few constraints to rule out short cycles.
func (o *outline) addArcs(n int, cell func(i, j int) *csp.Var) {
	o.meter.Charge(workPerConstraint * int64(n*n))
	a := &arcs{rows: make([][]*csp.Var, n)}
	open := 0
	for i := range n {
		for j := range n {
			a.rows[i] = append(a.rows[i], cell(i, j))
		}
		open += count(a.rows[i], func(v *csp.Var) bool { return v != nil && v.Domain.Max() == 1 })
	}
	if 3*len(o.model.Constraints) > open {
		o.addBySize(a)
	}
}

// atMostOne returns the 0/1 variables of which a constraint wants one, or at most one, to be 1.
func (o *outline) atMostOne(c csp.Constraint) []*csp.Var {
	one := csp.Expr(csp.Int(1))
	var list []csp.Expr
	// Partial: degrees are sums or counts.
	switch k := c.(type) {
	case *csp.Sum:
		if o.allowedCounts(k.Condition).Max == 1 && !slices.ContainsFunc(k.Coeffs, func(e csp.Expr) bool { return e != one }) {
			list = k.List
		}
	case *csp.Count:
		if o.allowedCounts(k.Condition).Max == 1 && len(k.Values) == 1 && k.Values[0] == one {
			list = k.List
		}
	}
	if vars := plainVars(list); len(vars) == len(list) && len(vars) > 1 && !slices.ContainsFunc(vars, func(v *csp.Var) bool { return !isFlag(v) }) {
		return vars
	}
	return nil
}

// inferArcs lays out a matrix by the constraints on the degrees: the k-th on arcs out of a node and
// the k-th on arcs into one are taken to be about the same node. A depot has neither, so its arcs
// are those in only one constraint.
func (o *outline) inferArcs() {
	sides, in := o.degreeLists()
	visits := len(sides[0])
	if visits != len(sides[1]) || !fitting(visits) {
		return
	}
	cells, depots := map[[2]int]*csp.Var{}, 0
	for side, lists := range sides {
		for node, list := range lists {
			depot := visits
			for _, v := range list {
				at := [2]int{in[0][v] - 1, in[1][v] - 1}
				if at[1-side] < 0 {
					at[side], at[1-side] = node, depot
					depot++
				}
				cells[at] = v
			}
			depots = max(depots, depot-visits)
		}
	}
	if depots < visits {
		o.addArcs(visits+depots, func(i, j int) *csp.Var { return cells[[2]int{i, j}] })
	}
}

// degreeLists sorts the lists with at most one 1 into two sides, within which they share no
// variable. For each side it returns the list of each variable, counted from 1.
func (o *outline) degreeLists() (sides [2][][]*csp.Var, in [2]map[*csp.Var]int) {
	var lists [][]*csp.Var
	for _, c := range o.model.Constraints {
		if list := o.atMostOne(c); len(list) >= fewestVisits {
			lists = append(lists, list)
		}
	}
	if len(lists) < 2*fewestVisits {
		return sides, in
	}
	// The two kinds come one after the other, or by turns. Only then does the first list meet the fourth.
	byTurns := slices.ContainsFunc(lists[0], func(v *csp.Var) bool { return slices.Contains(lists[3], v) })
	in = [2]map[*csp.Var]int{{}, {}}
	for i, list := range lists {
		o.meter.Charge(3 * workPerTerm * int64(len(list)))
		side := 2 * i / len(lists)
		if byTurns {
			side = i % 2
		}
		if slices.ContainsFunc(list, func(v *csp.Var) bool { return in[side][v] > 0 }) {
			return [2][][]*csp.Var{}, in
		}
		sides[side] = append(sides[side], list)
		for _, v := range list {
			in[side][v] = len(sides[side])
		}
	}
	return sides, in
}
