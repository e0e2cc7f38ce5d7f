package post

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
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
		if d := m.diagrams[c.Tuples]; m.suitsPropagator(c, d) {
			m.supports(c)
		} else {
			m.paths(c.Vars, d)
		}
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
		hulls := map[int64]csp.Interval{}
		for k := range c.Tuples.Len() {
			tuple := c.Tuples.Tuple(k)
			if l := m.equals(other, tuple[1-side]); !m.Solver.IsFalse(l) {
				supports[tuple[side]] = append(supports[tuple[side]], l)
				widen(hulls, tuple[side], tuple[1-side])
			}
			m.Solver.Charge(40)
		}
		for value := range m.Flat.Domains[v].All() {
			m.requireAmong(m.equals(v, value), other, supports[value])
		}
		m.linkBounds(v, other, hulls)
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

func widen(hulls map[int64]csp.Interval, key, value int64) {
	hull, known := hulls[key]
	if !known {
		hull = csp.Interval{Min: value, Max: value}
	}
	hulls[key] = csp.Interval{Min: min(hull.Min, value), Max: max(hull.Max, value)}
}

// linkBounds states what each bound of x implies for the bounds of y, given the
// hull of y for each value of x. Monotone relations so get short explanations.
func (m *Model) linkBounds(x, y flat.Var, hulls map[int64]csp.Interval) {
	if m.size(x) < 5 || m.size(y) < 3 {
		return
	}
	s, values := m.Solver, slices.Sorted(maps.Keys(hulls))
	for _, upwards := range []bool{true, false} {
		var seen csp.Interval
		for i, value := range values {
			hull := hulls[value]
			if i == 0 {
				seen = hull
			}
			// reached holds when x is this value or one that comes later.
			reached := s.Literal(m.AtMost(x, value))
			if upwards {
				reached = s.Literal(m.AtMost(x, value-1)).Not()
			}
			if hull.Min < seen.Min {
				s.AddClause(reached, s.Literal(m.AtMost(y, seen.Min-1)).Not())
			}
			if hull.Max > seen.Max {
				s.AddClause(reached, s.Literal(m.AtMost(y, seen.Max)))
			}
			seen = csp.Interval{Min: min(seen.Min, hull.Min), Max: max(seen.Max, hull.Max)}
		}
		slices.Reverse(values)
	}
}

// suitsPropagator reports whether the diagram has so many links for each value
// that their literals would swamp the search.
func (m *Model) suitsPropagator(c *flat.Table, d *diagram) bool {
	const linksPerValue, maxArity, minMeanSize = 3, 8, 8
	var values int64
	for _, v := range c.Vars {
		values += min(m.size(v), 1<<32)
	}
	return !d.starred && len(c.Vars) <= maxArity &&
		(m.lazy && values < 100 || int64(d.links) > linksPerValue*values && c.Tuples.Len() < 4*d.links && values >= int64(minMeanSize*len(c.Vars)))
}

func (m *Model) supports(c *flat.Table) {
	if m.indexes[c.Tuples] == nil {
		m.indexes[c.Tuples] = global.NewTuples(m.Solver, c.Tuples)
	}
	t := m.indexes[c.Tuples]
	lits, columns := make([]lcg.Lit, len(t.Cells)), make([][]int64, len(c.Vars))
	for i, cell := range t.Cells {
		lits[i], columns[cell.Column] = m.equals(c.Vars[cell.Column], cell.Value), append(columns[cell.Column], cell.Value)
	}
	for i, v := range c.Vars {
		for value := range m.Flat.Domains[v].Without(csp.Values(columns[i]...)).All() {
			m.Solver.AddClause(m.equals(v, value).Not())
		}
	}
	global.Table(m.Solver, t, lits)
}
