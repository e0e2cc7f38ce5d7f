package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// variable is a term whose value the solver holds: in an integer or, with at most two values,
// in a literal that gets a view only if a propagator needs one.
type variable struct {
	size int64
	view lcg.View
	high lcg.Lit // the greater of two values
	// equalities holds the literals of values, those of the bounds included.
	equalities map[int64]lcg.Lit
}

// IsVariable reports whether the solver holds the value of a term.
func (m *Model) IsVariable(t kernel.Term) bool {
	return int(t) < len(m.variables) && m.variables[t] != nil
}

// variable returns the variable of a term, and makes it if there is none.
func (m *Model) variable(t kernel.Term) *variable {
	if m.IsVariable(t) {
		return m.variables[t]
	}
	d := m.State.Domain(t)
	x := &variable{size: d.Size(), view: lcg.NoView, high: lcg.True}
	if int(t) >= len(m.variables) {
		m.variables = append(m.variables, make([]*variable, m.Graph.Len()-len(m.variables))...)
	}
	m.variables[t] = x
	switch {
	case x.size == 2:
		x.high = m.newLit(atLeast(t, d.Max()))
	case x.size > 2:
		x.view, x.equalities = m.NewInteger(t), map[int64]lcg.Lit{}
		if x.size <= int64(params.EagerDomain.In(m.Solver.Params)) {
			m.Solver.EncodeEagerly(x.view)
		}
	}
	m.later(t, func() { m.define(t) })
	return x
}

// NewInteger returns an integer that means a term, and that nothing ties to it yet.
func (m *Model) NewInteger(t kernel.Term) lcg.View {
	m.termOf = append(m.termOf, t)
	return m.Solver.NewInt(m.State.Domain(t))
}

// View returns a term as an integer of the solver.
func (m *Model) View(t kernel.Term) lcg.View {
	x := m.variable(t)
	if x.view == lcg.NoView {
		x.view = m.NewInteger(t)
		m.evidently(func() { m.equivalent(x.high, m.Solver.Literal(x.view.AtLeast(m.State.Domain(t).Max()))) })
	}
	return x.view
}

func (m *Model) views(terms []kernel.Term) []lcg.View {
	views := make([]lcg.View, len(terms))
	for i, t := range terms {
		views[i] = m.View(t)
	}
	return views
}

// baseViews returns views that lose a value whenever one of the terms does.
func (m *Model) baseViews(terms []kernel.Term) []lcg.View {
	views := make([]lcg.View, len(terms))
	for i, t := range terms {
		views[i] = m.View(Base(m.Graph, t))
	}
	return views
}

func (m *Model) equivalent(a, b lcg.Lit) {
	m.Solver.AddClause(a.Not(), b)
	m.Solver.AddClause(a, b.Not())
}

// bound returns the literal of t >= v, where v is a value of t above its least.
func (m *Model) bound(t kernel.Term, v int64) lcg.Lit {
	x := m.variable(t)
	if x.size == 2 {
		return x.high
	}
	return m.Solver.Literal(x.view.AtLeast(v))
}

// equality returns the literal of t = v, where v is one of more than two values.
func (m *Model) equality(t kernel.Term, v int64) lcg.Lit {
	x := m.variable(t)
	l, known := x.equalities[v]
	if known {
		return l
	}
	m.evidently(func() { l = m.Solver.NewEquality(x.view, v) })
	if _, _, _, fresh := m.Solver.Equality(l); fresh && m.Solver.Min(x.view) < v && v < m.Solver.Max(x.view) {
		m.name(l, kernel.Atom{Term: t, Rel: kernel.Equal, Value: v})
	}
	x.equalities[v] = l
	return l
}

// Choice is a variable as a search sees it: an integer or, without a View, a literal.
type Choice struct {
	View lcg.View
	Lit  lcg.Lit
	// Size counts the integer's values, and Values holds the equality literals that it has.
	Size   int64
	Values []lcg.Lit
}

// Choices returns the model's own variables, apart from those with one value.
func (m *Model) Choices() (choices []Choice) {
	for t := range kernel.Term(len(m.Graph.Model().Vars)) {
		switch x := m.variable(t); {
		case x.size == 2:
			choices = append(choices, Choice{View: lcg.NoView, Lit: x.high})
		case x.size > 2:
			c := Choice{View: x.view, Size: x.size}
			for _, l := range x.equalities {
				c.Values = append(c.Values, l)
			}
			slices.Sort(c.Values)
			choices = append(choices, c)
		}
	}
	return choices
}

// Solution returns the values of the model's own variables, once all are fixed.
func (m *Model) Solution() []int64 {
	values := make([]int64, len(m.Graph.Model().Vars))
	for i := range values {
		switch x, d := m.variables[i], m.State.Domain(kernel.Term(i)); {
		case x.size > 2:
			values[i] = m.Solver.Min(x.view)
		case m.Solver.IsTrue(x.high):
			values[i] = d.Max()
		default:
			values[i] = d.Min()
		}
	}
	return values
}
