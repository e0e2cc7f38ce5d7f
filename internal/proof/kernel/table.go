package kernel

import (
	"cmp"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
)

// sortedRows holds the numbers of a table's tuples, in the order of each column that was asked for.
type sortedRows [][]int32

// between returns the tuples whose cell in a column lies in an interval.
func (s sortedRows) between(table *csp.Table, column int, in csp.Interval) []int32 {
	cell := func(row int32) int64 { return table.Cells[int(row)*table.Arity+column] }
	if s[column] == nil {
		for row := range int32(table.Len()) {
			s[column] = append(s[column], row)
		}
		slices.SortFunc(s[column], func(a, b int32) int { return cmp.Compare(cell(a), cell(b)) })
	}
	rows := s[column]
	rows = rows[sort.Search(len(rows), func(i int) bool { return cell(rows[i]) >= in.Min }):]
	return rows[:sort.Search(len(rows), func(i int) bool { return cell(rows[i]) > in.Max })]
}

// table is possible if a tuple lies within the domains, and certain if one covers them.
func (ds domains) table(n *Node) csp.Domain {
	// Only the tuples that fit the narrowest column need a look.
	narrowest := 0
	for j, arg := range n.Args {
		if ds[arg].Size() < ds[n.Args[narrowest]].Size() {
			narrowest = j
		}
	}
	possible := false
	for _, in := range append(csp.Range(csp.Star, csp.Star), ds[n.Args[narrowest]]...) {
		for _, row := range n.rows.between(n.Table, narrowest, in) {
			fits, covers := ds.tuple(n.Args, n.Table.Tuple(int(row)))
			if covers {
				return yes
			}
			possible = possible || fits
		}
	}
	return truth(possible, false)
}

func (ds domains) tuple(list []Term, cells []int64) (fits, covers bool) {
	covers = true
	for j, cell := range cells {
		if cell != csp.Star && !ds[list[j]].Contains(cell) {
			return false, false
		}
		covers = covers && (cell == csp.Star || isFixed(ds[list[j]]))
	}
	return true, covers
}
