package respell

import (
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
)

// cell is the place of a variable in an array.
type cell struct {
	array *csp.Array
	index []int
}

// arranger copies a model's variables into new arrays.
type arranger struct {
	*speller
	out    *csp.Model
	copies []*csp.Var // by the Index of the original
	order  []int
}

// arrange returns a copy of m whose arrays are laid out so that some of its lists
// and matrices are blocks of them.
func (s *speller) arrange(m *csp.Model) (*csp.Model, []int) {
	a := &arranger{speller: s, out: &csp.Model{Symbols: m.Symbols}, copies: make([]*csp.Var, len(m.Vars))}
	for _, i := range s.Perm(len(m.Constraints)) {
		for _, rows := range a.blocks(m.Constraints[i]) {
			a.place(rows)
		}
	}
	rest := slices.DeleteFunc(slices.Clone(m.Vars), a.placed)
	if len(rest) > 0 && s.chance(50) {
		a.place([][]csp.Expr{csp.Terms(rest...)})
	}
	for _, v := range rest {
		if !a.placed(v) {
			a.declare(v, "v"+strconv.Itoa(v.Index))
		}
	}
	for _, c := range m.Constraints {
		a.out.Add(csp.Map(c, a.translate))
	}
	if m.Objective != nil {
		o := *m.Objective
		o.List, o.Coeffs = a.translateAll(o.List), a.translateAll(o.Coeffs)
		a.out.Objective = &o
	}
	return a.out, a.order
}

// blocks returns the matrices of a constraint, or else its variables as one row.
func (a *arranger) blocks(c csp.Constraint) [][][]csp.Expr {
	// Partial: the others have no rows that an array could spell.
	switch c := c.(type) {
	case *csp.AllDifferentMatrix:
		return [][][]csp.Expr{c.Rows}
	case *csp.ElementMatrix:
		return [][][]csp.Expr{c.Rows}
	case *csp.Lex:
		return [][][]csp.Expr{c.Lists}
	case *csp.NoOverlap:
		if len(c.Origins) > 0 && len(c.Origins[0]) == 1 {
			return [][][]csp.Expr{{slices.Concat(c.Origins...)}, {slices.Concat(c.Lengths...)}}
		}
		return [][][]csp.Expr{c.Origins, c.Lengths}
	}
	return [][][]csp.Expr{{csp.Terms(slices.DeleteFunc(csp.Scope(c), a.placed)...)}}
}

func (a *arranger) placed(v *csp.Var) bool { return a.copies[v.Index] != nil }

func (a *arranger) declare(v *csp.Var, name string) *csp.Var {
	duplicate := a.out.NewVar(name, v.Domain)
	duplicate.Symbolic = v.Symbolic
	a.flags[name] = !v.Symbolic && v.Domain.Min() >= 0 && v.Domain.Max() <= 1
	a.copies[v.Index], a.order = duplicate, append(a.order, v.Index)
	return duplicate
}

// place makes an array around the rows, if they hold only new variables, each once.
func (a *arranger) place(rows [][]csp.Expr) {
	terms := slices.Concat(rows...)
	vars := csp.VarsOf(terms...)
	unfit := func(v *csp.Var) bool { return a.placed(v) || v.Symbolic }
	if len(vars) == 0 || !slices.Equal(csp.Terms(vars...), terms) || slices.ContainsFunc(vars, unfit) {
		return
	}
	extents := a.extents(len(rows), len(rows[0]))
	// Undefined cells lie before and after the block.
	array := &csp.Array{Name: "a" + strconv.Itoa(len(a.out.Arrays))}
	corner, cells := make([]int, len(extents)), 1
	for d, extent := range extents {
		if a.chance(25) {
			corner[d] = a.IntN(2)
			extent += corner[d] + a.IntN(2)
		}
		array.Size, cells = append(array.Size, extent), cells*extent
	}
	array.Cells = make([]*csp.Var, cells)
	for k, v := range vars {
		index, position := indexIn(corner, extents, k), 0
		for d, i := range index {
			position = position*array.Size[d] + i
		}
		name := array.CellName(position)
		array.Cells[position], a.cells[name] = a.declare(v, name), cell{array, index}
	}
	a.out.Arrays = append(a.out.Arrays, array)
}

// extents returns the shape of a block: a single row may be folded, and dimensions
// of extent 1 may stand anywhere.
func (a *arranger) extents(rows, columns int) []int {
	extents := []int{rows, columns}
	if rows == 1 {
		extents = []int{columns}
		for fold := 2; fold < columns && len(extents) == 1; fold++ {
			if columns%fold == 0 && a.chance(70) {
				extents = []int{fold, columns / fold}
			}
		}
	}
	for a.chance(35) && len(extents) < 4 {
		extents = slices.Insert(extents, a.IntN(len(extents)+1), 1)
	}
	return extents
}

// indexIn returns the index of cell k, in row-major order, of a block.
func indexIn(corner, extents []int, k int) []int {
	index := slices.Clone(corner)
	for d, extent := range slices.Backward(extents) {
		index[d] += k % extent
		k /= extent
	}
	return index
}

func (a *arranger) translate(e csp.Expr) csp.Expr {
	switch e := e.(type) {
	case *csp.Var:
		return a.copies[e.Index]
	case *csp.Call:
		return e.Op.Of(a.translateAll(e.Args)...)
	}
	return e
}

func (a *arranger) translateAll(list []csp.Expr) []csp.Expr {
	list = slices.Clone(list)
	for i, e := range list {
		list[i] = a.translate(e)
	}
	return list
}
