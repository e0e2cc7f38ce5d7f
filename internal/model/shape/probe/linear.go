package probe

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// mostWideTerms bounds the terms other than 0/1 variables in a rule that may leave a
	// difference: two labels, a travel time, a service time and a wait.
	mostWideTerms = 5
	// fewestBudgetTerms is the length from which a sum may be a budget.
	fewestBudgetTerms = 4
)

// linear keeps a sum with positive coefficients at most a limit, when a literal holds.
type linear struct {
	// slack is the limit less the least value of the sum. Below reach, it may narrow a term.
	slack, reach int64
	when         flat.Lit
	id           int32
	terms        []term
	// total is the position of the only term of its sign, as z is in x + y <= z, or -1.
	total int
	// loose lists the terms that Near narrows in a long rule, as of some edition of the decisions.
	loose   []term
	edition int
	// short says that Near looks at each term, and budget that Spent reports the rule.
	short, budget bool
}

type term struct {
	of    Signed
	coeff int64
}

type use struct {
	in    *linear
	coeff int64
}

func (m *Model) isBool(v Var) bool { return m.domains.IsBool(v) }

func (m *Model) addLinear(c *flat.Linear) {
	if c.Rel == flat.Ne {
		m.add((*unequal)(c), c.Scope()...)
		return
	}
	m.addAtMost(c, 1)
	if c.Rel == flat.Eq {
		m.addAtMost(c, -1)
	}
}

func (m *Model) addAtMost(c *flat.Linear, sign int64) {
	l := &linear{slack: sign * c.RHS, when: c.If, total: -1, terms: make([]term, len(c.Terms))}
	var wide int
	var ofSign, lastOfSign [2]int
	for i, t := range c.Terms {
		s, coeff := Plus(t.Var), sign*t.Coeff
		if coeff < 0 {
			s, coeff = s.Neg(), -coeff
		}
		l.terms[i] = term{s, coeff}
		l.slack -= coeff * m.low[s]
		l.reach = max(l.reach, coeff*(m.Max(t.Var)-m.Min(t.Var)))
		m.uses[s] = append(m.uses[s], use{l, coeff})
		ofSign[s&1]++
		lastOfSign[s&1] = i
		if !m.isBool(t.Var) {
			wide++
		}
	}
	for side, count := range ofSign {
		if count == 1 {
			l.total = lastOfSign[side]
		}
	}
	l.short = len(c.Terms) <= mostWideTerms || wide >= 2 && wide <= mostWideTerms
	// Of z = x + y, the half that says z <= x + y is no budget.
	l.budget = len(c.Terms) >= fewestBudgetTerms && c.If == flat.True && (c.Rel == flat.Le || ofSign[0] > ofSign[1])
	// Nor is a step from one label to the next.
	l.budget = l.budget && (wide < 2 || wide > mostWideTerms || ofSign[1] == 0)
	const workPerTerm = 50
	m.Meter.Charge(workPerTerm * int64(len(c.Terms)))
	if l.short {
		l.id = m.add(l, c.Scope()...)
	} else {
		l.id = m.add(l, c.If.Var)
	}
}

func (l *linear) run(m *Model) {
	if !m.holds(l.when) {
		if l.slack < 0 {
			m.require(l.when.Not())
		}
		return
	}
	m.contradicted = m.contradicted || l.slack < 0
	switch {
	case m.depth == far:
		l.narrowAll(m)
	case l.short:
		l.runNear(m)
	default:
		for _, t := range l.looseTerms(m) {
			l.narrow(m, t)
		}
	}
}

// looseTerms returns the one term of a long rule that is neither a decision nor a literal, as
// missed is in x + y + missed = 1. Failing that, it returns the total, if there is one.
func (l *linear) looseTerms(m *Model) []term {
	if l.edition != m.edition {
		m.Meter.Add(workPerUse * int64(len(l.terms)))
		l.edition, l.loose = m.edition, nil
		for _, t := range l.terms {
			if m.roles[t.of.Var()]&(decision|literal) == 0 && len(l.loose) < 2 {
				l.loose = append(l.loose, t)
			}
		}
		if len(l.loose) != 1 {
			l.loose = l.terms[max(l.total, 0) : l.total+1]
		}
	}
	return l.loose
}

func (l *linear) narrow(m *Model, t term) {
	if l.slack < t.coeff*(m.High(t.of)-m.low[t.of]) {
		m.raise(t.of.Neg(), -m.low[t.of]-max(l.slack, 0)/t.coeff)
	}
}

func (l *linear) narrowAll(m *Model) {
	m.Meter.Add(workPerUse * int64(len(l.terms)))
	for _, t := range l.terms {
		l.narrow(m, t)
	}
}

// runNear narrows the rule's last open term, or notes the difference between its last two.
func (l *linear) runNear(m *Model) {
	m.Meter.Add(2 * workPerUse * int64(len(l.terms)))
	var buffer [mostWideTerms + 2]term
	open, switches, switchedOn := buffer[:0], 0, false
	for _, t := range l.terms {
		switch v := t.of.Var(); {
		case !m.Fixed(v):
			open = append(open, t)
		case m.isBool(v):
			switches++
			switchedOn = switchedOn || m.low[t.of]+int64(t.of&1) == 1
		}
	}
	if len(open) > 2 && m.depth != root {
		open = slices.DeleteFunc(open, func(t term) bool { return m.isBool(t.of.Var()) })
	}
	if len(open) > 2 {
		// A wait occurs only in the two halves of its equation, and a factor is bounded by its product.
		open = slices.DeleteFunc(open, func(t term) bool {
			v := t.of.Var()
			return m.weights[v] == 0 && !m.isBool(v) && (m.roles[v]&factor != 0 || len(m.watchers[v]) <= 2 && m.roles[v]&(result|item) == 0 && m.onlyIn(v, l))
		})
	}
	if len(open) == 2 && open[0].coeff == open[1].coeff {
		a, b := open[0].of, open[1].of
		limit := m.low[a] + m.low[b] + flat.FloorDiv(l.slack, open[0].coeff)
		// A big M that is switched off says nothing.
		if switches == 0 || switchedOn || limit < m.High(a)+m.High(b) {
			m.note(a, b, limit)
		}
		if !m.isBool(a.Var()) && !m.isBool(b.Var()) {
			return
		}
	}
	if len(open) <= 1 || !slices.ContainsFunc(open[1:], func(t term) bool { return !m.isBool(t.of.Var()) }) || m.isBool(open[0].of.Var()) {
		l.narrowAll(m)
	}
}

// onlyIn reports whether v is watched by nothing but a rule and the other half of its equation.
func (m *Model) onlyIn(v Var, l *linear) bool {
	return !slices.ContainsFunc(m.watchers[v], func(id int32) bool {
		other, ok := m.rules[id].(*linear)
		return !ok || len(other.terms) != len(l.terms) || other.terms[0].of.Var() != l.terms[0].of.Var() || max(id-l.id, l.id-id) > 1
	})
}

// unequal is a sum that must miss a value.
type unequal flat.Linear

func (c *unequal) run(m *Model) {
	rest, last := c.RHS, -1
	for i, t := range c.Terms {
		switch {
		case m.Fixed(t.Var):
			rest -= t.Coeff * m.Min(t.Var)
		case last >= 0:
			return
		default:
			last = i
		}
	}
	if last < 0 && rest == 0 {
		m.require(c.If.Not())
	} else if last >= 0 && m.holds(c.If) && rest%c.Terms[last].Coeff == 0 {
		m.require(c.Terms[last].Var.Ne(rest / c.Terms[last].Coeff))
	}
}

// Budget is a long sum with an upper limit, such as the load of a vehicle.
type Budget struct{ rule *linear }

// Left returns what may still be spent of it.
func (b Budget) Left() int64 { return b.rule.slack }

// Number orders budgets as the model does.
func (b Budget) Number() int32 { return b.rule.id }

// Total returns the variable that the sum may not pass, if there is one.
func (b Budget) Total() (Var, bool) {
	if b.rule.total < 0 {
		return 0, false
	}
	return b.rule.terms[b.rule.total].of.Var(), true
}

// Spent visits what the changes since a mark have taken from budgets, in parts, but for the
// changes of variables that ignore accepts.
func (m *Model) Spent(since Mark, ignore func(Var) bool, visit func(b Budget, amount int64)) {
	for _, c := range m.trail[since.trail:] {
		m.Meter.Add(workPerUse * int64(1+len(m.uses[c.of])))
		for _, u := range m.uses[c.of] {
			if l := u.in; l.budget && (l.total < 0 || l.terms[l.total].of != c.of) && !ignore(c.of.Var()) {
				visit(Budget{l}, u.coeff*c.by)
			}
		}
	}
}

// Variety returns the number of terms that do more than count a 0/1 variable.
func (b Budget) Variety(m *Model) (n int) {
	for _, t := range b.rule.terms {
		if t.coeff > 1 || !m.isBool(t.of.Var()) {
			n++
		}
	}
	return n
}
