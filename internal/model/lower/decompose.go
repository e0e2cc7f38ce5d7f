package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Decompose replaces the optional constraints that o does not keep, and the
// tabulated expressions above its limit. It never changes m: the result shares all
// other constraints with m, and numbers the variables of m alike unless it is refuted.
func Decompose(m *flat.Model, o Options, meter *work.Meter) (*flat.Model, error) {
	declined := func(c flat.Constraint) bool { return o.declines(c, m.Domains) }
	if !slices.ContainsFunc(m.Constraints, declined) {
		return m, nil
	}
	d := &decomposer{builder: newBuilder(m.Clone(), o, meter), ordered: map[[2]task]bool{}}
	return d.build(func() {
		d.survey()
		for i, c := range m.Constraints {
			if declined(c) && !d.refuted {
				d.out.Constraints[i] = nil
				d.blame(m.Origins[i])
				d.restate(c)
			}
		}
		d.out.Sweep()
	})
}

func (o Options) declines(c flat.Constraint, domains flat.Domains) bool {
	if c, ok := c.(*flat.Disjunctive); ok && o.Keep&flat.OptionalTasksGlobal == 0 && hasOptionalTasks(c, domains) {
		return true
	}
	if c, ok := c.(*flat.Table); ok {
		return c.Expression != nil && c.Expression.Assignments > o.TabulateLimit
	}
	optional, ok := c.(flat.Optional)
	return ok && o.Keep&optional.Global() == 0
}

type decomposer struct {
	*builder
	// mentions counts where each variable occurs, Declared included but not the objective.
	mentions []int32
	ordered  map[[2]task]bool
}

// survey counts mentions, and notes the literals that already have a variable.
func (d *decomposer) survey() {
	d.mentions = make([]int32, len(d.out.Domains))
	for _, v := range d.out.Declared {
		d.mentions[v]++
	}
	var scope []Var
	for _, c := range d.out.Constraints {
		scope = flat.AppendScope(scope[:0], c)
		d.spend(workPerCell * int64(2+len(scope)))
		for _, v := range scope {
			d.mentions[v]++
		}
		if c, ok := c.(*flat.Bind); ok && d.domain(c.Lit.Var).Size() > 2 {
			d.bound[c.Lit] = c.Bool
			d.boundTo[c.Bool] = c.Lit
		}
	}
}

func (d *decomposer) blame(origin csp.Constraint) {
	d.origin, d.line = origin, 0
	if origin != nil {
		d.line = origin.Where().Line
	}
}

// restate takes a constraint that the options decline.
func (d *decomposer) restate(c flat.Constraint) {
	table, ok := c.(*flat.Table)
	if !ok {
		d.decompose(c.(flat.Optional))
		return
	}
	d.declared = table.Expression.Args
	d.intension(table.Expression.Expr)
	d.requireDefined()
}

// define requires that result equals s. A result that no other constraint reads
// is done without: s takes over its domain and its place in the objective.
func (d *decomposer) define(result Var, s sum) (kept bool) {
	if d.mentions[result] > 1 || d.fixed(result) || !d.takeOverCost(result, s) {
		d.require(d.compare(s, csp.Eq, d.of(result)))
		return true
	}
	d.require(d.within(s, d.domain(result)))
	d.out.Domains[result] = csp.Range(d.min(result), d.min(result))
	return false
}

// takeOverCost puts s in the place of v in the objective, if v is there. It
// declines a coefficient under which that might overflow.
func (d *decomposer) takeOverCost(v Var, s sum) bool {
	o := d.out.Objective
	if o == nil {
		return true
	}
	d.spend(int64(len(o.Terms)))
	at := slices.IndexFunc(o.Terms, func(t Term) bool { return t.Var == v })
	if at < 0 {
		return true
	}
	const maxCost = 1 << 40
	lo, hi := d.bounds(s)
	coeff := o.Terms[at].Coeff
	if len(o.Terms) > 1 || max(coeff, -coeff) > 1 || max(-lo, hi, o.Offset, -o.Offset) > maxCost {
		return false
	}
	cost := d.normal(s.scaled(coeff).shifted(o.Offset))
	o.Terms, o.Offset = cost.terms, cost.offset
	return true
}
