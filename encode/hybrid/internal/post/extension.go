package post

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

func (m *Model) table(c *flat.Table) {
	switch {
	case c.Conflicts:
		m.conflicts(c)
	case len(c.Vars) == 2 && m.binaryTable(c):
	default:
		if m.diagrams[c.Tuples] == nil {
			m.diagrams[c.Tuples] = tableDiagram(m.Solver, c.Tuples)
		}
		m.paths(c.Vars, m.diagrams[c.Tuples])
	}
}

func (m *Model) conflicts(c *flat.Table) {
	var clause []lcg.Lit
	for k := range c.Tuples.Len() {
		clause = clause[:0]
		for i, value := range c.Tuples.Tuple(k) {
			if value != csp.Star {
				clause = append(clause, m.equals(c.Vars[i], value).Not())
			}
		}
		m.Solver.AddClause(clause...)
	}
}

// binaryTable gives each value a clause of its supports, or binary clauses if
// it has few conflicts. It declines stars and wide domains.
func (m *Model) binaryTable(c *flat.Table) bool {
	n := int64(c.Tuples.Len())
	if !m.small(c.Vars[0], 2*n) || !m.small(c.Vars[1], 2*n) || slices.Contains(c.Tuples.Cells, csp.Star) {
		return false
	}
	for side, v := range c.Vars {
		other, supports := c.Vars[1-side], map[int64][]lcg.Lit{}
		for k := range c.Tuples.Len() {
			tuple := c.Tuples.Tuple(k)
			if l := m.equals(other, tuple[1-side]); !m.Solver.IsFalse(l) {
				supports[tuple[side]] = append(supports[tuple[side]], l)
			}
			m.Solver.Charge(40)
		}
		for value := range m.Flat.Domains[v].All() {
			m.requireAmong(m.equals(v, value), other, supports[value])
		}
	}
	return true
}

// requireAmong makes l imply one of some equality literals of v, which it may reorder.
func (m *Model) requireAmong(l lcg.Lit, v flat.Var, allowed []lcg.Lit) {
	const maxExcluded = 3
	slices.Sort(allowed)
	allowed = slices.Compact(allowed)
	if excluded := m.size(v) - int64(len(allowed)); excluded > maxExcluded || excluded >= int64(len(allowed)) {
		m.Solver.AddClause(append(allowed, l.Not())...)
		return
	}
	for value := range m.Flat.Domains[v].All() {
		is := m.equals(v, value)
		if _, found := slices.BinarySearch(allowed, is); !found {
			m.Solver.AddClause(l.Not(), is.Not())
		}
	}
}
