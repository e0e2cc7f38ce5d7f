package csp

import (
	"cmp"
	"slices"
)

// AllDifferent requires different values, apart from those in Except.
type AllDifferent struct {
	Source
	List   []Expr
	Except Domain
}

// Kind returns "allDifferent".
func (*AllDifferent) Kind() string { return "allDifferent" }

func (c *AllDifferent) slots(s slots) { s.list(&c.List) }

func (c *AllDifferent) validate() error { return validateDomain(c.Except) }

func (c *AllDifferent) holds(a assignment) bool { return different(a.list(c.List), c.Except) }

func different(values []int64, except Domain) bool {
	values = slices.DeleteFunc(values, except.Contains)
	slices.Sort(values)
	return len(values) == len(slices.Compact(values))
}

// AllDifferentMatrix is an [AllDifferent] on each row and each column.
type AllDifferentMatrix struct {
	Source
	Rows   [][]Expr
	Except Domain
}

// Kind returns "allDifferent".
func (*AllDifferentMatrix) Kind() string { return "allDifferent" }

func (c *AllDifferentMatrix) slots(s slots) { s.rows(&c.Rows) }

func (c *AllDifferentMatrix) validate() error {
	return cmp.Or(validateRows(c.Rows), validateDomain(c.Except))
}

func (c *AllDifferentMatrix) holds(a assignment) bool {
	rows := a.lists(c.Rows)
	for _, line := range append(columns(rows), rows...) {
		if !different(line, c.Except) {
			return false
		}
	}
	return true
}

func columns(rows [][]int64) [][]int64 {
	if len(rows) == 0 {
		return nil
	}
	cols := make([][]int64, len(rows[0]))
	for _, row := range rows {
		for j, value := range row {
			cols[j] = append(cols[j], value)
		}
	}
	return cols
}

// AllDifferentLists requires lists to differ as tuples, apart from those that
// equal a tuple of Except.
type AllDifferentLists struct {
	Source
	Lists  [][]Expr
	Except [][]int64
}

// Kind returns "allDifferent".
func (*AllDifferentLists) Kind() string { return "allDifferent" }

func (c *AllDifferentLists) slots(s slots) { s.rows(&c.Lists) }

func (c *AllDifferentLists) validate() error {
	err := validateRows(c.Lists)
	for _, tuple := range c.Except {
		if len(c.Lists) > 0 {
			err = cmp.Or(err, validateLength("excepted values", len(tuple), len(c.Lists[0])), validateValues(tuple...))
		}
	}
	return err
}

func (c *AllDifferentLists) holds(a assignment) bool {
	rows := slices.DeleteFunc(a.lists(c.Lists), func(row []int64) bool {
		return slices.ContainsFunc(c.Except, func(tuple []int64) bool { return slices.Equal(tuple, row) })
	})
	slices.SortFunc(rows, slices.Compare)
	return len(rows) == len(slices.CompactFunc(rows, slices.Equal))
}
