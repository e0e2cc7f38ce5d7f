package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Result is a model made of another, the input, and the map between them.
type Result struct {
	Model   *flat.Model
	Tallies []Tally

	// inputs is the number of the input's variables, and declared is its Declared.
	inputs   int
	declared []flat.Var
	// sources holds the old number of each of Model's variables. One of inputs or
	// more was added by a pass.
	sources []flat.Var
	// settled holds a value for each old variable, which counts for those that are
	// neither in Model nor restored by steps.
	settled []int64
	steps   []step
}

// step restores a variable that was removed: it is the result of the definition, the
// unknown of an equation, or the condition of a comparison.
type step struct {
	result     flat.Var
	definition flat.Constraint
	// forDeclared says that a declared variable needs this step. It then reads only
	// declared variables, fixed ones, and the results of other such steps.
	forDeclared bool
}

func (s step) value(values []int64) int64 {
	c, isSum := s.definition.(*flat.Linear)
	if !isSum {
		return s.definition.(flat.Function).Value(values)
	}
	if c.If != flat.True {
		return truthValue(c, values)
	}
	rest, coeff := c.RHS, int64(0)
	for _, t := range c.Terms {
		if t.Var == s.result {
			coeff = t.Coeff
		} else {
			rest -= t.Coeff * values[t.Var]
		}
	}
	return rest / coeff
}

// truthValue returns the value of a 0/1 variable that makes the condition of c hold
// exactly when its comparison does.
func truthValue(c *flat.Linear, values []int64) int64 {
	var sum int64
	for _, t := range c.Terms {
		sum += t.Coeff * values[t.Var]
	}
	return int64(bit(c.Rel.Holds(sum, c.RHS) == c.If.Rel.Holds(1, c.If.Value)))
}

// Source returns the input's variable that v stands for, unless a pass added v.
func (r *Result) Source(v flat.Var) (flat.Var, bool) {
	return r.sources[v], int(r.sources[v]) < r.inputs
}

// Restore turns a solution of Model into one of the input, and writes it by variable.
// A component writes its own variables only.
func (r *Result) Restore(value func(flat.Var) int64, into []int64) {
	values := into
	if len(r.settled) > r.inputs {
		values = make([]int64, len(r.settled))
	}
	copy(values, r.settled)
	for v, source := range r.sources {
		values[source] = value(flat.Var(v))
	}
	for _, s := range slices.Backward(r.steps) {
		values[s.result] = s.value(values)
	}
	if len(r.settled) > r.inputs {
		copy(into, values[:r.inputs])
	}
}

// Restorer returns a function from the values of Model's Declared variables to
// those of the input's. It is for one goroutine, and reuses the slice it returns.
func (r *Result) Restorer() func(declared []int64) []int64 {
	var values, restored []int64
	return func(declared []int64) []int64 {
		if len(r.steps) == 0 {
			return declared
		}
		if values == nil {
			values, restored = slices.Clone(r.settled), make([]int64, len(declared))
		}
		for i, v := range r.declared {
			values[v] = declared[i]
		}
		for _, s := range slices.Backward(r.steps) {
			if s.forDeclared {
				values[s.result] = s.value(values)
			}
		}
		for i, v := range r.declared {
			restored[i] = values[v]
		}
		return restored
	}
}

// Reduce returns values for Model's Declared variables, given those of the input's.
// A value that presolve has cut off gives way to the next one that is left, so the
// result need not be a solution.
func (r *Result) Reduce(declared []int64) []int64 {
	reduced := make([]int64, len(declared))
	for i, v := range r.Model.Declared {
		reduced[i] = r.Model.Domains.Max(v)
		for _, in := range r.Model.Domains[v] {
			if declared[i] <= in.Max {
				reduced[i] = max(declared[i], in.Min)
				break
			}
		}
	}
	return reduced
}

// renumber fills r with the variables that are still needed, in their old order.
func (p *presolver) renumber(r *Result) {
	m := p.model
	m.Domains = p.Domains
	if p.refuted {
		r.Model = m.Refutation()
		r.sources = append([]flat.Var{flat.Zero}, m.Declared...)
		return
	}
	m.Sweep()
	p.setCost(p.costTerms(), 0)
	needed := p.neededVariables()
	number := make([]flat.Var, len(p.Domains))
	r.settled, r.steps = make([]int64, len(p.Domains)), p.steps
	for v := range flat.Var(len(p.Domains)) {
		r.settled[v] = p.Min(v)
		if needed[v] {
			number[v] = flat.Var(len(r.sources))
			r.sources = append(r.sources, v)
		}
	}
	r.Model = m
	if len(r.sources) == len(p.Domains) {
		return
	}
	rename := flat.Renaming(func(v flat.Var) flat.Var { return number[v] })
	for i, c := range p.constraints {
		p.charge(workPerRewrite)
		m.Constraints[i] = rename.Constraint(c)
	}
	m.Domains = make(flat.Domains, len(r.sources))
	for v, source := range r.sources {
		m.Domains[v] = p.Domains[source]
	}
	m.Declared = rename.Vars(m.Declared)
	m.Decision = withoutZero(rename.Vars(m.Decision))
	m.MapSearch(func(view flat.View) flat.View {
		view.Var = rename(view.Var)
		return view
	})
	if m.Objective != nil {
		m.Objective.Terms = rename.Terms(m.Objective.Terms)
	}
}

func withoutZero(vars []flat.Var) []flat.Var {
	return slices.DeleteFunc(vars, func(v flat.Var) bool { return v == flat.Zero })
}

func (p *presolver) neededVariables() []bool {
	needed := make([]bool, len(p.Domains))
	needed[flat.Zero] = true
	for _, v := range p.model.Declared {
		needed[v] = needed[v] || !p.removed[v]
	}
	for _, t := range p.costTerms() {
		needed[t.Var] = true
	}
	for _, c := range p.constraints {
		for _, v := range p.scope(c) {
			needed[v] = true
		}
	}
	return needed
}
