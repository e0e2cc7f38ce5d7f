package lns

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Decisions returns the open variables that describe a solution: the model's advice,
// or else the declared variables less those that only help to measure the cost.
func Decisions(m *flat.Model) []flat.Var {
	skip := make([]bool, len(m.Domains))
	candidates := m.Decision
	if len(candidates) == 0 {
		candidates = m.Declared
		markResults(m, skip)
	}
	var vars []flat.Var
	for _, v := range candidates {
		if d := m.Domains[v]; !skip[v] && d.Min() < d.Max() {
			vars, skip[v] = append(vars, v), true
		}
	}
	return vars
}

// markResults marks the variables of an optimisation problem that others determine.
func markResults(m *flat.Model, results []bool) {
	if m.Objective == nil {
		return
	}
	for _, c := range m.Constraints {
		// Partial: a result that is missed is merely kept or freed like any other variable.
		switch c := c.(type) {
		case *flat.Extremum:
			results[c.Result] = true
		case *flat.Abs:
			results[c.Result] = true
		case *flat.Product:
			results[c.Result] = true
		case *flat.Linear:
			if i := definedTerm(m, c); i >= 0 && len(c.Terms) > 2 {
				results[c.Terms[i].Var] = true
			}
		}
	}
	if terms := m.Objective.Terms; len(terms) == 1 {
		results[terms[0].Var] = true
	}
	for _, c := range m.Constraints {
		for _, v := range startsOf(c) {
			results[v] = false
		}
	}
}

func hasStarts(c flat.Constraint) bool { return len(startsOf(c)) > 0 }

// startsOf returns the start times of a resource's tasks, or the corners of boxes.
func startsOf(c flat.Constraint) []flat.Var {
	// Partial: no other constraint places anything.
	switch c := c.(type) {
	case *flat.Cumulative:
		return c.Starts
	case *flat.Disjunctive:
		return c.Starts
	case *flat.Boxes:
		return slices.Concat(c.X, c.Y)
	}
	return nil
}
