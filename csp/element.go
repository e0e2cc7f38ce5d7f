package csp

import "cmp"

// Element puts a condition on the item of a list at Index, which counts from
// Start. Without an Index, some item must meet the condition.
type Element struct {
	Source
	List      []Expr
	Index     Expr
	Start     int64
	Rank      Rank
	Condition Condition
}

// Kind returns "element".
func (*Element) Kind() string { return "element" }

func (c *Element) slots(s slots) {
	s.list(&c.List)
	s.optional(&c.Index)
	s.condition(&c.Condition)
}

func (c *Element) validate() error {
	return cmp.Or(c.Condition.validate(), validateStart(c.Start, len(c.List)))
}

func (c *Element) holds(a assignment) bool {
	matches := func(i int) bool { return c.Condition.accepts(a.of(c.List[i]), a) }
	if c.Index != nil {
		return c.Rank.admits(a.of(c.Index)-c.Start, len(c.List), matches)
	}
	for i := range c.List {
		if matches(i) {
			return true
		}
	}
	return false
}

// ElementMatrix puts a condition on the cell of a matrix at Row and Col, which
// count from RowStart and ColStart.
type ElementMatrix struct {
	Source
	Rows               [][]Expr
	Row, Col           Expr
	RowStart, ColStart int64
	Condition          Condition
}

// Kind returns "element".
func (*ElementMatrix) Kind() string { return "element" }

func (c *ElementMatrix) slots(s slots) {
	s.rows(&c.Rows)
	s.one(&c.Row, &c.Col)
	s.condition(&c.Condition)
}

func (c *ElementMatrix) validate() error {
	if len(c.Rows) == 0 {
		return errEmptyList
	}
	return cmp.Or(validateRows(c.Rows), c.Condition.validate(),
		validateStart(c.RowStart, len(c.Rows)), validateStart(c.ColStart, len(c.Rows[0])))
}

func (c *ElementMatrix) holds(a assignment) bool {
	i, j := a.of(c.Row)-c.RowStart, a.of(c.Col)-c.ColStart
	return within(i, len(c.Rows)) && within(j, len(c.Rows[i])) && c.Condition.accepts(a.of(c.Rows[i][j]), a)
}

func within(i int64, n int) bool { return i >= 0 && i < int64(n) }
