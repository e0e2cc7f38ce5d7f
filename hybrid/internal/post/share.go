package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// exporter translates the solver's statements back to the flat model. What the solver
// derives holds in every solution that keeps the bounds that were required of it.
type exporter struct {
	*Model
	// ofView holds the variable of each integer, and ofLit the meaning of the literals
	// that stand for two-valued variables.
	ofView map[lcg.View]flat.Var
	ofLit  map[lcg.Lit]flat.Lit

	// The root as it was last exported: the bounds, and a position on the trail.
	low, high []int64
	position  int
}

func (m *Model) export() *exporter {
	if m.exporter != nil {
		return m.exporter
	}
	e := &exporter{Model: m, ofView: map[lcg.View]flat.Var{}, ofLit: map[lcg.Lit]flat.Lit{}}
	m.Solver.Charge(100 * len(m.variables))
	for i := range m.variables {
		v, x, d := flat.Var(i), &m.variables[i], m.Flat.Domains[i]
		e.low, e.high = append(e.low, d.Min()), append(e.high, d.Max())
		if x.view != lcg.NoView {
			e.ofView[x.view] = v
		}
		if x.size == 2 {
			low := flat.Lit{Var: v, Rel: flat.Le, Value: d.Min()}
			e.ofLit[x.high.Not()], e.ofLit[x.high] = low, low.Not()
		}
	}
	m.exporter = e
	return e
}

// meaning returns false for a statement about something that only this solver has.
func (e *exporter) meaning(a lcg.Atom) (flat.Lit, bool) {
	if x, bound, ok := a.Bound(); ok {
		if x.Negated() {
			v, known := e.ofView[x.Neg()]
			return flat.Lit{Var: v, Rel: flat.Le, Value: -bound}, known
		}
		v, known := e.ofView[x]
		return flat.Lit{Var: v, Rel: flat.Gt, Value: bound - 1}, known
	}
	l, _ := a.Lit()
	if x, value, equal, ok := e.Solver.Equality(l); ok {
		v, known := e.ofView[x]
		is := flat.Lit{Var: v, Rel: flat.Eq, Value: value}
		if !equal {
			is = is.Not()
		}
		return is, known
	}
	meaning, known := e.ofLit[l]
	return meaning, known
}

// ExportClauses passes on each learnt clause of 2 to maxSize literals that all speak
// of the flat model. export must neither keep the slice nor change the solver.
func (m *Model) ExportClauses(maxSize int, export func(clause []flat.Lit)) {
	e := m.export()
	var clause []flat.Lit
	m.Solver.OnLearn(maxSize, func(atoms []lcg.Atom) {
		clause = clause[:0]
		for _, a := range atoms {
			l, known := e.meaning(a)
			if !known {
				return
			}
			clause = append(clause, l)
		}
		export(clause)
	})
}

// ExportRoot passes on the bounds and the removed values that are new since the last
// call, at the propagated root.
func (m *Model) ExportRoot(export func(fact flat.Lit)) {
	e := m.export()
	m.Solver.Charge(5 * len(m.variables))
	for i := range m.variables {
		v := flat.Var(i)
		lo, hi := m.Bounds(v)
		if lo > e.low[v] {
			export(flat.Lit{Var: v, Rel: flat.Gt, Value: lo - 1})
		}
		if hi < e.high[v] {
			export(flat.Lit{Var: v, Rel: flat.Le, Value: hi})
		}
		e.low[v], e.high[v] = lo, hi
	}
	e.position = m.Solver.RootLiterals(e.position, func(l lcg.Lit) {
		fact, known := e.meaning(l.Atom())
		if known && fact.Rel == flat.Ne && e.low[fact.Var] < fact.Value && fact.Value < e.high[fact.Var] {
			export(fact)
		}
	})
}

// Import adds a clause for good, at the root.
func (m *Model) Import(clause []flat.Lit) {
	if len(clause) != 1 {
		m.Solver.AddClause(m.lits(clause)...)
		return
	}
	// A bound needs no literal.
	switch l := clause[0]; l.Rel {
	case flat.Le:
		m.Solver.Require(m.AtMost(l.Var, l.Value))
	case flat.Gt:
		m.Solver.Require(m.AtMost(l.Var, l.Value).Not())
	default:
		m.Solver.AddClause(m.Lit(l))
	}
}
