package post

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// relation is a table of two columns as one of them sees it.
type relation struct {
	// values increase, and so do the partners of each.
	values   []int64
	partners map[int64][]int64
}

func newRelation(t *csp.Table, side int) relation {
	r := relation{partners: map[int64][]int64{}}
	for k := range t.Len() {
		tuple := t.Tuple(k)
		r.partners[tuple[side]] = append(r.partners[tuple[side]], tuple[1-side])
	}
	r.values = slices.Sorted(maps.Keys(r.partners))
	for _, value := range r.values {
		slices.Sort(r.partners[value])
		r.partners[value] = slices.Compact(r.partners[value])
	}
	return r
}

// binaryTable gives each value a clause of its supports (Gent, "Arc consistency in
// SAT", 2002), or binary clauses if it has few conflicts.
func (m *Model) binaryTable(c *flat.Table, t *compiledTable) {
	if t.relation == nil {
		m.Solver.Charge(150 * c.Tuples.Len())
		t.relation = &[2]relation{newRelation(c.Tuples, 0), newRelation(c.Tuples, 1)}
	}
	for side, v := range c.Vars {
		other, r := c.Vars[1-side], t.relation[side]
		partner := m.encodable(other)
		m.Solver.Charge(15 * c.Tuples.Len())
		for value := range m.Flat.Domains[v].All() {
			m.Solver.Clauses().Among(m.Equals(v, value), partner, r.partners[value])
		}
		m.linkBounds(v, other, r)
	}
}

// linkBounds states what each bound of x implies for the bounds of y. Monotone
// relations so get short explanations.
func (m *Model) linkBounds(x, y flat.Var, r relation) {
	// On fewer values, the clauses of the supports are as short.
	const minValues, minPartners = 5, 3
	if m.size(x) < minValues || m.size(y) < minPartners {
		return
	}
	values := slices.DeleteFunc(slices.Clone(r.values), func(value int64) bool { return !m.Flat.Domains[x].Contains(value) })
	m.linkHulls(values, r, y, func(value int64) flat.Lit { return flat.Lit{Var: x, Rel: flat.Gt, Value: value - 1} })
	slices.Reverse(values)
	m.linkHulls(values, r, y, func(value int64) flat.Lit { return flat.Lit{Var: x, Rel: flat.Le, Value: value} })
}

// linkHulls keeps y within the hull of the partners of the first few values, unless a
// later one is taken. reached says that a value or a later one is taken.
func (m *Model) linkHulls(values []int64, r relation, y flat.Var, reached func(value int64) flat.Lit) {
	var hull csp.Interval
	started := false
	for _, value := range values {
		own, possible := within(r.partners[value], m.Flat.Domains[y])
		switch {
		case !possible:
			continue
		case !started:
			hull, started = own, true
		}
		if own.Min < hull.Min {
			m.Solver.AddClause(m.Lit(reached(value)), m.Lit(flat.Lit{Var: y, Rel: flat.Gt, Value: hull.Min - 1}))
		}
		if own.Max > hull.Max {
			m.Solver.AddClause(m.Lit(reached(value)), m.Lit(flat.Lit{Var: y, Rel: flat.Le, Value: hull.Max}))
		}
		hull = csp.Interval{Min: min(hull.Min, own.Min), Max: max(hull.Max, own.Max)}
	}
}

// within returns the hull of those of some increasing values that are in a domain.
func within(values []int64, d csp.Domain) (hull csp.Interval, some bool) {
	first := slices.IndexFunc(values, d.Contains)
	if first < 0 {
		return hull, false
	}
	last := len(values) - 1
	for !d.Contains(values[last]) {
		last--
	}
	return csp.Interval{Min: values[first], Max: values[last]}, true
}
