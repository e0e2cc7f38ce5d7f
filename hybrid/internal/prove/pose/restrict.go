package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// canRestrict reports whether a term can be kept within a set without a variable of its own.
func (m *Model) canRestrict(t kernel.Term) bool {
	// Partial: the others need a variable.
	switch m.Graph.Node(t).Op {
	case kernel.Linear, kernel.Abs:
		return true
	case kernel.Min, kernel.Max:
		return m.Graph.Node(t).Range.Size() == 2 || m.Graph.Node(t).Range.Size() > m.size(t)
	}
	return m.isTabulated(m.Graph.Node(t))
}

// restrict makes a condition keep a term within a set. The term is known to lie within d.
func (m *Model) restrict(condition lcg.Lit, t kernel.Term, d, set csp.Domain) {
	// Each gap takes a literal and two sums, so beyond this many a variable is cheaper.
	const mostGaps = 8
	switch n := m.Graph.Node(t); {
	case n.Op == kernel.Linear && m.enumerate(condition, n, d, set):
	case !m.canRestrict(t) || m.IsVariable(t) && m.variables[t].size > 1 || len(set) > mostGaps:
		m.variable(t)
		m.within(condition, t, m.Domain(t), set)
	case m.isTabulated(n):
		f, arguments := m.function(n), m.Domain(n.Args[0])
		m.Solver.Charge(50 * int(arguments.Size()))
		allowed := slices.DeleteFunc(slices.Collect(arguments.All()), func(v int64) bool { return !set.Contains(f(v)) })
		m.within(condition, n.Args[0], arguments, csp.Values(allowed...))
	case n.Op == kernel.Abs:
		arg := n.Args[0]
		m.inRanges(condition, arg, m.Domain(arg), m.Domain(arg).Intersect(csp.Union(append(image(set, -1, 0), set...)...)))
	default:
		m.inBounds(condition, t, d, set)
		m.avoidGaps(condition, t, d, set)
	}
}

// inRanges is restrict for a term other than the origin, whose own literals then serve.
func (m *Model) inRanges(condition lcg.Lit, t kernel.Term, d, set csp.Domain) {
	if n := m.Graph.Node(t); n.Op == kernel.Linear && len(n.Args) > 1 && len(set) > 0 {
		if !m.enumerate(condition, n, d, set) {
			m.inBounds(condition, t, d, set)
			m.avoidGaps(condition, t, d, set)
		}
		return
	}
	m.within(condition, t, d, set)
}

// inBounds keeps a sum, a minimum or a maximum between the bounds of a set.
func (m *Model) inBounds(condition lcg.Lit, t kernel.Term, d, set csp.Domain) {
	n := m.Graph.Node(t)
	if set.Max() < d.Max() {
		m.side(condition, t, n.Op == kernel.Max, 1, set.Max())
	}
	if set.Min() > d.Min() {
		m.side(condition, t, n.Op == kernel.Min, -1, -set.Min())
	}
}

// side requires sign*t <= limit: of a sum itself, and otherwise of all its arguments or of one.
func (m *Model) side(condition lcg.Lit, t kernel.Term, all bool, sign, limit int64) {
	n := m.Graph.Node(t)
	if n.Op == kernel.Linear {
		m.atMostZero(condition, -limit, addend{t, sign})
		return
	}
	wanted := csp.Range(-kernel.Limit, limit)
	if sign < 0 {
		wanted = csp.Range(-limit, kernel.Limit)
	}
	clause := []lcg.Lit{condition.Not()}
	for _, arg := range n.Args {
		if l := m.implying(arg, wanted); all {
			m.Solver.AddClause(condition.Not(), l)
		} else {
			clause = append(clause, l)
		}
	}
	if !all {
		m.Solver.AddClause(clause...)
	}
}

// avoidGaps puts a term below or above each gap of a set.
func (m *Model) avoidGaps(condition lcg.Lit, t kernel.Term, d, set csp.Domain) {
	for i := 1; i < len(set); i++ {
		if below, above := set[i-1].Max, set[i].Min; roundUp(d, below+1) < above {
			m.Solver.AddClause(condition.Not(), m.atMost(t, below), m.atLeast(t, above))
		}
	}
}

// within keeps a term in a part of its domain d, by clauses on its own atoms.
func (m *Model) within(condition lcg.Lit, t kernel.Term, d, set csp.Domain) {
	set = set.Intersect(d)
	if len(set) == 0 {
		m.Solver.AddClause(condition.Not())
		return
	}
	m.Solver.AddClause(condition.Not(), m.atLeast(t, set.Min()))
	m.Solver.AddClause(condition.Not(), m.atMost(t, set.Max()))
	gaps := d.Without(set).Intersect(csp.Range(set.Min(), set.Max()))
	if gaps.Size() > max(fewValues, 2*int64(len(gaps))) {
		m.avoidGaps(condition, t, d, set)
		return
	}
	for v := range gaps.All() {
		m.Solver.AddClause(condition.Not(), m.equals(t, v).Not())
	}
	if d.Size() <= fewValues && condition != lcg.True {
		m.among([]lcg.Lit{condition.Not()}, t, set)
	}
}

// among adds the clause of some literals and of t being one of some values.
func (m *Model) among(clause []lcg.Lit, t kernel.Term, values csp.Domain) {
	for v := range values.All() {
		clause = append(clause, m.equals(t, v))
	}
	m.Solver.AddClause(clause...)
}
