package flat

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
)

// Renaming gives each variable another, and Zero itself.
type Renaming func(Var) Var

// Vars returns a renamed copy.
func (r Renaming) Vars(vars []Var) []Var {
	renamed := make([]Var, len(vars))
	for i, v := range vars {
		renamed[i] = r(v)
	}
	return renamed
}

// Terms returns a renamed copy.
func (r Renaming) Terms(terms []Term) []Term {
	renamed := make([]Term, len(terms))
	for i, t := range terms {
		renamed[i] = r(t.Var).Times(t.Coeff)
	}
	return renamed
}

func (r Renaming) lit(l Lit) Lit { return Lit{r(l.Var), l.Rel, l.Value} }

func (r Renaming) lits(lits []Lit) []Lit {
	renamed := make([]Lit, len(lits))
	for i, l := range lits {
		renamed[i] = r.lit(l)
	}
	return renamed
}

// Constraint returns a renamed copy. If two variables get one name, a Linear or a
// Table is left for the caller to mend.
func (r Renaming) Constraint(c Constraint) Constraint {
	switch c := c.(type) {
	case *Clause:
		return &Clause{r.lits(c.Lits)}
	case *Bind:
		return &Bind{r(c.Bool), r.lit(c.Lit)}
	case *Xor:
		return &Xor{r.lits(c.Lits)}
	case *Linear:
		return &Linear{r.Terms(c.Terms), c.Rel, c.RHS, r.lit(c.If)}
	case *Product:
		return &Product{r(c.X), r(c.Y), r(c.Result)}
	case *Abs:
		return &Abs{r(c.X), r(c.Result)}
	case *Extremum:
		return &Extremum{r.Vars(c.Vars), c.Largest, r(c.Result)}
	case *Element:
		return &Element{r.Vars(c.List), r(c.Index), c.Start, r(c.Result)}
	case *Table:
		return &Table{r.Vars(c.Vars), c.Tuples, c.Conflicts, r.expression(c.Expression)}
	case *Regular:
		return &Regular{r.Vars(c.Vars), c.Automaton}
	case *AllDifferent:
		return &AllDifferent{r.Vars(c.Vars), c.Offsets, c.Except}
	case *Cumulative:
		return &Cumulative{r.Vars(c.Starts), r.Vars(c.Lengths), r.Vars(c.Heights), r(c.Limit)}
	case *Circuit:
		return &Circuit{r.Vars(c.Next), c.Start}
	case *Count:
		return &Count{r.Vars(c.Vars), c.Values, r(c.Result)}
	case *NValues:
		return &NValues{r.Vars(c.Vars), r(c.Result)}
	case *Lex:
		return &Lex{r.Vars(c.X), r.Vars(c.Y), c.Strict}
	case *Precedence:
		return &Precedence{r.Vars(c.Vars), c.Values}
	case *Inverse:
		return &Inverse{r.Vars(c.X), r.Vars(c.Y), c.XStart, c.YStart}
	case *BinPacking:
		return &BinPacking{r.Vars(c.Bins), c.Sizes, r.Vars(c.Loads)}
	case *DistinctLists:
		lists := make([][]Var, len(c.Lists))
		for i, list := range c.Lists {
			lists[i] = r.Vars(list)
		}
		return &DistinctLists{lists}
	case *Disjunctive:
		return &Disjunctive{r.Vars(c.Starts), r.Vars(c.Lengths)}
	case *Boxes:
		return &Boxes{r.Vars(c.X), r.Vars(c.Y), r.Vars(c.Widths), r.Vars(c.Heights)}
	}
	panic(fmt.Sprintf("flat: unknown constraint %T", c))
}

func (r Renaming) expression(e *Expression) *Expression {
	if e == nil {
		return nil
	}
	return &Expression{e.Expr, r.Vars(e.Args), e.Assignments}
}

// DistinctColumns returns each variable once, and for each of vars its position there.
func DistinctColumns(vars []Var) (distinct []Var, columns []int64) {
	distinct, columns = make([]Var, 0, len(vars)), make([]int64, len(vars))
	position := map[Var]int64{}
	for i, v := range vars {
		if _, seen := position[v]; !seen {
			position[v] = int64(len(distinct))
			distinct = append(distinct, v)
		}
		columns[i] = position[v]
	}
	return distinct, columns
}

// MergeColumns moves each cell of a table to the given column, and drops the
// tuples that would put two values in one.
func MergeColumns(tuples *csp.Table, columns []int64, arity int) *csp.Table {
	merged := &csp.Table{Arity: arity}
	row := make([]int64, arity)
	for i := range tuples.Len() {
		for j := range row {
			row[j] = csp.Star
		}
		consistent := true
		for j, value := range tuples.Tuple(i) {
			if cell := &row[columns[j]]; *cell == csp.Star {
				*cell = value
			} else if value != csp.Star && value != *cell {
				consistent = false
			}
		}
		if consistent {
			merged.Cells = append(merged.Cells, row...)
		}
	}
	return merged
}
