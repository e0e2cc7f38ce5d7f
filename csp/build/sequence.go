package build

import (
	"fmt"
	"slices"
)

// Sequence is the order in which one machine runs its tasks. They count from 0, and the
// number of tasks stands for the end of the sequence.
type Sequence struct {
	// First is the task that runs first, or the end if none is present.
	First Expr
	// Next holds what follows each task. An absent task follows itself.
	Next []Expr

	model *Model
}

// Sequence puts the tasks that are present in a row, each after the last has ended. Use it in
// place of [Model.NoOverlap] where it matters which task follows which, as for setup times.
func (m *Model) Sequence(name string, tasks ...Task) *Sequence {
	next := m.orderOf(name, tasks)
	s := &Sequence{First: next[len(next)-1], Next: slices.Clip(next[:len(tasks)]), model: m}
	s.Link(func(a, b int) Expr { return Le(tasks[a].End, tasks[b].Start) })
	// The links imply this, but the engines reason better about a whole machine.
	m.NoOverlap(tasks...)
	return s
}

// orderOf declares a circuit through the tasks that are present, and the machine's idle state.
func (m *Model) orderOf(name string, tasks []Task) (next []Expr) {
	end := len(tasks)
	if end > 0 && !slices.ContainsFunc(tasks, func(t Task) bool { return !t.certain() }) {
		return m.Circuit(name, end+1)
	}
	// A circuit needs two nodes even if no task is present, so the beginning gets one of its own.
	next = m.Subcircuit(name, end+2)
	m.Require(Eq(next[end], end+1))
	for i, t := range tasks {
		m.Require(Eq(Ne(next[i], i), t.Present))
	}
	return next
}

// Link requires a condition of each two tasks a and b, if b comes right after a.
func (s *Sequence) Link(condition func(a, b int) Expr) {
	for a, next := range s.Next {
		for b := range s.Next {
			if a != b {
				s.model.Require(Implies(Eq(next, b), condition(a, b)))
			}
		}
	}
}

// Cost returns the sum of costs[a][b] over the tasks b that come right after a task a.
// It panics unless there is a row and a column for each task.
func (s *Sequence) Cost(costs [][]int) Expr {
	n := len(s.Next)
	if len(costs) != n || slices.ContainsFunc(costs, func(row []int) bool { return len(row) != n }) {
		panic(fmt.Sprintf("build.Sequence.Cost: %d tasks need as many rows and columns", n))
	}
	changes := make([]Expr, n)
	for a, next := range s.Next {
		row := append(slices.Clone(costs[a]), 0)
		row[a] = 0
		changes[a] = At(s.model, row, next)
	}
	return Sum(changes...)
}

// In returns the tasks that are present in a solution, in their order. It panics where [Expr.In] does.
func (s *Sequence) In(solution []int64) (order []int) {
	for task := int(s.First.In(solution)); task < len(s.Next) && len(order) < len(s.Next); task = int(s.Next[task].In(solution)) {
		order = append(order, task)
	}
	return order
}
