package global

import "github.com/tandem-csp/tandem/csp"

// NewStarredTuples indexes a table with stars, for columns with these domains. Each of their
// values gets a cell. Where a tuple has a star, its rest repeats the cell that it supports,
// which is possible for as long as it needs a support.
func NewStarredTuples(s Registry, table *csp.Table, domains []csp.Domain) *Tuples {
	t := &Tuples{arity: table.Arity}
	known, ofColumn := map[Cell]int32{}, make([][]int32, table.Arity)
	for column, d := range domains {
		for value := range d.All() {
			id := int32(len(t.Cells))
			known[Cell{column, value}], ofColumn[column] = id, append(ofColumn[column], id)
			t.Cells = append(t.Cells, Cell{column, value})
		}
	}
	t.rests = make([][]int32, len(t.Cells))
	row := make([]int32, table.Arity)
tuples:
	for k := range table.Len() {
		tuple := table.Tuple(k)
		for column, value := range tuple {
			id, possible := known[Cell{column, value}]
			if !possible && value != csp.Star {
				continue tuples
			}
			row[column] = id
		}
		for column, value := range tuple {
			supported := row[column : column+1]
			if value == csp.Star {
				supported = ofColumn[column]
			}
			s.Allocate(6 * table.Arity * len(supported))
			for _, cell := range supported {
				t.addRest(cell, column, tuple, row)
			}
		}
	}
	return t
}

func (t *Tuples) addRest(cell int32, column int, tuple []int64, row []int32) {
	for other, id := range row {
		if tuple[other] == csp.Star {
			id = cell
		}
		if other != column {
			t.rests[cell] = append(t.rests[cell], id)
		}
	}
}
