package kernel

import (
	"cmp"
	"iter"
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

// fitting yields each tuple that lies within the domains of a list, and whether it covers them.
func (ds domains) fitting(n *Node, list []Term) iter.Seq2[int32, bool] {
	return func(yield func(int32, bool) bool) {
		// Only the tuples that fit the narrowest column need a look.
		narrowest := 0
		for j, t := range list {
			if ds[t].Size() < ds[list[narrowest]].Size() {
				narrowest = j
			}
		}
		for _, in := range append(csp.Range(csp.Star, csp.Star), ds[list[narrowest]]...) {
			for _, row := range n.rows.between(n.Table, narrowest, in) {
				if fits, covers := ds.fit(list, n.Table.Tuple(int(row))); fits && !yield(row, covers) {
					return
				}
			}
		}
	}
}

func (ds domains) fit(list []Term, cells []int64) (fits, covers bool) {
	covers = true
	for j, cell := range cells {
		if cell != csp.Star && !ds[list[j]].Contains(cell) {
			return false, false
		}
		covers = covers && (cell == csp.Star || isFixed(ds[list[j]]))
	}
	return true, covers
}

// table is possible if a tuple fits, and certain if one covers the domains.
func (ds domains) table(n *Node) csp.Domain {
	values := no
	for _, covers := range ds.fitting(n, n.Args) {
		if values = either; covers {
			return yes
		}
	}
	return values
}

// tuple may be any that fits, up to the first that covers the domains.
func (ds domains) tuple(n *Node, interest csp.Domain) csp.Domain {
	list := n.Args[1:]
	if row := interest.Min(); isFixed(interest) && row >= 0 {
		if fits, _ := ds.fit(list, n.Table.Tuple(int(row))); !fits {
			return nil
		}
	}
	var rows []int64
	first, last := ds[n.Args[0]].Min()-1, int64(Limit)
	for row, covers := range ds.fitting(n, list) {
		if covers {
			first, last = 0, min(last, int64(row))
		}
		if interest.Contains(int64(row)) {
			rows = append(rows, int64(row))
		}
	}
	return csp.Values(append(rows, -1)...).Intersect(csp.Range(first, last))
}
