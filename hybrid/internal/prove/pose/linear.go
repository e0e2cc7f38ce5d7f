package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// addend is a term with a coefficient.
type addend struct {
	term  kernel.Term
	coeff int64
}

// atMostZero makes a condition require constant + addends <= 0. It spells out those that are sums.
func (m *Model) atMostZero(condition lcg.Lit, constant int64, addends ...addend) {
	terms, constant := m.summands(constant, addends)
	m.Solver.AddLinear(condition, terms, -constant)
}

// summands returns terms of the solver and a constant that add up to no less than constant + addends.
func (m *Model) summands(constant int64, addends []addend) ([]lcg.Term, int64) {
	var terms []lcg.Term
	add := func(t kernel.Term, coeff int64) {
		switch d := m.Domain(t); {
		case coeff == 0:
		case d.Size() > 2:
			terms = append(terms, m.View(t).Times(coeff))
		case coeff > 0:
			constant += coeff * d.Min()
			terms = append(terms, m.atMost(t, d.Min()).Not().Times(coeff*(d.Max()-d.Min())))
		default:
			constant += coeff * d.Min()
			terms = append(terms, m.atLeast(t, d.Max()).Times(coeff*(d.Max()-d.Min())))
		}
	}
	for _, a := range addends {
		n := m.Graph.Node(a.term)
		if n.Op != kernel.Linear {
			add(a.term, a.coeff)
			continue
		}
		constant += a.coeff * n.Offset
		for i, arg := range n.Args {
			add(arg, a.coeff*n.Coeffs[i])
		}
	}
	return terms, constant
}

// equate makes a condition require result = coeff*t, where result is a variable.
func (m *Model) equate(condition lcg.Lit, result, t kernel.Term, coeff int64) {
	x := m.variable(result)
	for _, sign := range []int64{1, -1} {
		terms, constant := m.summands(0, []addend{{t, sign * coeff}})
		if d := m.State.Domain(result); x.size > 2 {
			terms = append(terms, x.view.Times(-sign))
		} else {
			terms, constant = append(terms, x.high.Times(-sign*(d.Max()-d.Min()))), constant-sign*d.Min()
		}
		m.Solver.AddLinear(condition, terms, -constant)
	}
}

// channelled reports whether a term has so few values that equations on it go value by value.
func (m *Model) channelled(t kernel.Term) bool {
	return m.size(t) <= max(2, int64(params.ChannelledDomain.In(m.Solver.Params)))
}

// enumerate states by clauses on values that a short sum is in a set, if that says more than its
// bounds do. It reports whether those clauses say all.
func (m *Model) enumerate(condition lcg.Lit, n *kernel.Node, d, set csp.Domain) bool {
	// A parity of five takes 16 clauses, and so does a chain of three-way parities.
	const mostTuples = 32
	if len(set) == 1 && (set.Min() < set.Max() || set.Min() == d.Min() || set.Max() == d.Max()) {
		return false
	}
	if len(n.Args) == 2 && m.channelled(n.Args[0]) && m.channelled(n.Args[1]) {
		return m.channel(condition, n, set) && len(set) > 1
	}
	tuples := int64(1)
	for _, arg := range n.Args {
		if tuples *= min(m.size(arg), mostTuples+1); tuples > mostTuples {
			return false
		}
	}
	if len(set) > 1 {
		m.forbidSums([]lcg.Lit{condition.Not()}, n, 0, n.Offset, set)
	}
	return len(set) > 1
}

// channel makes each value of either argument require or forbid its few partners. It reports
// whether none had too many.
func (m *Model) channel(condition lcg.Lit, n *kernel.Node, set csp.Domain) (whole bool) {
	const fewPartners = 4
	whole = true
	for side, x := range n.Args {
		y := n.Args[1-side]
		d := m.Domain(y)
		for v := range m.Domain(x).All() {
			m.Solver.Charge(300)
			allowed := solutions(d, n.Coeffs[1-side], n.Offset+n.Coeffs[side]*v, set)
			switch forbidden := d.Without(allowed); {
			case allowed.Size() <= fewPartners && allowed.Size() <= forbidden.Size():
				m.among([]lcg.Lit{condition.Not(), m.equals(x, v).Not()}, y, allowed)
			case forbidden.Size() > fewPartners:
				whole = false
			case side == 0 || !whole:
				for w := range forbidden.All() {
					m.Solver.AddClause(condition.Not(), m.equals(x, v).Not(), m.equals(y, w).Not())
				}
			}
		}
	}
	return whole
}

// forbidSums rules out each tuple of the arguments from position i on that takes a sum out of a set.
func (m *Model) forbidSums(clause []lcg.Lit, n *kernel.Node, i int, sum int64, set csp.Domain) {
	if i == len(n.Args) {
		if !set.Contains(sum) {
			m.Solver.AddClause(clause...)
		}
		return
	}
	for v := range m.Domain(n.Args[i]).All() {
		m.forbidSums(append(slices.Clip(clause), m.equals(n.Args[i], v).Not()), n, i+1, sum+n.Coeffs[i]*v, set)
	}
}

// Spelt returns any term as a sum.
func (m *Model) Spelt(t kernel.Term) (args []kernel.Term, coeffs []int64, offset int64) {
	if n := m.Graph.Node(t); n.Op == kernel.Linear || n.Op == kernel.Constant {
		return n.Args, n.Coeffs, n.Offset
	}
	return []kernel.Term{t}, []int64{1}, 0
}

// Equations returns, for each term that has the coefficient 1 or -1 in a fixed sum, the longest such sum.
func (m *Model) Equations() map[kernel.Term]kernel.Term {
	longest := map[kernel.Term]kernel.Term{}
	for t := range m.Terms {
		n := m.Graph.Node(t)
		if n.Op != kernel.Linear || len(n.Args) < 2 || m.size(t) > 1 {
			continue
		}
		for i, arg := range n.Args {
			if other, known := longest[arg]; max(n.Coeffs[i], -n.Coeffs[i]) == 1 && (!known || len(m.Graph.Node(other).Args) < len(n.Args)) {
				longest[arg] = t
			}
		}
	}
	return longest
}
