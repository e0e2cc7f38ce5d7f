package pose

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// implying returns a literal that means that a term is in a set, and enforces that while it is true.
func (m *Model) implying(t kernel.Term, set csp.Domain) lcg.Lit { return m.literalOf(t, set, true) }

// Literal returns a literal that means that a term is in a set, but need not enforce that.
func (m *Model) Literal(t kernel.Term, set csp.Domain) lcg.Lit { return m.literalOf(t, set, false) }

func (m *Model) literalOf(t kernel.Term, set csp.Domain, enforce bool) lcg.Lit {
	n := m.Graph.Node(t)
	if isAffine(n) {
		return m.literalOf(n.Args[0], m.preimage(n, set), enforce)
	}
	if n.Op == kernel.In {
		return m.literalOf(n.Args[0], m.admitted(n, set), enforce)
	}
	if n.Op == kernel.Tuple { // only the relaxation asks, and for a tuple that has its literal
		return m.literals[kernel.Atom{Term: t, Rel: kernel.Equal, Value: set.Min()}]
	}
	d := m.Domain(t)
	inside := d.Intersect(set)
	outside := d.Without(inside)
	switch {
	case len(outside) == 0:
		return lcg.True
	case len(inside) == 0:
		return lcg.False
	}
	var l lcg.Lit
	held := m.IsVariable(t) || !m.canRestrict(t)
	switch {
	case inside.Min() > outside.Max() && held:
		return m.bound(t, inside.Min())
	case inside.Max() < outside.Min() && held:
		return m.bound(t, outside.Min()).Not()
	case inside.Min() > outside.Max():
		l = m.literal(atLeast(t, inside.Min()))
	case inside.Max() < outside.Min():
		l = m.literal(atLeast(t, outside.Min())).Not()
	case inside.Size() == 1 && held:
		return m.equality(t, inside.Min())
	case outside.Size() == 1 && held:
		return m.equality(t, outside.Min()).Not()
	case inside.Min() > outside.Min():
		l = m.membership(t, inside)
	default:
		l = m.membership(t, outside).Not()
	}
	if enforce && !m.enforced[l] {
		m.enforced[l] = true
		m.later(t, func() { m.restrict(l, t, d, inside) })
	}
	return l
}

// admitted returns the values of its argument that put an In into a set.
func (m *Model) admitted(n *kernel.Node, set csp.Domain) csp.Domain {
	d := m.Domain(n.Args[0])
	if !set.Contains(0) {
		d = d.Intersect(n.Set)
	}
	if !set.Contains(1) {
		d = d.Without(n.Set)
	}
	return d
}

// membership returns the literal of a set that is neither a lower nor an upper part of the domain.
// A sum must be the argument of an In already. Of another, the graph would make a different term.
func (m *Model) membership(t kernel.Term, set csp.Domain) lcg.Lit {
	if set.Size() == 1 {
		return m.literal(kernel.Atom{Term: t, Rel: kernel.Equal, Value: set.Min()})
	}
	return m.literal(atLeast(m.Graph.In(t, set), 1))
}

func (m *Model) literal(a kernel.Atom) lcg.Lit {
	l, known := m.literals[a]
	if !known {
		const bytesPerEntry = 100
		m.Solver.Allocate(bytesPerEntry)
		l = m.newLit(a)
		m.literals[a] = l
	}
	return l
}

func (m *Model) atLeast(t kernel.Term, v int64) lcg.Lit {
	return m.implying(t, csp.Range(v, kernel.Limit))
}
func (m *Model) atMost(t kernel.Term, v int64) lcg.Lit {
	return m.implying(t, csp.Range(-kernel.Limit, v))
}

// Exactly returns a literal that is true just when a term is in a set.
func (m *Model) Exactly(t kernel.Term, set csp.Domain) lcg.Lit {
	m.implying(t, m.Domain(t).Without(set))
	return m.implying(t, set)
}

// equals returns the literal of t = v. It makes a variable of the term, since more values will follow.
func (m *Model) equals(t kernel.Term, v int64) lcg.Lit {
	if n := m.Graph.Node(t); isAffine(n) {
		if (v-n.Offset)%n.Coeffs[0] != 0 {
			return lcg.False
		}
		t, v = n.Args[0], (v-n.Offset)/n.Coeffs[0]
	}
	d := m.Domain(t)
	switch {
	case !d.Contains(v):
		return lcg.False
	case m.IsVariable(t) && m.variables[t].size == 2 && m.Graph.Node(t).Op == kernel.Variable:
		return m.variables[t].high.If(v == d.Max())
	case m.IsVariable(t) && m.variables[t].size > 2 || d.Size() > 2:
		return m.equality(t, v)
	}
	return m.Exactly(t, csp.Range(v, v))
}

// linkBounds makes each lower bound of a term imply the next weaker one, where no integer does that.
func (m *Model) linkBounds() {
	bounds := slices.DeleteFunc(slices.Collect(maps.Keys(m.literals)), func(a kernel.Atom) bool { return a.Rel != kernel.AtLeast })
	slices.SortFunc(bounds, func(a, b kernel.Atom) int { return cmp.Or(cmp.Compare(a.Term, b.Term), cmp.Compare(a.Value, b.Value)) })
	m.evidently(func() {
		for i, a := range bounds {
			switch {
			case m.IsVariable(a.Term):
				m.equivalent(m.literals[a], m.bound(a.Term, a.Value))
			case i > 0 && bounds[i-1].Term == a.Term:
				m.Solver.AddClause(m.literals[a].Not(), m.literals[bounds[i-1]])
			}
		}
	})
}
