// Package flattest solves flat models by enumeration, for tests.
package flattest

import (
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// ErrTooSlow says that a model is out of reach.
var ErrTooSlow = errors.New("too many assignments")

// walker enumerates a flat model with no reasoning beyond forward checking.
type walker struct {
	*flat.Model
	values   []int64
	assigned []bool
	scopes   [][]flat.Var
	uses     [][]int
	steps    int
}

// candidates returns the values of v that satisfy its otherwise assigned constraints.
func (w *walker) candidates(v flat.Var) (values []int64) {
	var due []flat.Constraint
	for _, i := range w.uses[v] {
		if !slices.ContainsFunc(w.scopes[i], func(u flat.Var) bool { return u != v && !w.assigned[u] }) {
			due = append(due, w.Constraints[i])
		}
	}
	for w.values[v] = range w.Domains[v].All() {
		if w.steps++; !slices.ContainsFunc(due, func(c flat.Constraint) bool { return !flat.Holds(c, w.values) }) {
			values = append(values, w.values[v])
		}
	}
	return values
}

func (w *walker) walk(v flat.Var, found func() bool) error {
	for int(v) < len(w.values) && w.assigned[v] {
		v++
	}
	switch {
	case int(v) == len(w.values) && !found():
		return csp.ErrStopped
	case int(v) == len(w.values):
		return nil
	case w.steps > 200_000 || w.Domains[v].Size() > 10_000:
		return ErrTooSlow
	}
	values := w.candidates(v)
	w.assigned[v] = true
	for _, w.values[v] = range values {
		if err := w.walk(v+1, found); err != nil {
			return err
		}
	}
	w.assigned[v] = false
	return nil
}

// Enumerate calls found with each solution, until that returns false. The error is
// then csp.ErrStopped.
func Enumerate(m *flat.Model, found func(values []int64) bool) error {
	n := len(m.Domains)
	w := &walker{Model: m, values: make([]int64, n), assigned: make([]bool, n), uses: make([][]int, n)}
	for v, d := range m.Domains {
		w.values[v], w.assigned[v] = d.Min(), d.Size() == 1
	}
	for i, c := range m.Constraints {
		w.scopes = append(w.scopes, c.Scope())
		for _, v := range c.Scope() {
			w.uses[v] = append(w.uses[v], i)
		}
		if !slices.ContainsFunc(c.Scope(), func(v flat.Var) bool { return !w.assigned[v] }) && !flat.Holds(c, w.values) {
			return nil
		}
	}
	return w.walk(0, func() bool { return found(w.values) })
}

// Sum returns the value of the terms.
func Sum(terms []flat.Term, values []int64) (sum int64) {
	for _, t := range terms {
		sum += t.Coeff * values[t.Var]
	}
	return sum
}

// Search is an engine: it keeps the contract of [csp.Monitor].
func Search(m *flat.Model, monitor csp.Monitor) error {
	return Enumerate(m, func(values []int64) bool {
		if m.Objective != nil {
			cutoff, known := m.Objective.Cutoff(monitor)
			if known && Sum(m.Objective.Terms, values) > cutoff {
				return true
			}
		}
		return monitor.Found(m.Project(func(v flat.Var) int64 { return values[v] }, nil))
	})
}
