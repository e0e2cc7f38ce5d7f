package post

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// variable is an integer of the solver or, with at most two values, a literal
// that gets a view only if a propagator needs one.
type variable struct {
	made   bool
	size   int64
	view   lcg.View
	high   lcg.Lit // the greater of two values
	dense  []lcg.Lit
	sparse map[int64]lcg.Lit
	// equalities lists the equality literals made so far.
	equalities []lcg.Lit
}

func (m *Model) variable(v flat.Var) *variable {
	x := &m.variables[v]
	if x.made {
		return x
	}
	d := m.Flat.Domains[v]
	x.made, x.size, x.view = true, d.Size(), lcg.NoView
	switch {
	case x.size == 2:
		x.high = m.Solver.NewLit()
	case x.size > 2:
		x.view = m.Solver.NewInt(d)
		if x.size <= m.eagerDomain {
			m.Solver.EncodeEagerly(x.view)
		}
	}
	return x
}

func (m *Model) bind(b *flat.Bind) {
	l := m.Lit(b.Lit)
	if x := &m.variables[b.Bool]; !x.made && m.Flat.Domains[b.Bool].Size() == 2 {
		*x = variable{made: true, size: 2, view: lcg.NoView, high: l}
		return
	}
	m.equivalent(l, m.Equals(b.Bool, 1))
}

func (m *Model) equivalent(a, b lcg.Lit) {
	m.Solver.AddClause(a.Not(), b)
	m.Solver.AddClause(a, b.Not())
}

func (m *Model) size(v flat.Var) int64 { return m.variable(v).size }

// small reports whether v is worth a literal for each value, up to a limit.
func (m *Model) small(v flat.Var, limit int64) bool {
	return m.size(v) <= max(2, min(limit, m.smallDomain))
}

func (m *Model) constant(value int64) lcg.View {
	x, known := m.constants[value]
	if !known {
		x = m.Solver.NewInt(csp.Range(value, value))
		m.constants[value] = x
	}
	return x
}

// View returns v as an integer of the solver, at the root.
func (m *Model) View(v flat.Var) lcg.View {
	x, d := m.variable(v), m.Flat.Domains[v]
	switch {
	case x.size == 1:
		return m.constant(d.Min())
	case x.view == lcg.NoView:
		x.view = m.Solver.NewInt(d)
		m.equivalent(x.high, m.Solver.Literal(x.view.AtLeast(d.Max())))
	}
	return x.view
}

func (m *Model) views(vars []flat.Var) []lcg.View {
	views := make([]lcg.View, len(vars))
	for i, v := range vars {
		views[i] = m.View(v)
	}
	return views
}

func (m *Model) lits(lits []flat.Lit) []lcg.Lit {
	out := make([]lcg.Lit, len(lits))
	for i, l := range lits {
		out[i] = m.Lit(l)
	}
	return out
}

// Lit returns the solver's literal for l, at the root.
func (m *Model) Lit(l flat.Lit) lcg.Lit {
	switch l.Rel {
	case flat.Eq:
		return m.Equals(l.Var, l.Value)
	case flat.Le:
		return m.Solver.Literal(m.AtMost(l.Var, l.Value))
	}
	return m.Lit(l.Not()).Not()
}

// AtMost returns the statement v <= value.
func (m *Model) AtMost(v flat.Var, value int64) lcg.Atom {
	switch x, d := m.variable(v), m.Flat.Domains[v]; {
	case value < d.Min():
		return lcg.False.Atom()
	case value >= d.Max():
		return lcg.True.Atom()
	case x.size == 2:
		return x.high.Not().Atom()
	default:
		return x.view.AtMost(value)
	}
}

// Equals returns the literal of v = value, at the root.
func (m *Model) Equals(v flat.Var, value int64) lcg.Lit {
	x, d := m.variable(v), m.Flat.Domains[v]
	if l, known := m.Equality(v, value); known {
		return l
	}
	if !d.Contains(value) {
		return lcg.False
	}
	l := m.Solver.NewEquality(x.view, value)
	x.equalities = append(x.equalities, l)
	// Stored literals are one higher, so that 0 means none.
	if width := d.Max() - d.Min() + 1; len(x.equalities) == 1 && m.suitsSlice(v, width) {
		x.dense = make([]lcg.Lit, width)
	}
	if x.dense != nil {
		x.dense[value-d.Min()] = l + 1
		return l
	}
	if x.sparse == nil {
		x.sparse = map[int64]lcg.Lit{}
	}
	x.sparse[value] = l + 1
	return l
}

// suitsSlice reports whether to look up the equality literals of v in a slice.
func (m *Model) suitsSlice(v flat.Var, width int64) bool {
	const narrow, entriesPerValue = 1024, 8
	return width <= narrow || m.encoded[v] && width <= entriesPerValue*m.size(v)
}

// encodable returns v as package clausal takes it.
func (m *Model) encodable(v flat.Var) clausal.Variable[lcg.Lit] {
	const maxExcluded = 3
	x := clausal.Variable[lcg.Lit]{
		Domain:         m.Flat.Domains[v],
		Equals:         func(value int64) lcg.Lit { return m.Equals(v, value) },
		MaxExcluded:    maxExcluded,
		MaxUnmentioned: min(m.channelled, m.smallDomain),
	}
	if !m.encoded[v] && m.size(v) > m.eagerDomain {
		x.Within = func(lo, hi int64) lcg.Lit { return m.within(v, lo, hi) }
		x.MinRunLength = params.TableRunLength.In(m.Solver.Params)
	}
	return x
}

// span names the statement lo <= v <= hi.
type span struct {
	v      flat.Var
	lo, hi int64
}

// within returns the literal of lo <= v <= hi.
func (m *Model) within(v flat.Var, lo, hi int64) lcg.Lit {
	if lo == hi {
		return m.Equals(v, lo)
	}
	s := m.Solver
	from, to := s.Literal(m.AtMost(v, lo-1)).Not(), s.Literal(m.AtMost(v, hi))
	switch {
	case from == to.Not():
		return lcg.False
	case from == lcg.True || to == lcg.False:
		return to
	case to == lcg.True || from == lcg.False:
		return from
	}
	l, known := m.spans[span{v, lo, hi}]
	if !known {
		l = s.NewLit()
		s.AddClause(l.Not(), from)
		s.AddClause(l.Not(), to)
		s.AddClause(l, from.Not(), to.Not())
		m.spans[span{v, lo, hi}] = l
	}
	return l
}

// confine keeps v within a domain, with a clause for each gap.
func (m *Model) confine(v flat.Var, d csp.Domain) {
	for _, gap := range m.Flat.Domains[v].Without(d) {
		if gap.Min == gap.Max {
			m.Solver.AddClause(m.Equals(v, gap.Min).Not())
			continue
		}
		below, within := m.Solver.Literal(m.AtMost(v, gap.Min-1)), m.Solver.Literal(m.AtMost(v, gap.Max))
		m.Solver.AddClause(below, within.Not())
	}
}

// Equality returns the literal of v = value, if there is one.
func (m *Model) Equality(v flat.Var, value int64) (lcg.Lit, bool) {
	x, d := &m.variables[v], m.Flat.Domains[v]
	switch {
	case value < d.Min() || value > d.Max():
		return lcg.False, true
	case x.size <= 2 && value == d.Max():
		return x.high, true
	case x.size <= 2 && value == d.Min():
		return x.high.Not(), true
	case x.size <= 2:
		return lcg.False, true
	case x.dense != nil:
		return x.dense[value-d.Min()] - 1, x.dense[value-d.Min()] != 0
	}
	return x.sparse[value] - 1, x.sparse[value] != 0
}

// Bounds returns the current least and greatest value of v.
func (m *Model) Bounds(v flat.Var) (lo, hi int64) {
	x, s := &m.variables[v], m.Solver
	if x.size > 2 {
		return s.Min(x.view), s.Max(x.view)
	}
	switch d := m.Flat.Domains[v]; {
	case s.IsTrue(x.high):
		return d.Max(), d.Max()
	case s.IsFalse(x.high):
		return d.Min(), d.Min()
	default:
		return d.Min(), d.Max()
	}
}

// Fixed reports whether v has one value left.
func (m *Model) Fixed(v flat.Var) bool {
	x := &m.variables[v]
	if x.size > 2 {
		return m.Solver.Fixed(x.view)
	}
	return m.Solver.IsTrue(x.high) || m.Solver.IsFalse(x.high)
}

// Choices estimates how many values v, which is not fixed, has left.
func (m *Model) Choices(v flat.Var) int64 {
	x, s := &m.variables[v], m.Solver
	if x.size <= 2 {
		return 2
	}
	n := x.size
	if int64(len(x.equalities)) == n {
		s.Charge(len(x.equalities))
		for _, l := range x.equalities {
			if s.IsFalse(l) {
				n--
			}
		}
	}
	return min(n, s.Max(x.view)-s.Min(x.view)+1)
}

// Weight returns about how many of the last conflicts involved v.
func (m *Model) Weight(v flat.Var) float64 {
	x := &m.variables[v]
	if x.size > 2 {
		return m.Solver.Weight(x.view)
	}
	return m.Solver.Activity(x.high)
}

// Narrow returns a decision that moves v, which is not fixed, towards its
// preferred value.
func (m *Model) Narrow(v flat.Var) lcg.Atom {
	x := &m.variables[v]
	if x.size > 2 {
		return m.Solver.Narrow(x.view)
	}
	return m.Solver.Preferred(x.high).Atom()
}

// PreferLow makes the search start from low values of the term.
func (m *Model) PreferLow(t flat.Term) {
	switch x := &m.variables[t.Var]; {
	case x.size > 2 && t.Coeff > 0:
		m.Solver.PreferLow(x.view)
	case x.size > 2:
		m.Solver.PreferLow(x.view.Neg())
	case t.Coeff > 0:
		m.Solver.Prefer(x.high.Not())
	default:
		m.Solver.Prefer(x.high)
	}
}
