package lp

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// smallestPivot is the magnitude below which a basis counts as singular.
	smallestPivot = 1e-10
	// pivotThreshold is how small a pivot may be beside the largest of its column.
	pivotThreshold = 0.1
	// searchedLines is how many rows and columns are searched for a sparse pivot.
	searchedLines = 4
	// maxFill bounds the factors, as a multiple of the basis and its dimension.
	maxFill = 60
	// Memory is checked each time that fillStep more elements have been filled in.
	fillStep, bytesPerFill = 1 << 16, 48

	none = -1
)

// elimination is the scratch space of factorise. A column is known by its place
// in the list that factorise was given.
type elimination struct {
	// pivotOf gives a column's pivot row, and done marks the rows that have one.
	pivotOf []int32
	done    []bool
	// pattern lists the columns of each open row.
	pattern               [][]int32
	rowCount, columnCount []int32
	queue                 []int32
	// active and upper are a column's elements in open and in done rows.
	active, upper       [][]entry
	byRows, byColumns   buckets
	multiplier          []float64
	seen                []bool
	entries, maxEntries int
}

// factorise decomposes the basis of m rows that has the given columns and the unit
// vectors of the rows in slacks. It takes singletons first, and then pivots of low
// cost in the sense of Markowitz (1957). Afterwards pivotOf gives each column's
// position. A column that depends on the others has none, and a unit vector takes
// its place. So do all that are left if the factors grow too large or the meter stops.
func (f *factor) factorise(m int, slacks []int32, columns [][]entry, meter *work.Meter) {
	f.reset(m, len(columns))
	for _, row := range slacks {
		f.finishPivot(row, 1)
	}
	for c, column := range columns {
		for _, e := range column {
			if !f.done[e.at] {
				f.pattern[e.at] = append(f.pattern[e.at], int32(c))
				f.rowCount[e.at]++
				f.columnCount[c]++
			}
		}
		f.entries += len(column)
	}
	f.maxEntries = maxFill * (f.entries + m)
	f.takeColumnSingletons(columns)
	f.takeRowSingletons(columns)
	if len(f.uOrder.pivots) < m {
		f.eliminateNucleus(columns, meter)
	}
	for row, done := range f.done {
		if !done {
			f.finishPivot(int32(row), 1)
		}
	}
	f.lOrder.pivots = append(f.lOrder.pivots[:0], f.uOrder.pivots...)
	f.lOrder.rank = append(f.lOrder.rank[:0], f.uOrder.rank...)
	f.lEmpty = transpose(f.lColumns, f.lRows) == 0
	transpose(f.uColumns, f.uRows)
	f.work += int64(50*m + 30*f.entries)
}

func (f *factor) reset(m, columns int) {
	for _, lists := range []*[][]entry{&f.lColumns, &f.lRows, &f.uColumns, &f.uRows} {
		*lists = emptied(*lists, m)
	}
	f.pattern = emptied(f.pattern, m)
	f.diagonal, f.uOrder.rank = resized(f.diagonal, m), resized(f.uOrder.rank, m)
	f.due = resized(f.due, (m+maxUpdates)/64+1)
	f.done, f.rowCount = resized(f.done, m), resized(f.rowCount, m)
	f.pivotOf, f.columnCount = resized(f.pivotOf, columns), resized(f.columnCount, columns)
	clear(f.done)
	clear(f.rowCount)
	clear(f.columnCount)
	for c := range f.pivotOf {
		f.pivotOf[c] = none
	}
	f.uOrder.pivots, f.etas, f.etaEntries = f.uOrder.pivots[:0], f.etas[:0], f.etaEntries[:0]
	f.growth, f.entries = 0, 0
}

// emptied returns n empty lists that keep their storage.
func emptied[T any](lists [][]T, n int) [][]T {
	lists = resized(lists, n)
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func transpose(from, to [][]entry) (entries int) {
	for i, list := range from {
		for _, e := range list {
			to[e.at] = append(to[e.at], entry{int32(i), e.value})
		}
		entries += len(list)
	}
	return entries
}

func (f *factor) finishPivot(row int32, value float64) {
	f.done[row], f.diagonal[row] = true, value
	f.uOrder.push(row)
}

// pivotOnSingleton takes an element that is alone in its open row or column, which
// changes no other element. It returns false if the element is too small.
func (f *factor) pivotOnSingleton(row, c int32, column []entry) bool {
	pivot := column[find(column, row)].value
	if math.Abs(pivot) < smallestPivot {
		return false
	}
	for _, e := range column {
		switch {
		case f.done[e.at]:
			f.uColumns[row] = append(f.uColumns[row], e)
		case e.at != row:
			f.lColumns[row] = append(f.lColumns[row], entry{e.at, e.value / pivot})
		}
	}
	f.pivotOf[c] = row
	f.finishPivot(row, pivot)
	return true
}

// singletons lists in queue the places whose count is 1.
func (f *factor) singletons(counts []int32) {
	f.queue = f.queue[:0]
	for i, count := range counts {
		if count == 1 {
			f.queue = append(f.queue, int32(i))
		}
	}
}

func (f *factor) takeColumnSingletons(columns [][]entry) {
	f.singletons(f.columnCount)
	for head := 0; head < len(f.queue); head++ {
		c := f.queue[head]
		k := slices.IndexFunc(columns[c], func(e entry) bool { return !f.done[e.at] })
		if k < 0 || !f.pivotOnSingleton(columns[c][k].at, c, columns[c]) {
			continue
		}
		for _, other := range f.pattern[f.pivotOf[c]] {
			f.columnCount[other]--
			if f.columnCount[other] == 1 {
				f.queue = append(f.queue, other)
			}
		}
	}
}

func (f *factor) takeRowSingletons(columns [][]entry) {
	f.singletons(f.rowCount)
	for head := 0; head < len(f.queue); head++ {
		row := f.queue[head]
		k := slices.IndexFunc(f.pattern[row], func(c int32) bool { return f.pivotOf[c] == none })
		if k < 0 || f.done[row] {
			continue
		}
		if c := f.pattern[row][k]; !f.pivotOnSingleton(row, c, columns[c]) {
			continue
		}
		for _, e := range f.lColumns[row] {
			f.rowCount[e.at]--
			if f.rowCount[e.at] == 1 {
				f.queue = append(f.queue, e.at)
			}
		}
	}
}

// eliminateNucleus runs Gaussian elimination on what the singletons have left.
func (f *factor) eliminateNucleus(columns [][]entry, meter *work.Meter) {
	m := len(f.done)
	f.active, f.upper = emptied(f.active, len(columns)), emptied(f.upper, len(columns))
	f.pattern = emptied(f.pattern, m)
	f.multiplier, f.seen = resized(f.multiplier, m), resized(f.seen, m)
	open := m - len(f.uOrder.pivots)
	f.byRows.reset(m, open)
	f.byColumns.reset(len(columns), open)
	for c, column := range columns {
		if f.pivotOf[c] != none {
			continue
		}
		for _, e := range column {
			if f.done[e.at] {
				f.upper[c] = append(f.upper[c], e)
				continue
			}
			f.active[c] = append(f.active[c], e)
			f.pattern[e.at] = append(f.pattern[e.at], int32(c))
		}
		f.byColumns.insert(int32(c), len(f.active[c]))
	}
	for row, done := range f.done {
		if !done {
			f.byRows.insert(int32(row), len(f.pattern[row]))
		}
	}
	reserved := f.entries + fillStep
	for ; open > 0 && f.entries < f.maxEntries && meter.Spend(f.takeWork()); open-- {
		if f.entries > reserved {
			reserved = f.entries + fillStep
			// What is there already will be copied into the finished factors.
			if !meter.Fits(bytesPerFill * int64(reserved)) {
				return
			}
		}
		row, c := f.choosePivot(open)
		if row == none {
			return
		}
		f.eliminate(row, c)
	}
}

// leastPivot returns the magnitude that a pivot in a column must have.
func (f *factor) leastPivot(c int32) float64 {
	var largest float64
	for _, e := range f.active[c] {
		if size := math.Abs(e.value); size > largest {
			largest = size
		}
	}
	f.work += 5 + 2*int64(len(f.active[c]))
	return max(pivotThreshold*largest, smallestPivot)
}

// choosePivot searches the shortest rows and columns for a stable element that
// causes little fill.
func (f *factor) choosePivot(open int) (row, column int32) {
	row, column = none, none
	best, searched := math.MaxInt, 0
	for count := 1; count <= open; count++ {
		enough := func() bool {
			searched++
			return row != none && (searched >= searchedLines || best <= (count-1)*(count-1))
		}
		for c := f.byColumns.first[count]; c != none; c = f.byColumns.next[c] {
			least := f.leastPivot(c)
			for _, e := range f.active[c] {
				if fill := (count - 1) * (len(f.pattern[e.at]) - 1); fill < best && math.Abs(e.value) >= least {
					row, column, best = e.at, c, fill
				}
			}
			if enough() {
				return row, column
			}
		}
		for r := f.byRows.first[count]; r != none; r = f.byRows.next[r] {
			for _, c := range f.pattern[r] {
				fill := (count - 1) * (len(f.active[c]) - 1)
				if fill < best && math.Abs(f.active[c][find(f.active[c], r)].value) >= f.leastPivot(c) {
					row, column, best = r, c, fill
				}
			}
			if enough() {
				return row, column
			}
		}
	}
	return row, column
}

func (f *factor) eliminate(row, c int32) {
	pivot := f.active[c][find(f.active[c], row)].value
	f.byColumns.remove(c)
	f.byRows.remove(row)
	for _, e := range f.active[c] {
		list := f.pattern[e.at]
		k := slices.Index(list, c)
		list[k] = list[len(list)-1]
		f.pattern[e.at] = list[:len(list)-1]
		f.work += int64(20 + k)
		if e.at != row && math.Abs(e.value) > tiny {
			f.multiplier[e.at] = e.value / pivot
			f.lColumns[row] = append(f.lColumns[row], entry{e.at, e.value / pivot})
		}
	}
	for _, other := range f.pattern[row] {
		f.subtractFrom(other, row)
		f.byColumns.remove(other)
		f.byColumns.insert(other, len(f.active[other]))
	}
	for _, e := range f.active[c] {
		if e.at != row {
			f.multiplier[e.at] = 0
			f.byRows.remove(e.at)
			f.byRows.insert(e.at, len(f.pattern[e.at]))
		}
	}
	f.uColumns[row] = append(f.uColumns[row], f.upper[c]...)
	f.pivotOf[c] = row
	f.finishPivot(row, pivot)
}

// subtractFrom moves a column's element in the pivot row to U, and subtracts that
// multiple of the pivot column from the rest.
func (f *factor) subtractFrom(c, row int32) {
	column := f.active[c]
	k := find(column, row)
	value := column[k].value
	column[k] = column[len(column)-1]
	column = column[:len(column)-1]
	f.work += int64(25 + 3*len(column) + 2*len(f.lColumns[row]))
	if math.Abs(value) > tiny {
		f.upper[c] = append(f.upper[c], entry{row, value})
		for k, e := range column {
			if multiplier := f.multiplier[e.at]; multiplier != 0 {
				column[k].value -= multiplier * value
				f.seen[e.at] = true
			}
		}
		for _, e := range f.lColumns[row] {
			if !f.seen[e.at] {
				column = append(column, entry{e.at, -e.value * value})
				f.pattern[e.at] = append(f.pattern[e.at], c)
				f.entries++
			}
			f.seen[e.at] = false
		}
	}
	f.active[c] = column
}

// buckets keeps items in a doubly linked list for each count.
type buckets struct{ first, next, previous, count []int32 }

func (b *buckets) reset(items, largestCount int) {
	b.first = resized(b.first, largestCount+1)
	b.next, b.previous, b.count = resized(b.next, items), resized(b.previous, items), resized(b.count, items)
	for i := range b.first {
		b.first[i] = none
	}
}

func (b *buckets) insert(item int32, count int) {
	next := b.first[count]
	b.next[item], b.previous[item], b.count[item] = next, none, int32(count)
	b.first[count] = item
	if next != none {
		b.previous[next] = item
	}
}

func (b *buckets) remove(item int32) {
	next, previous := b.next[item], b.previous[item]
	if next != none {
		b.previous[next] = previous
	}
	if previous != none {
		b.next[previous] = next
	} else {
		b.first[b.count[item]] = next
	}
}
