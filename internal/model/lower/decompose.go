package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Decompose replaces the optional constraints that o does not keep, and the
// tabulated expressions above its limit. It never changes m: the result shares all
// other constraints with m, and numbers the variables of m alike unless it is refuted.
func Decompose(m *flat.Model, o Options, meter *work.Meter) (*flat.Model, error) {
	if !slices.ContainsFunc(m.Constraints, o.declines) {
		return m, nil
	}
	d := &decomposer{builder: newBuilder(m.Clone(), o, meter), ordered: map[[2]task]bool{}}
	return d.build(func() {
		d.survey()
		for i, c := range m.Constraints {
			if o.declines(c) && !d.refuted {
				d.out.Constraints[i] = nil
				d.blame(m.Origins[i])
				d.decompose(c)
			}
		}
		d.out.Sweep()
	})
}

func (o Options) declines(c flat.Constraint) bool {
	var kind flat.Globals
	switch c := c.(type) {
	case *flat.Table:
		return c.Expression != nil && c.Expression.Assignments > o.TabulateLimit
	case *flat.Count:
		kind = flat.CountGlobal
	case *flat.NValues:
		kind = flat.NValuesGlobal
	case *flat.Lex:
		kind = flat.LexGlobal
	case *flat.Precedence:
		kind = flat.PrecedenceGlobal
	case *flat.Inverse:
		kind = flat.InverseGlobal
	case *flat.BinPacking:
		kind = flat.BinPackingGlobal
	case *flat.Disjunctive:
		kind = flat.DisjunctiveGlobal
	case *flat.Boxes:
		kind = flat.BoxesGlobal
	case *flat.DistinctLists:
		kind = flat.DistinctListsGlobal
	}
	return kind&^o.Keep != 0
}

type task struct{ start, length Var }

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

func (d *decomposer) decompose(c flat.Constraint) {
	switch c := c.(type) {
	case *flat.Table:
		d.declared = c.Expression.Args
		d.intension(c.Expression.Expr)
		d.requireDefined()
	case *flat.Count:
		matches := make([]formula, len(c.Vars))
		for i, v := range c.Vars {
			matches[i] = d.member(v, c.Values)
		}
		d.define(c.Result, d.countOf(matches...))
	case *flat.NValues:
		d.define(c.Result, d.distinctValues(c.Vars, nil))
	case *flat.Lex:
		d.lexPair(c.X, c.Y, c.Strict)
	case *flat.Precedence:
		d.firstUses(c.Vars, c.Values)
	case *flat.Inverse:
		d.inverse(c)
	case *flat.BinPacking:
		d.bins(c)
	case *flat.DistinctLists:
		d.pairsOfLists(c.Lists, nil)
	case *flat.Disjunctive:
		d.pairsOfTasks(c)
	case *flat.Boxes:
		origins, lengths := layout.Columns([][]Var{c.X, c.Y}), layout.Columns([][]Var{c.Widths, c.Heights})
		for i := range origins {
			for j := range i {
				d.require(or(d.waysApart(origins, lengths, j, i)...))
			}
		}
	}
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

func (d *decomposer) bins(c *flat.BinPacking) {
	var total int64
	for _, size := range c.Sizes {
		total += size
	}
	loadsKept := true
	for bin, load := range c.Loads {
		kept := d.define(load, d.load(d.equalities(c.Bins, int64(bin)), c.Sizes))
		loadsKept = loadsKept && kept
	}
	if loadsKept {
		d.totalLoad(c.Loads, total)
	}
}

// pairsOfTasks orders each pair once, however many resources it shares.
func (d *decomposer) pairsOfTasks(c *flat.Disjunctive) {
	for i := range c.Starts {
		for j := range i {
			x, y := task{c.Starts[j], c.Lengths[j]}, task{c.Starts[i], c.Lengths[i]}
			if d.ordered[[2]task{x, y}] || d.ordered[[2]task{y, x}] {
				continue
			}
			d.ordered[[2]task{x, y}] = true
			d.require(or(d.precedes(x.start, x.length, y.start), d.precedes(y.start, y.length, x.start)))
		}
	}
}
