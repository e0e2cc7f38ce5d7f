package flat

import "github.com/tandem-csp/tandem/csp"

// Table requires Vars, which are distinct and at least two, to match a tuple
// or, with Conflicts, none. Tuples may repeat, hold csp.Star and hold any value
// outside the domains. Many constraints share one *csp.Table.
type Table struct {
	Vars      []Var
	Tuples    *csp.Table
	Conflicts bool
	// Expression, if not nil, is what the table was made of. Engines ignore it.
	Expression *Expression
}

// Expression says the same as a Table, for an engine to which that is too large.
type Expression struct {
	// Expr must equal 1. Its variable of Index i stands for Args[i].
	Expr csp.Expr
	Args []Var
	// Assignments is the number of them that were tabulated.
	Assignments int64
}

// Scope implements [Constraint].
func (c *Table) Scope() []Var { return c.Vars }

func (c *Table) renamed(r Renaming) Constraint {
	renamed := &Table{Vars: r.Vars(c.Vars), Tuples: c.Tuples, Conflicts: c.Conflicts}
	if e := c.Expression; e != nil {
		renamed.Expression = &Expression{e.Expr, r.Vars(e.Args), e.Assignments}
	}
	return renamed
}

func (c *Table) spell(s *Speller) { s.flag(c.Conflicts).shared(c.Tuples).vars(c.Vars...) }

func (c *Table) holds(a assignment) bool {
	return csp.Holds(&csp.Extension{List: a.list(c.Vars...), Table: c.Tuples, Conflicts: c.Conflicts}, nil)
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
