// Package presolve shrinks a flat model by a list of named passes, and maps the
// solutions of the result back. See docs/engines/presolve.md.
//
// No pass changes a constraint or a domain in place, since models share them.
package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Options says what presolve must preserve. It always keeps an optimal solution,
// and the cost of each solution that it keeps.
type Options struct {
	Params params.Values
	// KeepSolutions keeps each solution exactly once.
	KeepSolutions bool
	// KeepDeclared removes no declared variable, so that solutions need no mapping.
	KeepDeclared bool
	// Source, if not nil, is what the model was lowered from. Symmetry is read there.
	Source *csp.Model
}

// Tally is what a pass has cost, and how many reductions it has made.
type Tally struct {
	Name                string
	Work, Calls, Earned int64
}

// Work units, about nanoseconds.
const (
	workPerVisit      = 30  // of looking at a constraint
	workPerOccurrence = 14  // of looking at one of its variables
	workPerLookup     = 80  // of a map
	workPerRewrite    = 200 // of allocating a constraint or a domain
)

// tableKey names a table and something that is done to it.
type tableKey struct {
	table  *csp.Table
	detail string
}

// presolver is a model on its way through the passes. A constraint that is gone is nil.
type presolver struct {
	flat.Domains
	model   *flat.Model
	options Options
	meter   *work.Meter

	// declared marks the variables of model.Declared, and removed those that steps restore.
	declared, removed []bool
	steps             []step
	refuted           bool

	// earned counts the reductions so far, and the running pass should end at deadline.
	earned, deadline int64

	propagation
	scopeBuffer   []flat.Var
	merged        map[tableKey]*csp.Table
	reducedTables map[tableKey]reduction
	// incompressible marks the tables in which stars have been sought in vain.
	incompressible map[*csp.Table]bool
}

// Run presolves a model, which it takes over: pass a [flat.Model.Clone] to keep the
// original. The error is the meter's.
func Run(m *flat.Model, o Options, meter *work.Meter) (*Result, error) {
	return newPresolver(m, o, meter).run()
}

func newPresolver(m *flat.Model, o Options, meter *work.Meter) *presolver {
	p := &presolver{
		Domains: m.Domains, model: m, options: o, meter: meter,
		declared: make([]bool, len(m.Domains)), removed: make([]bool, len(m.Domains)),
		merged: map[tableKey]*csp.Table{}, reducedTables: map[tableKey]reduction{}, incompressible: map[*csp.Table]bool{},
	}
	for _, v := range m.Declared {
		p.declared[v] = true
	}
	return p
}

func (p *presolver) run() (*Result, error) {
	r := &Result{inputs: len(p.Domains), declared: p.model.Declared}
	err := work.Run(func() error {
		r.Tallies = p.runPasses()
		p.renumber(r)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (p *presolver) charge(work int) { p.meter.Charge(int64(work)) }

// stopped reports whether the running pass should end: it has used up its share of
// work, or there is nothing left to prove.
func (p *presolver) stopped() bool { return p.refuted || p.meter.Total() > p.deadline }

func (p *presolver) refute() {
	p.refuted = true
	p.earned++
}

// constraints yields those that are not gone and were there at the start.
func (p *presolver) constraints(yield func(int, flat.Constraint) bool) {
	for i := range len(p.model.Constraints) {
		c := p.model.Constraints[i]
		if c == nil {
			continue
		}
		p.charge(workPerVisit)
		if p.refuted || !yield(i, c) {
			return
		}
	}
}

// scope returns the variables of c, which are valid until the next call.
func (p *presolver) scope(c flat.Constraint) []flat.Var {
	p.scopeBuffer = flat.AppendScope(p.scopeBuffer[:0], c)
	p.charge(workPerOccurrence * len(p.scopeBuffer))
	return p.scopeBuffer
}

// replace puts c, which may be nil, in the place of constraint i.
func (p *presolver) replace(i int, c flat.Constraint) {
	if p.model.Constraints[i] != c {
		p.model.Constraints[i] = c
		p.earned++
	}
}

func (p *presolver) drop(i int) { p.replace(i, nil) }

// add appends a constraint, or nil, that follows from constraint i, in its simplest form.
func (p *presolver) add(c flat.Constraint, i int) {
	p.charge(workPerRewrite)
	if c = p.simplified(c); c != nil {
		p.model.Add(c, p.model.Origins[i])
		p.readers = nil
	}
}

func (p *presolver) addClause(i int, lits ...flat.Lit) { p.add(&flat.Clause{Lits: lits}, i) }

func (p *presolver) newVar(d csp.Domain) flat.Var {
	p.Domains = append(p.Domains, d)
	p.declared, p.removed = append(p.declared, false), append(p.removed, false)
	p.readers = nil
	return flat.Var(len(p.Domains) - 1)
}

// mentions counts each variable's occurrences in the constraints and the objective.
func (p *presolver) mentions() []int32 {
	mentions := make([]int32, len(p.Domains))
	for _, t := range p.costTerms() {
		mentions[t.Var]++
	}
	for _, c := range p.constraints {
		for _, v := range p.scope(c) {
			mentions[v]++
		}
	}
	return mentions
}

// costs returns each variable's coefficient in the objective.
func (p *presolver) costs() []int64 {
	costs := make([]int64, len(p.Domains))
	for _, t := range p.costTerms() {
		costs[t.Var] = t.Coeff
	}
	return costs
}

func (p *presolver) costTerms() []flat.Term {
	if p.model.Objective == nil {
		return nil
	}
	return p.model.Objective.Terms
}

// setCost makes the objective the sum of any terms, and moves its offset.
func (p *presolver) setCost(terms []flat.Term, shift int64) {
	if o := p.model.Objective; o != nil {
		open, constant := p.Normal(terms)
		o.Terms, o.Offset = open, o.Offset+shift+constant
	}
}

// A sum has headroom if it stays within maxWithHeadroom, even with each variable at 1 or
// more. It then takes factors and shifts up to maxFactor without passing 2^62.
const (
	maxWithHeadroom = 1 << 40
	maxFactor       = 1 << 20
)

func (p *presolver) hasHeadroom(terms []flat.Term, constant int64) bool {
	total := float64(abs(constant))
	for _, t := range terms {
		total += float64(abs(t.Coeff)) * float64(max(p.Magnitude(t.Var), 1))
	}
	return total <= maxWithHeadroom
}

func abs(n int64) int64 { return max(n, -n) }

func ceilDiv(a, b int64) int64 { return -flat.FloorDiv(-a, b) }

// lists holds a list of numbers for each key from 0, in one block of memory.
type lists struct{ first, items []int32 }

// newLists calls fill twice, and that must put the same pairs each time.
func newLists(keys int, fill func(put func(key, item int32))) *lists {
	l := &lists{first: make([]int32, keys+2)}
	fill(func(key, _ int32) { l.first[key+2]++ })
	for key := range keys {
		l.first[key+2] += l.first[key+1]
	}
	l.items = make([]int32, l.first[keys+1])
	fill(func(key, item int32) {
		l.items[l.first[key+1]] = item
		l.first[key+1]++
	})
	return l
}

func (l *lists) of(key int32) []int32 { return l.items[l.first[key]:l.first[key+1]] }

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}
