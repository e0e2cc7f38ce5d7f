package post

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Extend states further constraints, at the propagated root. The domains of f start with
// those that the model has. If f has an objective, Cost and Scale become its.
func (m *Model) Extend(f *flat.Model) {
	known, added := len(m.variables), len(f.Domains)-len(m.variables)
	m.Flat, m.plan = f, newPlan(m.Solver, f)
	m.variables = append(m.variables, make([]variable, added)...)
	m.Starts, m.Loaded = append(m.Starts, make([]bool, added)...), append(m.Loaded, make([]bool, added)...)
	m.ordered, m.spans, m.tables = emptyLike(m.ordered), emptyLike(m.spans), emptyLike(m.tables)
	for _, c := range f.Constraints {
		if b, ok := c.(*flat.Bind); ok {
			m.bind(b)
		}
	}
	for v := known; v < len(m.variables); v++ {
		m.variable(flat.Var(v))
	}
	for _, c := range f.Constraints {
		m.Solver.Charge(100)
		if !m.Solver.Refuted() {
			m.constraint(c)
		}
	}
	m.limitWorkloads()
	if f.Objective != nil {
		m.objective(f.Objective.Terms)
	}
	m.ordered, m.spans, m.tables = nil, nil, nil
}

func emptyLike[K comparable, V any](map[K]V) map[K]V { return map[K]V{} }
