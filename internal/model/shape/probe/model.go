// Package probe answers the question "what follows if these variables take these values?",
// so that a shape can be read from a model's behaviour and not from its spelling.
//
// It keeps the bounds of each variable of the lowered model. [Model.Near] follows an assumption
// only as far as values become known, and lists the differences between open variables that
// are left. [Model.Far] is ordinary propagation of bounds. Both pass over the constraints
// that they do not know, so what they say is advice, and never a proof.
package probe

import (
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Var is a variable of the lowered model.
type Var = flat.Var

// rule is a constraint that can narrow bounds.
type rule interface{ run(m *Model) }

// Model is a lowered model under a stack of assumptions.
type Model struct {
	// Meter counts the work. It may be replaced between calls.
	Meter *work.Meter

	// The first three are the arguments of New.
	source      *csp.Model
	constraints []csp.Constraint
	distinct    []*csp.Var

	domains  flat.Domains
	declared []Var
	// declaredAs is the inverse of declared, or -1.
	declaredAs []int32
	rules      []rule
	// watchers holds, for each variable, the rules to run when it changes.
	watchers [][]int32
	// uses holds the linear rules in which each signed variable is a term.
	uses [][]use
	// indicators holds the 0/1 variable of each literal of the form x = value that has one.
	indicators map[flat.Lit]Var
	roles      []role
	weights    []int64
	// edition counts the calls of Decide, from 1.
	edition int

	bounds
	differences
	tableOrders map[tableColumns][]int32
	ranges      map[listKey]csp.Interval
}

// role holds what is known of a variable's part in the model, one fact to a bit.
type role uint8

const (
	// decision marks a variable that Near never changes.
	decision role = 1 << iota
	// result marks the value of a function.
	result
	// factor marks a factor of a product.
	factor
	// tabulated marks a result that is read from constants.
	tabulated
	// literal marks a 0/1 variable that names a literal.
	literal
	// item marks a variable in the list of an element.
	item
	// unpriced marks a variable that Cost leaves out.
	unpriced
)

// keptWhole are the constraints whose decompositions are large, and say little about a shape.
const keptWhole = flat.LexGlobal | flat.PrecedenceGlobal | flat.InverseGlobal | flat.DisjunctiveGlobal | flat.BoxesGlobal | flat.DistinctListsGlobal

// New prepares some constraints of a model, and its objective. Among the variables of a list from
// distinct, most values occur at most once. It returns nil if the constraints contradict each
// other, or cannot be lowered. It must be called within [work.Run].
func New(source *csp.Model, constraints []csp.Constraint, distinct []*csp.Var, meter *work.Meter) *Model {
	m := &Model{
		Meter: meter, source: source, constraints: constraints, distinct: distinct, edition: 1,
		indicators: map[flat.Lit]Var{}, tableOrders: map[tableColumns][]int32{}, ranges: map[listKey]csp.Interval{},
	}
	part := csp.Model{Vars: source.Vars, Objective: firstTerm(source.Objective)}
	var lookups []csp.Constraint
	for _, c := range constraints {
		// Lowering would copy a matrix of distances for each leg that reads it.
		if m.isLookup(c) {
			lookups = append(lookups, c)
		} else {
			part.Constraints = append(part.Constraints, c)
		}
	}
	lowered, err := lower.Lower(&part, lower.Options{Keep: keptWhole, NoSharing: true}, meter)
	if err != nil && !errors.Is(err, csp.ErrTooLarge) {
		work.Abort(err)
	}
	if err != nil || lowered.Refuted() {
		return nil
	}
	m.declare(lowered)
	for _, c := range lookups {
		m.addLookup(c)
	}
	for _, c := range lowered.Constraints {
		m.addConstraint(c)
	}
	m.addLocators(lowered.Constraints, distinct)
	m.weigh(lowered)
	if m.wakeAll(); !m.propagate(far, rootRunsPerRule*len(m.rules)) && m.contradicted {
		return nil
	}
	m.findStaticDifferences()
	return m
}

// Anew returns another model of the same constraints, in which the variables have the same numbers,
// or nil. Another goroutine may be using m meanwhile.
func (m *Model) Anew(meter *work.Meter) *Model {
	return New(m.source, m.constraints, m.distinct, meter)
}

// firstTerm returns the objective that a search sees: of a lexicographic one, the first term.
func firstTerm(o *csp.Objective) *csp.Objective {
	if o == nil || o.Aggregate != csp.LexOf {
		return o
	}
	first := &csp.Objective{Maximize: o.Maximize, List: o.List[:1]}
	if o.Coeffs != nil {
		first.Coeffs = o.Coeffs[:1]
	}
	return first
}

func (m *Model) declare(lowered *flat.Model) {
	const bytesPerVar, bytesPerRule, workPerVar = 130, 200, 60
	n := len(lowered.Domains)
	m.Meter.Reserve(int64(bytesPerVar*n + bytesPerRule*len(lowered.Constraints)))
	m.Meter.Charge(workPerVar * int64(n))
	m.domains, m.declared = lowered.Domains, lowered.Declared
	m.declaredAs, m.lastLink = slices.Repeat([]int32{-1}, n), slices.Repeat([]int32{-1}, n)
	for i, v := range m.declared {
		m.declaredAs[v] = int32(i)
	}
	m.watchers, m.uses, m.roles, m.low = make([][]int32, n), make([][]use, 2*n), make([]role, n), make([]int64, 2*n)
	for v, d := range m.domains {
		m.low[Plus(Var(v))], m.low[Minus(Var(v))] = d.Min(), -d.Max()
	}
}

// add enters a rule, which runs when one of the given variables changes.
func (m *Model) add(r rule, watched ...Var) int32 {
	const workPerRule, workPerWatch = 100, 40
	m.Meter.Charge(workPerRule + workPerWatch*int64(len(watched)))
	id := int32(len(m.rules))
	m.rules, m.queued = append(m.rules, r), append(m.queued, false)
	for _, v := range watched {
		if !m.Fixed(v) {
			m.watchers[v] = append(m.watchers[v], id)
		}
	}
	return id
}

func (m *Model) addConstraint(c flat.Constraint) {
	// Partial: the others are left to whoever judges the result.
	switch c := c.(type) {
	case *flat.Linear:
		m.addLinear(c)
	case *flat.Clause:
		m.add((*clause)(c), c.Scope()...)
	case *flat.Bind:
		m.indicators[c.Lit] = c.Bool
		m.roles[c.Bool] |= result | literal
		m.add((*bind)(c), c.Scope()...)
	case *flat.Xor:
		m.add((*xor)(c), c.Scope()...)
	case *flat.Product:
		m.roles[c.Result] |= result
		m.roles[c.X] |= factor
		m.roles[c.Y] |= factor
		m.add((*product)(c), c.Scope()...)
	case *flat.Abs:
		m.roles[c.Result] |= result
		m.add((*absolute)(c), c.X)
	case *flat.Extremum:
		m.roles[c.Result] |= result
		m.add((*extremum)(c), c.Scope()...)
	case *flat.Element:
		m.roles[c.Result] |= result
		for _, v := range c.List {
			m.roles[v] |= item
		}
		e := &element{Element: c}
		e.id = m.add(e, c.Index, c.Result)
	case *flat.Table:
		m.addTable(c)
	case *flat.Inverse:
		m.addInverse(c.X, c.Y, c.XStart, c.YStart)
		m.addInverse(c.Y, c.X, c.YStart, c.XStart)
	}
}

// Of returns the variable of a declared one.
func (m *Model) Of(v *csp.Var) Var { return m.declared[v.Index] }

// Declared is the inverse of Of. It returns nil for a variable that lowering has introduced.
func (m *Model) Declared(v Var) *csp.Var {
	if m.declaredAs[v] < 0 {
		return nil
	}
	return m.source.Vars[m.declaredAs[v]]
}

// Len returns the number of variables.
func (m *Model) Len() int { return len(m.domains) }

// Decide says whether some variables are decisions, which only assumptions and Far change.
// That keeps one arc of a route from setting the hundreds that it rules out.
func (m *Model) Decide(vars []Var, decided bool) {
	m.edition++
	for _, v := range vars {
		if m.roles[v] &^= decision; decided {
			m.roles[v] |= decision
		}
	}
}

// Degree returns the number of rules that watch a variable.
func (m *Model) Degree(v Var) int { return len(m.watchers[v]) }

// EachRule visits a number for each constraint of a variable, perhaps twice, but for the sums
// that wait for a literal.
func (m *Model) EachRule(v Var, visit func(rule int32)) {
	m.Meter.Charge(workPerRun * int64(1+len(m.watchers[v])+2*len(m.uses[Plus(v)])))
	for _, id := range m.watchers[v] {
		if l, isLinear := m.rules[id].(*linear); !isLinear || m.holds(l.when) {
			visit(id)
		}
	}
	for _, s := range []Signed{Plus(v), Minus(v)} {
		for _, u := range m.uses[s] {
			if !u.in.short && m.holds(u.in.when) {
				visit(u.in.id)
			}
		}
	}
}
