package post

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// plan holds the choices that depend on the size of the whole model. A literal for each
// value or pair gives stronger learning, and is taken while there is room for it.
type plan struct {
	// encoded marks the variables that get a literal for each value.
	encoded []bool
	// tested marks those of which some constraint may test single values.
	tested []bool
	// paired holds the Disjunctive and Boxes constraints that get literals for each
	// pair, and byValue the AllDifferent constraints that get them for each value.
	paired, byValue map[flat.Constraint]bool
	// uses counts the constraints on each table that are still to be stated.
	uses map[*csp.Table]int

	// Tunables that are needed often.
	eagerDomain, smallDomain, channelled int64
}

// The least bytes that one of each takes in the solver and its kernel.
const (
	bytesPerBoolean   = 150
	bytesPerInteger   = 450
	bytesPerValue     = 220
	bytesPerTaker     = 70
	bytesPerLiteral   = 8
	bytesPerTerm      = 16
	bytesPerTaskPair  = 500
	bytesPerBoxPair   = 2000
	roomForTheSearch  = 2       // times the model's bytes, before anything optional is taken
	mostValuesCounted = 1 << 32 // keeps the sums from overflowing
)

// planner adds up what a model takes.
type planner struct {
	plan
	solver          *lcg.Solver
	model           *flat.Model
	bytes, literals int64
}

// newPlan aborts if even the leanest form of the model does not fit in memory.
func newPlan(s *lcg.Solver, f *flat.Model) plan {
	p := planner{solver: s, model: f, plan: plan{
		encoded: make([]bool, len(f.Domains)), tested: make([]bool, len(f.Domains)),
		paired: map[flat.Constraint]bool{}, byValue: map[flat.Constraint]bool{}, uses: map[*csp.Table]int{},
		eagerDomain: int64(params.EagerDomain.In(s.Params)),
		smallDomain: int64(params.SmallDomain.In(s.Params)),
		channelled:  int64(params.ChannelledDomain.In(s.Params)),
	}}
	for v := range f.Domains {
		if p.size(flat.Var(v)) > 2 {
			p.bytes += bytesPerInteger
		}
	}
	for _, c := range f.Constraints {
		s.Charge(30)
		p.survey(c)
	}
	s.Reserve(p.bytes)
	p.chooseValues()
	p.choosePairs()
	s.ExpectLiterals(int(p.literals))
	return p.plan
}

func (p *planner) size(v flat.Var) int64 { return min(p.model.Domains[v].Size(), mostValuesCounted) }

// survey counts what a constraint cannot do without.
func (p *planner) survey(c flat.Constraint) {
	// Partial: the others test no single values, and take little or only what is affordable.
	switch c := c.(type) {
	case *flat.Clause:
		p.test(c.Lits...)
		p.bytes += bytesPerLiteral * int64(len(c.Lits))
	case *flat.Xor:
		p.test(c.Lits...)
		p.bytes += bytesPerBoolean * int64(len(c.Lits))
	case *flat.Bind:
		p.test(c.Lit)
	case *flat.Linear:
		p.test(c.If)
		p.bytes += bytesPerTerm * int64(len(c.Terms))
		if len(c.Terms) == 2 && c.Rel != flat.Le {
			p.mark(c.Terms[0].Var, c.Terms[1].Var)
		}
	case *flat.Element:
		p.encode(c.Index)
		p.mark(c.List...)
		p.bytes += 2 * bytesPerTerm * p.size(c.Index)
	case *flat.Circuit:
		p.encode(c.Next...)
	case *flat.Table:
		p.mark(c.Vars...)
		p.uses[c.Tuples]++
	case *flat.Regular, *flat.AllDifferent, *flat.Abs:
		p.mark(c.Scope()...)
	}
}

func (p *planner) mark(vars ...flat.Var) {
	for _, v := range vars {
		p.tested[v] = true
	}
}

func (p *planner) test(lits ...flat.Lit) {
	for _, l := range lits {
		if l.Rel == flat.Eq || l.Rel == flat.Ne {
			p.mark(l.Var)
		}
	}
}

// encode gives each value of the variables a literal.
func (p *planner) encode(vars ...flat.Var) {
	values := p.unencoded(vars)
	p.literals += values
	p.bytes += bytesPerValue * values
	for _, v := range vars {
		p.encoded[v], p.tested[v] = true, true
	}
}

// unencoded counts the values of the variables that have no literal yet.
func (p *planner) unencoded(vars []flat.Var) (values int64) {
	for _, v := range vars {
		if !p.encoded[v] {
			values += p.size(v)
		}
	}
	return values
}

// afford takes on optional bytes, if they leave room to search.
func (p *planner) afford(bytes int64) bool {
	if !p.solver.Fits(roomForTheSearch * (p.bytes + bytes)) {
		return false
	}
	p.bytes += bytes
	return true
}

// chooseValues decides on all allDifferent constraints of moderate domains at once:
// with literals, some rows of a Latin square would gain little over the others.
func (p *planner) chooseValues() {
	// A domain is too wide if it has far more values than the constraint has variables.
	const valuesPerVariable = 8
	budget := int64(params.DistinctLiterals.In(p.solver.Params))
	var candidates []*flat.AllDifferent
	var vars []flat.Var
	var takers int64
	for _, c := range p.model.Constraints {
		c, ok := c.(*flat.AllDifferent)
		if !ok {
			continue
		}
		n := int64(len(c.Vars))
		limit := max(2, min(p.smallDomain, max(p.channelled, valuesPerVariable*n), max(budget/max(n, 1), p.eagerDomain)))
		if slices.ContainsFunc(c.Vars, func(v flat.Var) bool { return p.size(v) > limit }) {
			continue
		}
		candidates, vars = append(candidates, c), append(vars, c.Vars...)
		for _, v := range c.Vars {
			takers += p.size(v)
		}
	}
	slices.Sort(vars)
	values := p.unencoded(slices.Compact(vars))
	all := values <= budget && p.solver.Fits(roomForTheSearch*(p.bytes+bytesPerValue*values+bytesPerTaker*takers))
	for _, c := range candidates {
		if all || !slices.ContainsFunc(c.Vars, func(v flat.Var) bool { return p.size(v) > p.eagerDomain }) {
			p.byValue[c] = true
			p.encode(c.Vars...)
		}
	}
}

func (p *planner) choosePairs() {
	choose := func(c flat.Constraint, n int, limit params.Int, bytesPerPair int64) {
		p.paired[c] = n <= limit.In(p.solver.Params) && p.afford(bytesPerPair*int64(n)*int64(n-1)/2)
	}
	for _, c := range p.model.Constraints {
		// Partial: only these have pairs.
		switch c := c.(type) {
		case *flat.Disjunctive:
			choose(c, len(c.Starts), params.PairedTasks, bytesPerTaskPair)
		case *flat.Boxes:
			choose(c, len(c.X), params.PairedBoxes, bytesPerBoxPair)
		}
	}
}
