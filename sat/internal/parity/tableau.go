// Package parity solves parity equations by Gauss-Jordan elimination.
package parity

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/xors"
)

// MaxBytes bounds a tableau. One look at a larger one would cost many conflicts.
const MaxBytes = 4 << 20

// noVar marks a column that is free for reuse.
const noVar = -1

// Tableau is a system of equations in reduced form, as the simplex method keeps one (Han
// and Jiang, "When Boolean satisfiability meets Gaussian elimination in a simplex way",
// 2012). Each row has a basic variable that no other row has. Only the other variables
// have columns, so that a long chain of short equations takes few.
type Tableau struct {
	// Contradictory says that the equations have no solution. The rows then mean nothing.
	Contradictory bool
	// Work counts the words that have been read, for the caller to take.
	Work int64

	basic []int32
	odd   []bool
	// columns holds the variable of each, and cells has width words for each row.
	columns []int32
	cells   []uint64
	width   int
	// open and ones mark the columns that Assume found unassigned, and true.
	open, ones []uint64
}

// NewTableau returns nil if the equations need more than maxWork or MaxBytes.
func NewTableau(equations []xors.Equation, vars int, maxWork int64) *Tableau {
	b := builder{Tableau: &Tableau{width: 1}, rowOf: make([]int32, vars), columnOf: make([]int32, vars)}
	for _, e := range equations {
		b.add(e)
		if b.Contradictory {
			break
		}
		if b.Work > maxWork || 8*len(b.cells) > MaxBytes {
			return nil
		}
	}
	b.open, b.ones = make([]uint64, b.width), make([]uint64, b.width)
	return b.Tableau
}

// Len returns the number of rows, which is the rank of the system.
func (t *Tableau) Len() int { return len(t.basic) }

// Basic returns the basic variable of a row.
func (t *Tableau) Basic(row int) int32 { return t.basic[row] }

// Others yields the other variables of a row.
func (t *Tableau) Others(row int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for k, word := range t.row(row) {
			for ; word != 0; word &= word - 1 {
				if !yield(t.columns[64*k+bits.TrailingZeros64(word)]) {
					return
				}
			}
		}
	}
}

func (t *Tableau) row(i int) []uint64 { return t.cells[i*t.width : (i+1)*t.width] }

func flip(set []uint64, i int) { set[i/64] ^= 1 << (i % 64) }

// addToOthers adds row i to the other rows that have a column.
func (t *Tableau) addToOthers(i, column int) {
	source := t.row(i)
	t.Work += int64(len(t.basic))
	for j := range t.basic {
		if t.cells[j*t.width+column/64]>>(column%64)&1 == 1 && j != i {
			t.addRow(t.row(j), source)
			t.odd[j] = t.odd[j] != t.odd[i]
		}
	}
}

func (t *Tableau) addRow(to, source []uint64) {
	t.Work += int64(len(source))
	for k, word := range source {
		to[k] ^= word
	}
}

// Assume takes 1 for a true variable, -1 for a false one and 0 for an unassigned one. It
// makes as many unassigned variables basic as it can. All that follows from the equations
// and the assignment then follows from one row. Nothing needs undoing afterwards.
func (t *Tableau) Assume(value func(v int32) int8) {
	clear(t.open)
	clear(t.ones)
	for column, v := range t.columns {
		if v != noVar {
			t.mark(column, value(v))
		}
	}
	t.Work += int64(len(t.columns) + len(t.basic))
	for i, leaving := range t.basic {
		if value(leaving) == 0 {
			continue
		}
		column := t.firstOpen(i)
		if column < 0 {
			continue
		}
		// The two variables swap places. Other rows lose the one and gain the other, so
		// their cell in the column stays.
		flip(t.row(i), column)
		t.addToOthers(i, column)
		flip(t.row(i), column)
		t.basic[i], t.columns[column] = t.columns[column], leaving
		flip(t.open, column)
		t.mark(column, value(leaving))
	}
}

func (t *Tableau) mark(column int, value int8) {
	if value == 0 {
		flip(t.open, column)
	} else if value > 0 {
		flip(t.ones, column)
	}
}

func (t *Tableau) firstOpen(row int) int {
	for k, word := range t.row(row) {
		t.Work++
		if open := word & t.open[k]; open != 0 {
			return 64*k + bits.TrailingZeros64(open)
		}
	}
	return -1
}

// Implied returns the value that a row gives its basic variable, if the last Assume
// assigned all its others.
func (t *Tableau) Implied(row int) (value, ok bool) {
	if t.firstOpen(row) >= 0 {
		return false, false
	}
	var ones uint64
	for k, word := range t.row(row) {
		ones ^= word & t.ones[k]
	}
	return t.odd[row] != (bits.OnesCount64(ones)%2 == 1), true
}

// builder adds one equation after another to a tableau.
type builder struct {
	*Tableau
	// rowOf and columnOf hold each variable's place plus one. A new variable has neither.
	rowOf, columnOf []int32
	freeColumns     []int
}

func (b *builder) add(e xors.Equation) {
	// One new variable becomes basic, and any others get columns.
	basic := int32(noVar)
	for _, v := range e.Vars {
		if b.rowOf[v] == 0 && b.columnOf[v] == 0 {
			if basic != noVar {
				b.newColumn(basic)
			}
			basic = v
		}
	}
	i := len(b.basic)
	b.cells, b.basic, b.odd = append(b.cells, make([]uint64, b.width)...), append(b.basic, basic), append(b.odd, e.Odd)
	row := b.row(i)
	for _, v := range e.Vars {
		if j := int(b.rowOf[v]) - 1; j >= 0 {
			b.addRow(row, b.row(j))
			b.odd[i] = b.odd[i] != b.odd[j]
		} else if v != basic {
			flip(row, int(b.columnOf[v])-1)
		}
	}
	if basic == noVar {
		k := slices.IndexFunc(row, func(word uint64) bool { return word != 0 })
		if k < 0 {
			b.Contradictory = b.odd[i]
			b.cells, b.basic, b.odd = b.cells[:i*b.width], b.basic[:i], b.odd[:i]
			return
		}
		b.makeBasic(i, 64*k+bits.TrailingZeros64(row[k]))
	}
	b.rowOf[b.basic[i]] = int32(i + 1)
}

// makeBasic gives row i the variable of a column, and frees that.
func (b *builder) makeBasic(i, column int) {
	b.addToOthers(i, column)
	flip(b.row(i), column)
	b.basic[i], b.columns[column] = b.columns[column], noVar
	b.columnOf[b.basic[i]], b.freeColumns = 0, append(b.freeColumns, column)
}

func (b *builder) newColumn(v int32) {
	column := len(b.columns)
	if last := len(b.freeColumns) - 1; last >= 0 {
		column, b.freeColumns = b.freeColumns[last], b.freeColumns[:last]
	} else {
		b.columns = append(b.columns, noVar)
	}
	if column == 64*b.width {
		b.widen(b.width + 1 + b.width/4)
	}
	b.columns[column], b.columnOf[v] = v, int32(column+1)
}

func (b *builder) widen(width int) {
	cells := make([]uint64, width*len(b.basic))
	for i := range b.basic {
		copy(cells[i*width:], b.row(i))
	}
	b.cells, b.width, b.Work = cells, width, b.Work+int64(len(cells))
}
