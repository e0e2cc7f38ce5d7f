package lasting

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// unmade stands for a variable that the solver does not have yet.
const unmade flat.Var = -1

// takeIn states what is new in m. It returns false if there is no solution.
func (l *Solver) takeIn(m *csp.Model) bool {
	s := l.model.Solver
	if !s.Restart() {
		return false
	}
	if len(m.Vars) > len(l.declared) || len(m.Constraints) > l.stated {
		e := l.newExcerpt()
		for _, v := range m.Vars[len(l.declared):] {
			l.declared = append(l.declared, unmade)
			e.term(v)
		}
		for _, c := range m.Constraints[l.stated:] {
			e.Add(csp.Map(c, e.term))
		}
		l.stated = len(m.Constraints)
		if l.state(e); !s.Restart() {
			return false
		}
	}
	if o := m.Objective; o != nil && o != l.objective {
		e, own := l.newExcerpt(), *o
		own.List, own.Coeffs = e.terms(o.List), e.terms(o.Coeffs)
		e.Objective = &own
		l.state(e)
		l.objective, l.cost = o, l.model.Flat.Objective
		l.objectives++
		for _, t := range l.cost.Terms {
			l.model.PreferLow(t)
		}
	}
	return s.Restart()
}

// excerpt is an addition as a model of its own, over just the variables that it
// mentions. So lowering it costs no more as the whole model grows.
type excerpt struct {
	csp.Model
	solver *Solver
	// sources holds the Index in the whole model of each of Vars.
	sources []int
	// ofMade goes by the solver's variable, which several declared ones may share.
	ofMade   map[flat.Var]*csp.Var
	ofUnmade map[*csp.Var]*csp.Var
}

func (l *Solver) newExcerpt() *excerpt {
	return &excerpt{solver: l, ofMade: map[flat.Var]*csp.Var{}, ofUnmade: map[*csp.Var]*csp.Var{}}
}

func (e *excerpt) term(t csp.Expr) csp.Expr {
	e.solver.model.Solver.Charge(50)
	switch t := t.(type) {
	case *csp.Call:
		return e.call(t)
	case *csp.Var:
		return e.variable(t)
	}
	return t
}

func (e *excerpt) call(c *csp.Call) *csp.Call {
	own := *c
	own.Args = e.terms(c.Args)
	return &own
}

func (e *excerpt) terms(list []csp.Expr) []csp.Expr {
	own := slices.Clone(list)
	for i, t := range own {
		own[i] = e.term(t)
	}
	return own
}

func (e *excerpt) variable(v *csp.Var) *csp.Var {
	declare := func(d csp.Domain) *csp.Var {
		e.sources = append(e.sources, v.Index)
		return e.NewVar(v.Name, d)
	}
	made := e.solver.declared[v.Index]
	if made == unmade {
		if e.ofUnmade[v] == nil {
			e.ofUnmade[v] = declare(v.Domain)
		}
		return e.ofUnmade[v]
	}
	if e.ofMade[made] == nil {
		e.ofMade[made] = declare(e.solver.model.Flat.Domains[made])
	}
	return e.ofMade[made]
}

// state lowers an excerpt, and adds it to the solver.
func (l *Solver) state(e *excerpt) {
	meter := l.model.Solver.Meter
	options := lower.Options{Keep: post.Needs.Keep, TabulateLimit: post.Needs.TabulateLimit}
	part, err := lower.Lower(&e.Model, options, meter)
	if err == nil {
		part, err = lower.Decompose(part, options, meter)
	}
	if err != nil {
		work.Abort(err)
	}
	l.model.Extend(l.graft(part, e.sources))
}

// graft restates a lowered excerpt on the solver's variables.
func (l *Solver) graft(part *flat.Model, sources []int) *flat.Model {
	g := grafting{part: part, whole: &flat.Model{Domains: l.model.Flat.Domains}, names: slices.Repeat([]flat.Var{unmade}, len(part.Domains))}
	g.names[flat.Zero] = flat.Zero
	sensitive := reliesOnDomain(part)
	for i, v := range part.Declared {
		switch made := l.declared[sources[i]]; {
		case made == unmade:
			// These come second, since they can take any name.
		case g.names[v] != unmade:
			g.equate(made, g.names[v])
		case slices.Equal(part.Domains[v], g.whole.Domains[made]):
			g.names[v] = made
		case sensitive[v]:
			// The solver's domains never change, so a narrower one needs a stand-in.
			g.equate(made, g.name(v))
		default:
			g.names[v] = made
			g.confine(made, part.Domains[v])
		}
	}
	for i, v := range part.Declared {
		if l.declared[sources[i]] == unmade {
			l.declared[sources[i]] = g.name(v)
		}
	}
	rename := flat.Renaming(g.name)
	for _, c := range part.Constraints {
		g.whole.Add(rename.Constraint(c), nil)
	}
	if o := part.Objective; o != nil {
		g.whole.Objective = &flat.Objective{Terms: rename.Terms(o.Terms), Offset: o.Offset, Negated: o.Negated}
	}
	return g.whole
}

// reliesOnDomain marks the variables of all constraints but clauses. Such a constraint
// may count on a domain that lowering has narrowed, as an element does on that of its index.
func reliesOnDomain(m *flat.Model) []bool {
	marks := make([]bool, len(m.Domains))
	var scope []flat.Var
	for _, c := range m.Constraints {
		if _, isClause := c.(*flat.Clause); !isClause {
			scope = flat.AppendScope(scope[:0], c)
			for _, v := range scope {
				marks[v] = true
			}
		}
	}
	return marks
}

type grafting struct {
	part, whole *flat.Model
	// names holds the variable in the whole of each one in the part.
	names []flat.Var
}

func (g *grafting) name(v flat.Var) flat.Var {
	if g.names[v] == unmade {
		g.names[v] = flat.Var(len(g.whole.Domains))
		g.whole.Domains = append(g.whole.Domains, g.part.Domains[v])
	}
	return g.names[v]
}

func (g *grafting) equate(x, y flat.Var) {
	g.confine(x, g.whole.Domains[y])
	g.whole.Add(&flat.Linear{Terms: []flat.Term{x.Times(1), y.Times(-1)}, Rel: flat.Eq}, nil)
}

func (g *grafting) confine(v flat.Var, d csp.Domain) {
	for _, gap := range g.whole.Domains[v].Without(d) {
		outside := []flat.Lit{v.Le(gap.Min - 1), v.Gt(gap.Max)}
		if gap.Min == gap.Max {
			outside = []flat.Lit{v.Ne(gap.Min)}
		}
		g.whole.Add(&flat.Clause{Lits: outside}, nil)
	}
}
