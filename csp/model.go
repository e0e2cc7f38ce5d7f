// Package csp is Tandem's model of a constraint problem: variables, domains,
// expressions, constraints and an objective. [Check] defines what they mean.
//
// An assignment is a []int64 that holds each variable's value at its Index.
package csp

import (
	"strconv"
	"strings"
)

// Model is a satisfaction or optimisation problem. The zero value is empty.
type Model struct {
	// Vars holds every variable, array cells included, each at its Index.
	Vars []*Var
	// Arrays groups some of Vars.
	Arrays []*Array
	// Symbols names the values of symbolic variables: value i is Symbols[i].
	Symbols     []string
	Constraints []Constraint
	// Objective is nil in a satisfaction problem.
	Objective *Objective
	// Decision advises which variables to branch on. It changes no solution.
	Decision []*Var
	// Search advises how to branch, stage by stage.
	Search []Branching
}

// Var is a variable. As an expression it stands for its value.
type Var struct {
	Name   string
	Domain Domain
	// Index is the variable's position in Model.Vars and in an assignment.
	Index int
	// Symbolic says that the values are positions in Model.Symbols.
	Symbolic bool
}

// Array is a named block of variables.
type Array struct {
	Name string
	// Size is the extent of each dimension.
	Size []int
	// Cells is in row-major order. An undefined cell is nil.
	Cells []*Var
}

// NewVar declares a variable.
func (m *Model) NewVar(name string, domain Domain) *Var {
	v := &Var{Name: name, Domain: domain, Index: len(m.Vars)}
	m.Vars = append(m.Vars, v)
	return v
}

// NewArray declares an array whose cells share a domain, and returns the
// cells in row-major order.
func (m *Model) NewArray(name string, domain Domain, size ...int) []*Var {
	cells := 1
	for _, n := range size {
		cells *= n
	}
	a := &Array{Name: name, Size: size, Cells: make([]*Var, cells)}
	for i := range a.Cells {
		a.Cells[i] = m.NewVar(a.CellName(i), domain)
	}
	m.Arrays = append(m.Arrays, a)
	return a.Cells
}

// Add adds constraints.
func (m *Model) Add(constraints ...Constraint) {
	m.Constraints = append(m.Constraints, constraints...)
}

// Require adds the constraint that a Boolean expression is true.
func (m *Model) Require(e Expr) {
	m.Add(&Intension{Expr: e})
}

// Minimize makes the least value of e the objective.
func (m *Model) Minimize(e Expr) {
	m.Objective = &Objective{List: []Expr{e}}
}

// Maximize makes the greatest value of e the objective.
func (m *Model) Maximize(e Expr) {
	m.Objective = &Objective{List: []Expr{e}, Maximize: true}
}

// FormatValue spells a value of v: a number, or the name of a symbol.
func (m *Model) FormatValue(v *Var, value int64) string {
	if v.Symbolic && value >= 0 && value < int64(len(m.Symbols)) {
		return m.Symbols[value]
	}
	return strconv.FormatInt(value, 10)
}

// CellName returns the name of Cells[i], such as x[1][2].
func (a *Array) CellName(i int) string {
	var name strings.Builder
	name.Grow(len(a.Name) + 5*len(a.Size))
	name.WriteString(a.Name)
	stride := len(a.Cells)
	for _, n := range a.Size {
		stride /= n
		name.WriteByte('[')
		name.WriteString(strconv.Itoa(i / stride))
		name.WriteByte(']')
		i %= stride
	}
	return name.String()
}
