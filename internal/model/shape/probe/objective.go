package probe

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// weigh spreads the objective over the smallest parts that it is a sum of: with
// total = distance + 1000 * vehicles and distance = a + b, over a, b and vehicles.
func (m *Model) weigh(lowered *flat.Model) {
	m.weights = make([]int64, m.Len())
	if lowered.Objective == nil {
		return
	}
	sums := map[Var][]*flat.Linear{}
	for _, c := range lowered.Constraints {
		if l, ok := c.(*flat.Linear); ok && l.If == flat.True && l.Rel != flat.Ne {
			m.Meter.Charge(workPerRun * int64(len(l.Terms)))
			for _, t := range l.Terms {
				if (t.Coeff == 1 || t.Coeff == -1) && m.roles[t.Var]&result == 0 && !m.isBool(t.Var) {
					sums[t.Var] = append(sums[t.Var], l)
				}
			}
		}
	}
	used := map[*flat.Linear]bool{}
	for open := slices.Clone(lowered.Objective.Terms); len(open) > 0; {
		t := open[len(open)-1]
		open = open[:len(open)-1]
		m.Meter.Charge(workPerRun * int64(1+len(sums[t.Var])))
		unused := slices.DeleteFunc(slices.Clone(sums[t.Var]), func(l *flat.Linear) bool { return used[l] })
		at := slices.IndexFunc(unused, func(l *flat.Linear) bool { return m.defines(l, t, len(unused) == 1) })
		if at < 0 {
			m.weights[t.Var] += t.Coeff
			continue
		}
		used[unused[at]] = true
		own := coeffOf(unused[at], t.Var)
		for _, part := range unused[at].Terms {
			if part.Var != t.Var {
				open = append(open, part.Var.Times(-own*t.Coeff*part.Coeff))
			}
		}
	}
}

func coeffOf(l *flat.Linear, v Var) int64 {
	return l.Terms[slices.IndexFunc(l.Terms, func(t flat.Term) bool { return t.Var == v })].Coeff
}

// defines reports whether a sum says what a term of the objective is made of. The sum may be
// the only one left for that term.
func (m *Model) defines(l *flat.Linear, t flat.Term, only bool) bool {
	own := coeffOf(l, t.Var)
	alone := !slices.ContainsFunc(l.Terms, func(other flat.Term) bool { return other.Var != t.Var && (other.Coeff > 0) == (own > 0) })
	if l.Rel == flat.Le {
		return only && (own > 0) != (t.Coeff > 0) && len(l.Terms) > mostWideTerms
	}
	// Each equation is two rules, and the term may be a part of one more sum.
	const mostRules = 4
	rules := max(len(m.watchers[t.Var]), len(m.uses[Plus(t.Var)])+len(m.uses[Minus(t.Var)]))
	return alone && len(l.Terms) > 2 || only && rules <= mostRules
}

// Weight returns a variable's coefficient in the cost, which is to be minimised.
func (m *Model) Weight(v Var) int64 { return m.weights[v] }

// Unprice leaves a variable out of Cost.
func (m *Model) Unprice(v Var) { m.roles[v] |= unpriced }

// Cost returns the part of the objective that has been decided since a mark, but for the
// variables that ignore accepts. A variable that is only pushed counts by how far.
func (m *Model) Cost(since Mark, ignore func(Var) bool) int64 {
	var cost int64
	changes := m.trail[since.trail:]
	m.Meter.Add(workPerUse * int64(len(changes)))
	const counted = unpriced << 1
	for _, c := range changes {
		v := c.of.Var()
		switch weight := m.weights[v]; {
		case weight == 0 || m.roles[v]&(unpriced|counted) != 0 || ignore(v):
		case m.Fixed(v):
			cost += weight * m.Min(v)
			m.roles[v] |= counted
		case (weight > 0) == (c.of == Plus(v)):
			cost += max(weight, -weight) * c.by
		}
	}
	for _, c := range changes {
		m.roles[c.of.Var()] &^= counted
	}
	return cost
}
