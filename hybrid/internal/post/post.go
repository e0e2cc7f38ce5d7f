// Package post states a flat model as the clauses and propagators of a solver.
package post

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// Needs describes the models that Build takes. Few expressions become tables, since
// each tuple costs clauses.
var Needs = pipeline.Needs{
	Keep:          flat.DisjunctiveGlobal | flat.OptionalTasksGlobal | flat.BoxesGlobal | flat.DistinctListsGlobal,
	TabulateLimit: 2000,
	GroupChoices:  true,
}

// Model is a flat model as a solver holds it.
type Model struct {
	Flat   *flat.Model
	Solver *lcg.Solver
	// Cost is at least the sum of the objective's terms, divided by Scale.
	Cost  lcg.View
	Scale int64
	// Orders lists the literals that put one variable before another.
	Orders []Order
	// Starts marks the start times of tasks, and Loaded those on a cumulative resource.
	Starts, Loaded []bool

	// Implied holds sums that follow from the constraints, and are stated with them.
	Implied []*flat.Linear

	variables []variable
	constants map[int64]lcg.View
	plan
	exporter *exporter

	// These serve Build alone.
	ordered map[[2]precedence]bool
	spans   map[span]lcg.Lit
	tables  map[*csp.Table]*compiledTable
}

// Order is a literal that makes First precede Second.
type Order struct {
	Lit           lcg.Lit
	First, Second flat.Var
}

// WithWideDomains moves the size thresholds so that a small model is treated like a
// huge one. It is for tests.
func WithWideDomains(v params.Values) params.Values {
	for _, t := range []params.Int{
		params.EagerDomain, params.SmallDomain, params.LookUpClauses, params.TableDensity,
		params.PairedTasks, params.PairedBoxes, params.PairwiseAtMostOne, params.HallPushes, params.TableRunLength,
	} {
		v = v.With(t.Tunable, t.Min)
	}
	return v.With(params.ProfileChanges.Tunable, 1)
}

// Build fills an empty solver, and leaves the flat model as it is. A model that
// cannot fit in memory is refused before anything is built.
func Build(s *lcg.Solver, f *flat.Model) *Model {
	m := &Model{Solver: s, Cost: lcg.NoView, constants: map[int64]lcg.View{}}
	m.Extend(f)
	return m
}

// Extend states further constraints, at the propagated root. The domains of f start with
// those that the model has. If f has an objective, Cost and Scale become its.
func (m *Model) Extend(f *flat.Model) {
	known, added := len(m.variables), len(f.Domains)-len(m.variables)
	m.Flat, m.plan = f, newPlan(m.Solver, f)
	m.variables = append(m.variables, make([]variable, added)...)
	m.Starts, m.Loaded = append(m.Starts, make([]bool, added)...), append(m.Loaded, make([]bool, added)...)
	m.ordered, m.spans, m.tables = map[[2]precedence]bool{}, map[span]lcg.Lit{}, map[*csp.Table]*compiledTable{}
	for _, c := range f.Constraints {
		if b, ok := c.(*flat.Bind); ok {
			m.bind(b)
		}
	}
	for v := known; v < len(m.variables); v++ {
		m.variable(flat.Var(v))
	}
	for _, c := range f.Constraints {
		m.Solver.Charge(100)
		if !m.Solver.Refuted() {
			m.constraint(c)
		}
	}
	m.limitWorkloads()
	if f.Objective != nil {
		m.objective(f.Objective.Terms)
	}
	m.ordered, m.spans, m.tables = nil, nil, nil
}

func (m *Model) constraint(c flat.Constraint) {
	switch c := c.(type) {
	case *flat.Bind:
	case *flat.Clause:
		m.Solver.AddClause(m.lits(c.Lits)...)
	case *flat.Xor:
		m.xor(m.lits(c.Lits))
	case *flat.Linear:
		m.linear(c)
	case *flat.Extremum:
		m.extremum(c)
	case *flat.Abs:
		m.abs(c)
	case *flat.Product:
		m.product(c)
	case *flat.Element:
		m.element(c)
	case *flat.AllDifferent:
		m.allDifferent(c)
	case *flat.DistinctLists:
		m.distinctLists(c)
	case *flat.Circuit:
		m.circuit(c)
	case *flat.Table:
		m.table(c)
	case *flat.Regular:
		m.regular(c)
	case *flat.Cumulative:
		m.cumulative(c)
	case *flat.Disjunctive:
		m.disjunctive(c)
	case *flat.Boxes:
		m.boxes(c)
	case flat.Optional:
		panic(fmt.Sprintf("hybrid: unexpected constraint %T", c))
	}
}
