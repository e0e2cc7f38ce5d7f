package relax

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

var seeds = flag.Uint64("seeds", 400, "how many random models to try")

// sketch builds a flat model by hand.
type sketch struct{ flat.Model }

func newSketch() *sketch { return &sketch{flat.Model{Domains: []csp.Domain{csp.Range(0, 0)}}} }

func (k *sketch) variable(lo, hi int64) flat.Var {
	k.Domains = append(k.Domains, csp.Range(lo, hi))
	return flat.Var(len(k.Domains) - 1)
}

func (k *sketch) variables(n int, lo, hi int64) (vars []flat.Var) {
	for range n {
		vars = append(vars, k.variable(lo, hi))
	}
	return vars
}

func (k *sketch) constants(values ...int64) (vars []flat.Var) {
	for _, value := range values {
		vars = append(vars, k.variable(value, value))
	}
	return vars
}

func (k *sketch) require(c flat.Constraint) {
	k.Constraints, k.Origins = append(k.Constraints, c), append(k.Origins, nil)
}

// times pairs variables with coefficients, of which the last is repeated.
func times(vars []flat.Var, coeffs ...int64) (terms []flat.Term) {
	for i, v := range vars {
		terms = append(terms, flat.Term{Coeff: coeffs[min(i, len(coeffs)-1)], Var: v})
	}
	return terms
}

func (k *sketch) atMost(terms []flat.Term, limit int64) {
	k.require(&flat.Linear{Terms: terms, Rel: flat.Le, RHS: limit})
}

func (k *sketch) minimize(terms []flat.Term) { k.Objective = &flat.Objective{Terms: terms} }

func build(f *flat.Model, tunables params.Values, audited bool) *post.Model {
	m := post.Build(lcg.New(&work.Meter{}, tunables), f)
	if audited {
		m.Solver.AuditWith(post.Build(lcg.New(&work.Meter{}, tunables), f).Solver)
	}
	m.Solver.Restart()
	return m
}

// attach switches the relaxation on, and adds some rounds of cuts. It may return nil.
func attach(m *post.Model, rounds int) (r *Relaxation, cuts int) {
	return attachTo(m, shape.View{}, rounds)
}

// attachTo is attach for a model with a shape.
func attachTo(m *post.Model, view shape.View, rounds int) (r *Relaxation, cuts int) {
	if m.Solver.Refuted() {
		return nil, 0
	}
	r, _ = New(m, view, params.RelaxationAuxiliaries.In(m.Solver.Params))
	if r == nil {
		return nil, 0
	}
	m.Solver.SetFinal(r)
	for round := 0; m.Solver.Restart() && r.Solved() && round < rounds; round++ {
		cuts += r.Cut()
		r.Tidy()
	}
	return r, cuts
}

// admits reports whether the solver has a solution with those values, and no
// greater sum of the objective's terms than given.
func admits(t *testing.T, m *post.Model, r *Relaxation, vars []flat.Var, values []int64, sum int64) bool {
	t.Helper()
	if !m.Solver.Restart() {
		return false
	}
	var assumptions []lcg.Atom
	if m.Flat.Objective != nil {
		limit, _ := floorDivide(sum, m.Scale)
		assumptions = append(assumptions, m.Cost.AtMost(limit))
	}
	for i, v := range vars {
		assumptions = append(assumptions, m.AtMost(v, values[i]), m.AtMost(v, values[i]-1).Not())
	}
	plan := lcg.Plan{Assume: assumptions, Conflicts: 1 << 40}
	if r != nil {
		plan.Brancher = &Brancher{Relaxation: r, Random: rand.New(rand.NewPCG(1, 1))}
	}
	if m.Solver.Search(plan) != lcg.Solved {
		return false
	}
	if r != nil {
		r.AuditRows()
	}
	return true
}

// only switches off all cuts but some.
func only(kept ...params.Switch) (v params.Values) {
	for _, s := range []params.Switch{
		params.StructuralCuts, params.CapacityCuts, params.CliqueCuts, params.CoverCuts, params.RoundingCuts, params.GomoryCuts, params.ZeroHalfCuts,
	} {
		v = v.With(s.Tunable, 0)
	}
	for _, s := range kept {
		v = v.With(s.Tunable, 1)
	}
	return v
}
