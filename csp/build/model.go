// Package build writes a [csp.Model] briefly: with arrays as slices, integers
// wherever an expression goes, tasks and routes.
package build

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Model is a problem under construction. The zero value is empty.
//
// A name that is taken gets a number, so that whatever is printed or written tells
// the variables apart: the second "x" is called "x_2".
type Model struct {
	// CSP is what the methods build. It also takes any constraint of package csp.
	CSP csp.Model

	names names
}

// Int declares a variable with the values from least to most.
func (m *Model) Int(name string, least, most int) Expr {
	return FromCSP(m.CSP.NewVar(m.freeName(name), csp.Range(int64(least), int64(most))))
}

// Bool declares a variable that is 0 or 1, and so a condition.
func (m *Model) Bool(name string) Expr { return m.Int(name, 0, 1) }

// Array declares n variables.
func (m *Model) Array(name string, n, least, most int) []Expr { return m.cells(name, least, most, n) }

// Matrix declares a table of variables, and returns its rows.
func (m *Model) Matrix(name string, rows, columns, least, most int) [][]Expr {
	return slices.Collect(slices.Chunk(m.cells(name, least, most, rows, columns), max(columns, 1)))
}

func (m *Model) cells(name string, least, most int, size ...int) (cells []Expr) {
	if slices.Contains(size, 0) {
		return nil
	}
	if slices.Min(size) < 0 {
		panic(fmt.Sprintf("build: the array %s has the negative size %v", name, size))
	}
	for _, v := range m.CSP.NewArray(m.freeName(name, size...), csp.Range(int64(least), int64(most)), size...) {
		cells = append(cells, FromCSP(v))
	}
	return cells
}

// Column returns one column of a matrix.
func Column(matrix [][]Expr, index int) []Expr {
	column := make([]Expr, len(matrix))
	for i, row := range matrix {
		column[i] = row[index]
	}
	return column
}

// Require adds conditions that must hold.
func (m *Model) Require(conditions ...Expr) {
	for _, condition := range conditions {
		m.CSP.Require(condition.CSP())
	}
}

// AllDifferent requires different values.
func (m *Model) AllDifferent(operands ...Expr) {
	if len(operands) > 1 {
		m.CSP.Add(&csp.AllDifferent{List: list(operands)})
	}
}

// Minimize makes the least cost the objective.
func (m *Model) Minimize(cost Expr) { m.CSP.Minimize(cost.CSP()) }

// Maximize makes the greatest gain the objective.
func (m *Model) Maximize(gain Expr) { m.CSP.Maximize(gain.CSP()) }
