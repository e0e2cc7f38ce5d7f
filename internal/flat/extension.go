package flat

import "github.com/tandem-csp/tandem/csp"

// projection names a table whose repeated columns are merged.
type projection struct {
	table   *csp.Table
	columns string
}

// table emits a table constraint, after merging the columns of a repeated variable.
func (b *builder) table(vars []Var, tuples *csp.Table, conflicts bool) {
	distinct, columns := make([]Var, 0, len(vars)), make([]int64, len(vars))
	position := map[Var]int64{}
	for i, v := range vars {
		if _, seen := position[v]; !seen {
			position[v] = int64(len(distinct))
			distinct = append(distinct, v)
		}
		columns[i] = position[v]
	}
	if len(distinct) < len(vars) {
		name := projection{tuples, string(key{}.with(columns...))}
		if b.tables.projected[name] == nil {
			b.spend(workPerCell * int64(len(tuples.Cells)))
			b.tables.projected[name] = mergeColumns(tuples, columns, len(distinct))
		}
		tuples = b.tables.projected[name]
	}
	switch {
	case tuples.Len() == 0:
		b.require(truthOf(conflicts))
	case len(distinct) == 1:
		listed := csp.Values(tuples.Cells...)
		b.require(xor(or(truthOf(listed.Min() == csp.Star), b.member(distinct[0], listed)), truthOf(conflicts)))
	default:
		b.emit(&Table{Vars: distinct, Tuples: tuples, Conflicts: conflicts})
	}
}

func mergeColumns(tuples *csp.Table, columns []int64, arity int) *csp.Table {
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

func (b *builder) regular(c *csp.Regular) {
	if len(c.List) == 0 {
		b.require(truthOf(c.Automaton.Accepts(nil)))
		return
	}
	b.emit(&Regular{Vars: b.terms(c.List), Automaton: c.Automaton})
}
