// Package prop holds a propagator for each flat constraint.
package prop

import (
	"fmt"
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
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
	flat.BinPackingGlobal | flat.DisjunctiveGlobal | flat.BoxesGlobal | flat.DistinctListsGlobal

// worthAsking is the bytes from which an allocation is held against the memory limit.
const worthAsking = 1 << 18

// bytesPerLiteral covers a literal with its first watches.
const bytesPerLiteral = 180

// Network is what the search needs to know of the posted constraints.
type Network struct {
	// Degree counts, for each variable, its constraints with other open variables.
	Degree []float32
	// Orders holds pairs of tasks that cannot overlap.
	Orders []Order
	// Permutations holds the allDifferent constraints that need every value.
	Permutations []Permutation
	// Starts holds the starts of tasks, perhaps with repeats.
	Starts []Var
	// RowOf holds the y of each box, by its x.
	RowOf map[Var]Var
	// Cost is at least the objective's sum, if there is an objective.
	Cost Var
}

type poster struct {
	Network
	s        *Store
	model    *flat.Model
	tunables params.Values
	// shortSumTerms is the most terms for which adding up afresh beats a budget.
	shortSumTerms int
	// refused is the fewest bytes that did not fit. Finding that out is slow.
	refused int
	// alias holds the literal that a bound 0/1 variable stands for.
	alias  map[Var]flat.Lit
	tables tableCache
	orders map[[4]Var]bool
	// holeReaders is nil until countHoleReaders is needed.
	holeReaders []int32
	// lits and scope are buffers.
	lits  []Lit
	scope []Var
}

// Post adds a model's constraints to a new store of its variables. An auxiliary
// variable that only names a literal is replaced by it, and gets any value.
func Post(s *Store, m *flat.Model, tunables params.Values) Network {
	p := &poster{s: s, model: m, tunables: tunables, refused: math.MaxInt, alias: map[Var]flat.Lit{}, orders: map[[4]Var]bool{}}
	p.RowOf = map[Var]Var{}
	p.shortSumTerms = p.limit(params.NativeShortSum)
	p.chooseAliases(m)
	for _, c := range m.Constraints {
		p.post(c)
		p.raiseDegrees(c.Scope())
	}
	p.postArcs()
	if m.Objective != nil {
		p.objective(m.Objective.Terms)
	}
	p.coverAllVars()
	return p.Network
}

func (p *poster) enabled(technique params.Switch) bool { return technique.In(p.tunables) }

func (p *poster) limit(size params.Int) int { return size.In(p.tunables) }

// fits reports whether a block of that many bytes would fit in memory.
func (p *poster) fits(bytes int) bool {
	if bytes >= worthAsking && bytes < p.refused && !p.s.Meter.Fits(int64(bytes)) {
		p.refused = bytes
	}
	return bytes < p.refused
}

// reserve stops the engine unless it does.
func (p *poster) reserve(bytes int) {
	if bytes >= worthAsking {
		p.s.Meter.Reserve(int64(bytes))
	}
}

func (p *poster) coverAllVars() {
	p.Degree = append(p.Degree, make([]float32, p.s.Vars()-len(p.Degree))...)
}

func (p *poster) raiseDegrees(vars []Var) {
	scope := p.scope[:0]
	for _, v := range vars {
		if l, ok := p.alias[v]; ok {
			v = l.Var
		}
		if !p.s.Fixed(v) && (len(scope) == 0 || scope[len(scope)-1] != v) {
			scope = append(scope, v)
		}
	}
	p.scope = scope
	p.s.Charge(100 + 30*len(vars))
	if len(scope) < 2 {
		return
	}
	p.coverAllVars()
	for _, v := range scope {
		p.Degree[v]++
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
		p.s.Charge(30)
		// Partial: the others take no literal in the place of a variable.
		switch c := c.(type) {
		case *flat.Clause, *flat.Xor:
		case *flat.Bind:
			needed[c.Bool] = needed[c.Bool] || bound[c.Bool]
			needed[c.Lit.Var], bound[c.Bool] = true, true
		case *flat.Linear:
			if !p.takesLiterals(c) {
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
			p.s.Charge(100)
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
	case *flat.AllDifferent:
		p.allDifferent(c)
	case *flat.DistinctLists:
		p.distinctLists(c)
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
	case flat.Optional:
		panic(fmt.Sprintf("native: no propagator for %T", c))
	}
}

// add posts a propagator that the same events wake on all its variables.
func (p *poster) add(filter store.Propagator, traits store.Traits, events store.Event, scope []Var) {
	p.s.Add(filter, traits, scope)
	p.s.On(events, scope...)
}

// countHoleReaders counts, for each variable, the constraints that could use a hole in
// its domain.
func (p *poster) countHoleReaders(m *flat.Model) {
	p.holeReaders = make([]int32, len(m.Domains))
	for _, c := range m.Constraints {
		// Partial: the others are taken to read holes.
		switch c := c.(type) {
		case *flat.Extremum, *flat.Product, *flat.Cumulative, *flat.Disjunctive, *flat.Boxes:
			continue
		case *flat.Linear:
			if c.Rel == flat.Le || p.takesLiterals(c) {
				continue
			}
		}
		scope := c.Scope()
		p.s.Charge(20 + 3*len(scope))
		for _, v := range scope {
			p.holeReaders[v]++
		}
	}
}
