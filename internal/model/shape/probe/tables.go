package probe

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// lookup reads a list or a matrix of constants. A list is a matrix of one row.
type lookup struct {
	rows               [][]csp.Expr
	row, col, result   Var
	rowStart, colStart int64
}

// listKey names a list that several constraints may share.
type listKey struct {
	first  *csp.Expr
	length int
}

// rangeOf returns the least and the greatest of a list of constants, or false.
func (m *Model) rangeOf(list []csp.Expr) (csp.Interval, bool) {
	if len(list) == 0 {
		return csp.Interval{}, false
	}
	span, known := m.ranges[listKey{&list[0], len(list)}]
	if !known {
		m.Meter.Charge(workPerUse * int64(len(list)))
		span = csp.Interval{Min: math.MaxInt64, Max: math.MinInt64}
		for _, e := range list {
			value, constant := e.(csp.Int)
			if !constant {
				return span, false
			}
			span = csp.Interval{Min: min(span.Min, int64(value)), Max: max(span.Max, int64(value))}
		}
		m.ranges[listKey{&list[0], len(list)}] = span
	}
	return span, true
}

func isVar(e csp.Expr) bool {
	_, ok := e.(*csp.Var)
	return ok
}

func (m *Model) isLookup(c csp.Constraint) bool {
	var rows [][]csp.Expr
	var condition csp.Condition
	// Partial: only these look up constants.
	switch c := c.(type) {
	case *csp.Element:
		if isVar(c.Index) && c.Rank == csp.AnyRank {
			rows, condition = [][]csp.Expr{c.List}, c.Condition
		}
	case *csp.ElementMatrix:
		if isVar(c.Row) && isVar(c.Col) {
			rows, condition = c.Rows, c.Condition
		}
	}
	const workPerRow = 20
	m.Meter.Charge(workPerRow * int64(1+len(rows)))
	return rows != nil && condition.Op == csp.Eq && isVar(condition.Operand) && !slices.ContainsFunc(rows, func(row []csp.Expr) bool {
		_, constant := m.rangeOf(row)
		return !constant
	})
}

func (m *Model) addLookup(c csp.Constraint) {
	of := func(e csp.Expr) Var { return m.Of(e.(*csp.Var)) }
	var l *lookup
	// Partial: only these look up constants.
	switch c := c.(type) {
	case *csp.Element:
		l = &lookup{rows: [][]csp.Expr{c.List}, row: flat.Zero, col: of(c.Index), result: of(c.Condition.Operand), colStart: c.Start}
	case *csp.ElementMatrix:
		l = &lookup{c.Rows, of(c.Row), of(c.Col), of(c.Condition.Operand), c.RowStart, c.ColStart}
	}
	all, _ := m.rangeOf(l.rows[0])
	for _, row := range l.rows {
		span, _ := m.rangeOf(row)
		all = csp.Interval{Min: min(all.Min, span.Min), Max: max(all.Max, span.Max)}
	}
	m.confine(l.result, all.Min, all.Max)
	m.confine(l.row, l.rowStart, l.rowStart+int64(len(l.rows))-1)
	m.confine(l.col, l.colStart, l.colStart+int64(len(l.rows[0]))-1)
	m.roles[l.result] |= result | tabulated
	m.add(l, l.row, l.col)
}

func (l *lookup) run(m *Model) {
	if !m.Fixed(l.row) || !m.Fixed(l.col) {
		return
	}
	if i, j := uint64(m.Min(l.row)-l.rowStart), uint64(m.Min(l.col)-l.colStart); i < uint64(len(l.rows)) && j < uint64(len(l.rows[i])) {
		value := int64(l.rows[i][j].(csp.Int))
		m.confine(l.result, value, value)
	}
}

// table narrows its open columns to the tuples that match the known ones.
type table struct {
	*flat.Table
	starred bool
	hull    []csp.Interval
}

// tableColumns names some columns of a table, by a bit for each.
type tableColumns struct {
	tuples  *csp.Table
	columns uint64
}

func (m *Model) addTable(c *flat.Table) {
	const widest = 64
	if len(c.Vars) > widest {
		return
	}
	// The order by no column is empty, and stands for a table without stars.
	key := tableColumns{c.Tuples, 0}
	if _, known := m.tableOrders[key]; !known {
		m.Meter.Charge(int64(len(c.Tuples.Cells)))
		if m.tableOrders[key] = nil; slices.Contains(c.Tuples.Cells, csp.Star) {
			m.tableOrders[key] = allTuples(c.Tuples)
		}
	}
	m.roles[c.Vars[len(c.Vars)-1]] |= result | tabulated
	m.add(&table{c, m.tableOrders[key] != nil, make([]csp.Interval, len(c.Vars))}, c.Vars...)
}

func allTuples(t *csp.Table) []int32 {
	tuples := make([]int32, t.Len())
	for i := range tuples {
		tuples[i] = int32(i)
	}
	return tuples
}

// candidates returns tuples among which are all that match the known columns.
func (t *table) candidates(m *Model, known uint64) []int32 {
	if t.starred {
		return m.tableOrders[tableColumns{t.Tuples, 0}]
	}
	compare := func(tuple int32, value func(column int) int64) int {
		m.Meter.Add(workPerRun)
		for column, cell := range t.Tuples.Tuple(int(tuple)) {
			if known>>column&1 == 1 && cell != value(column) {
				return cmp.Compare(cell, value(column))
			}
		}
		return 0
	}
	key := tableColumns{t.Tuples, known}
	order := m.tableOrders[key]
	if order == nil {
		order = allTuples(t.Tuples)
		slices.SortFunc(order, func(a, b int32) int {
			return compare(a, func(column int) int64 { return t.Tuples.Tuple(int(b))[column] })
		})
		m.tableOrders[key] = order
	}
	current := func(column int) int64 { return m.Min(t.Vars[column]) }
	first := sort.Search(len(order), func(i int) bool { return compare(order[i], current) >= 0 })
	last := first
	for last < len(order) && compare(order[last], current) == 0 {
		last++
	}
	return order[first:last]
}

func (t *table) run(m *Model) {
	var known uint64
	open := 0
	for column, v := range t.Vars {
		t.hull[column] = csp.Interval{Min: math.MaxInt64, Max: math.MinInt64}
		switch {
		case m.Fixed(v):
			known |= 1 << column
		case m.depth != far && m.roles[v]&decision != 0:
			return
		default:
			open++
		}
	}
	if known == 0 || t.Conflicts && open > 0 {
		return
	}
	matched := false
	for _, tuple := range t.candidates(m, known) {
		matched = t.admit(m, t.Tuples.Tuple(int(tuple))) || matched
	}
	if matched == t.Conflicts {
		m.contradicted = true
	} else if matched {
		for column, v := range t.Vars {
			m.confine(v, t.hull[column].Min, t.hull[column].Max)
		}
	}
}

// admit widens the hull by a tuple, if that lies within the bounds.
func (t *table) admit(m *Model, tuple []int64) bool {
	m.Meter.Add(workPerRun)
	for column, v := range t.Vars {
		if cell := tuple[column]; cell != csp.Star && (cell < m.Min(v) || cell > m.Max(v)) {
			return false
		}
	}
	for column, v := range t.Vars {
		lo, hi := tuple[column], tuple[column]
		if lo == csp.Star {
			lo, hi = m.Min(v), m.Max(v)
		}
		t.hull[column] = csp.Interval{Min: min(t.hull[column].Min, lo), Max: max(t.hull[column].Max, hi)}
	}
	return true
}
