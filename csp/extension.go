package csp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
)

// Star matches any value in a tuple.
const Star = math.MinInt64

// Table is a set of tuples, in any order and perhaps with repeats. Constraints
// share it, so it must not change once it is in use.
type Table struct {
	Arity int
	// Cells holds the tuples one after another.
	Cells []int64

	indexOnce      sync.Once
	plain, starred []int32
}

// NewTable returns the table of the given tuples, which all have that arity.
func NewTable(arity int, tuples ...[]int64) *Table {
	return &Table{Arity: arity, Cells: slices.Concat(tuples...)}
}

// Len returns the number of tuples.
func (t *Table) Len() int { return len(t.Cells) / t.Arity }

// Tuple returns tuple i.
func (t *Table) Tuple(i int) []int64 { return t.Cells[i*t.Arity : (i+1)*t.Arity] }

// Matches reports whether some tuple matches the values.
func (t *Table) Matches(values []int64) bool {
	t.indexOnce.Do(t.index)
	_, found := slices.BinarySearchFunc(t.plain, values, func(row int32, values []int64) int {
		return slices.Compare(t.Tuple(int(row)), values)
	})
	return found || slices.ContainsFunc(t.starred, func(row int32) bool {
		return slices.EqualFunc(t.Tuple(int(row)), values, func(cell, v int64) bool { return cell == v || cell == Star })
	})
}

// index sorts the rows, because each solution is checked against every
// constraint that shares the table.
func (t *Table) index() {
	for i := range t.Len() {
		if slices.Contains(t.Tuple(i), Star) {
			t.starred = append(t.starred, int32(i))
		} else {
			t.plain = append(t.plain, int32(i))
		}
	}
	slices.SortFunc(t.plain, func(a, b int32) int { return slices.Compare(t.Tuple(int(a)), t.Tuple(int(b))) })
}

// Extension requires the list to match a tuple of the table or, with
// Conflicts, to match none.
type Extension struct {
	Source
	List      []Expr
	Table     *Table
	Conflicts bool
}

// Kind returns "extension".
func (*Extension) Kind() string { return "extension" }

func (c *Extension) slots(s slots) { s.list(&c.List) }

func (c *Extension) validate() error {
	switch {
	case len(c.List) == 0:
		return errEmptyList
	case c.Table == nil:
		return errors.New("the table is missing")
	case c.Table.Arity != len(c.List) || len(c.Table.Cells)%len(c.List) != 0:
		return fmt.Errorf("the tuples do not have the list's length of %d", len(c.List))
	}
	return nil
}

func (c *Extension) holds(a assignment) bool { return c.Table.Matches(a.list(c.List)) != c.Conflicts }

// Unary is an extension of one term, whose table is a set of any width.
type Unary struct {
	Source
	Term      Expr
	Set       Domain
	Conflicts bool
}

// Kind returns "extension".
func (*Unary) Kind() string { return "extension" }

func (c *Unary) slots(s slots) { s.one(&c.Term) }

func (c *Unary) validate() error { return validateDomain(c.Set) }

func (c *Unary) holds(a assignment) bool { return c.Set.Contains(a.of(c.Term)) != c.Conflicts }
