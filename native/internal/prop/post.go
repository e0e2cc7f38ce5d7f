// Package prop holds a propagator for each flat constraint.
package prop

import (
	"fmt"

	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

type (
	// Store is the state that propagators narrow.
	Store = store.Store
	// Var is a variable of a Store.
	Var = store.Var
	// Lit is a literal of a Store.
	Lit = store.Lit
)

// Globals lists the optional constraints that Post takes. Counts are not among
// them: they arrive as sums of literals, which the store keeps incrementally.
const Globals = flat.NValuesGlobal | flat.LexGlobal | flat.PrecedenceGlobal | flat.InverseGlobal |
	flat.BinPackingGlobal | flat.DisjunctiveGlobal | flat.BoxesGlobal

// Network is what the search needs to know of the posted constraints.
type Network struct {
	// Scopes holds the open variables of each constraint.
	Scopes [][]Var
	// Orders holds pairs of tasks that cannot overlap.
	Orders []Order
	// Starts holds the starts of tasks, perhaps with repeats.
	Starts []Var
	// Cost is at least the objective's sum, if there is an objective.
	Cost Var
}

type poster struct {
	Network
	s *Store
	// alias holds the literal that a bound 0/1 variable stands for.
	alias  map[Var]flat.Lit
	tables tableCache
	orders map[[4]Var]bool
	lits   []Lit
}

// Post adds a model's constraints to a new store of its variables. An auxiliary
// variable that only names a literal is replaced by it, and gets any value.
func Post(s *Store, m *flat.Model) Network {
	p := &poster{s: s, alias: map[Var]flat.Lit{}, orders: map[[4]Var]bool{}}
	p.Scopes = make([][]Var, 0, len(m.Constraints))
	p.chooseAliases(m)
	for _, c := range m.Constraints {
		p.post(c)
		p.addScope(c.Scope())
	}
	if m.Objective != nil {
		p.objective(m.Objective.Terms)
	}
	return p.Network
}

func (p *poster) addScope(vars []Var) {
	scope := make([]Var, 0, len(vars))
	for _, v := range vars {
		if l, ok := p.alias[v]; ok {
			v = l.Var
		}
		if !p.s.Fixed(v) && (len(scope) == 0 || scope[len(scope)-1] != v) {
			scope = append(scope, v)
		}
	}
	if p.s.Spend(100 + 30*len(vars)); len(scope) > 1 {
		p.Scopes = append(p.Scopes, scope)
	}
}

// chooseAliases finds the bound variables that occur only where a literal will do.
func (p *poster) chooseAliases(m *flat.Model) {
	needed, bound := make([]bool, len(m.Domains)), make([]bool, len(m.Domains))
	need := func(vars ...Var) {
		for _, v := range vars {
			needed[v] = true
		}
	}
	need(m.Declared...)
	if m.Objective != nil {
		need(termVars(m.Objective.Terms)...)
	}
	for _, c := range m.Constraints {
		p.s.Spend(30)
		switch c := c.(type) {
		case *flat.Clause, *flat.Xor:
		case *flat.Bind:
			needed[c.Bool] = needed[c.Bool] || bound[c.Bool]
			needed[c.Lit.Var], bound[c.Bool] = true, true
		case *flat.Linear:
			if !takesLiterals(c) {
				need(termVars(c.Terms)...)
			}
		default:
			need(c.Scope()...)
		}
	}
	for _, c := range m.Constraints {
		if c, ok := c.(*flat.Bind); ok && !needed[c.Bool] && !p.s.Fixed(c.Bool) {
			p.alias[c.Bool] = c.Lit
			p.s.Fix(c.Bool, 0)
			p.s.Spend(100)
		}
	}
}

func (p *poster) lit(l flat.Lit) Lit {
	meaning, ok := p.alias[l.Var]
	if !ok {
		return p.s.Lit(l)
	}
	switch zero, one := l.Rel.Holds(0, l.Value), l.Rel.Holds(1, l.Value); {
	case zero && one:
		return store.True
	case one:
		return p.s.Lit(meaning)
	case zero:
		return p.s.Lit(meaning.Not())
	}
	return store.False
}

func (p *poster) is(v Var, value int64) Lit {
	return p.lit(flat.Lit{Var: v, Rel: flat.Eq, Value: value})
}

func (p *poster) clause(lits ...Lit) { p.s.AddClause(lits) }

func (p *poster) equivalent(a, b Lit) {
	p.clause(a.Not(), b)
	p.clause(a, b.Not())
}

func (p *poster) post(c flat.Constraint) {
	switch c := c.(type) {
	case *flat.Clause:
		p.lits = p.lits[:0]
		for _, l := range c.Lits {
			p.lits = append(p.lits, p.lit(l))
		}
		p.clause(p.lits...)
	case *flat.Bind:
		p.equivalent(p.is(c.Bool, 1), p.lit(c.Lit))
	case *flat.Xor:
		p.xor(c)
	case *flat.Linear:
		p.linear(c)
	case *flat.Product:
		p.product(c)
	case *flat.Abs:
		p.add(&absolute{*c}, store.Cheap, store.AnyChange, c.Scope())
	case *flat.Extremum:
		p.extremum(c)
	case *flat.Element:
		p.element(c)
	case *flat.Table:
		p.table(c)
	case *flat.Regular:
		p.regular(c)
	default:
		p.global(c)
	}
}

func (p *poster) global(c flat.Constraint) {
	switch c := c.(type) {
	case *flat.AllDifferent:
		p.allDifferent(c)
	case *flat.Cumulative:
		p.cumulative(c)
	case *flat.Circuit:
		p.circuit(c)
	case *flat.NValues:
		p.nValues(c)
	case *flat.Lex:
		p.add(&lex{Lex: *c}, store.Moderate, store.BoundMoved, c.Scope())
	case *flat.Precedence:
		p.precedence(c)
	case *flat.Inverse:
		p.inverse(c)
	case *flat.BinPacking:
		p.binPacking(c)
	case *flat.Disjunctive:
		p.disjunctive(c)
	case *flat.Boxes:
		p.boxes(c)
	default:
		panic(fmt.Sprintf("native: no propagator for %T", c))
	}
}

// add posts a propagator that the same events wake on all its variables.
func (p *poster) add(filter store.Propagator, traits store.Traits, events store.Event, scope []Var) {
	p.s.Add(filter, traits, scope)
	p.s.On(events, scope...)
}
