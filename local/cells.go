package local

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// builder turns a model into a network.
type builder struct {
	network
	model *csp.Model
	// groups are lists of variables among which exchanging two values is a good move.
	permutations, groups [][]csp.Expr
	visited              []int
	visit                int
}

// add appends a derived cell, and returns it as a variable for expressions.
func (b *builder) add(c cell) *csp.Var {
	c.derived = true
	b.cells, b.values = append(b.cells, c), append(b.values, 0)
	return &csp.Var{Index: len(b.cells) - 1}
}

func (b *builder) connect(from, to *csp.Var, l link) {
	l.to = int32(to.Index)
	b.cells[from.Index].users = append(b.cells[from.Index].users, l)
	b.cells[to.Index].inputs = append(b.cells[to.Index].inputs, int32(from.Index))
	b.work += 100
}

// computed returns a cell that is recomputed when one of its inputs changes.
func (b *builder) computed(inputs []*csp.Var, work int, compute func() int64) *csp.Var {
	v := b.add(cell{compute: compute, work: int32(work)})
	for _, input := range inputs {
		b.connect(input, v, link{})
	}
	return v
}

func evaluationWork(e csp.Expr) int {
	work := 5
	if call, ok := e.(*csp.Call); ok {
		for _, arg := range call.Args {
			work += 2 + evaluationWork(arg)
		}
	}
	return work
}

func (b *builder) term(e csp.Expr) *csp.Var {
	if v, ok := e.(*csp.Var); ok {
		return v
	}
	return b.computed(csp.VarsOf(e), evaluationWork(e), func() int64 {
		value, _ := csp.Eval(e, b.values)
		return value
	})
}

func (b *builder) penalize(v *csp.Var) { b.cells[v.Index].weight = 1 }

func (b *builder) require(e csp.Expr) {
	b.penalize(b.computed(csp.VarsOf(e), evaluationWork(e), func() int64 { return shortfall(e, true, b.values) }))
}

func (b *builder) sum(list, coeffs []csp.Expr) *csp.Var {
	total := b.add(cell{work: 2})
	for i, e := range list {
		factor := csp.Int(1)
		if coeffs != nil {
			var constant bool
			if factor, constant = coeffs[i].(csp.Int); !constant {
				factor, e = 1, csp.Mul.Of(e, coeffs[i])
			}
		}
		b.connect(b.term(e), total, link{factor: int64(factor)})
	}
	return total
}

func (b *builder) occurrences(list, values []csp.Expr) *csp.Var {
	matches := make([]csp.Expr, len(list))
	for i, e := range list {
		matches[i] = csp.In.Of(append([]csp.Expr{e}, values...)...)
	}
	return b.sum(matches, nil)
}

// within penalizes the distance of a cell from a set.
func (b *builder) within(v *csp.Var, set csp.Domain) {
	b.penalize(b.computed([]*csp.Var{v}, 5, func() int64 {
		return distance(b.values[v.Index], csp.Eq, nearest(set, b.values[v.Index]))
	}))
}

// meet puts a condition on a quantity.
func (b *builder) meet(quantity csp.Expr, c csp.Condition) {
	switch {
	case c.Op == csp.In && len(c.Set) > 0:
		b.within(b.term(quantity), c.Set)
	case c.Op == csp.In || c.Op == csp.NotIn:
		b.opaque(&csp.Unary{Term: quantity, Set: c.Set, Conflicts: c.Op == csp.NotIn})
	case c.Op != csp.Eq || !b.define(c.Operand, quantity):
		b.require(c.Op.Of(quantity, c.Operand))
	}
}

// define makes a free variable follow an expression, as closely as its domain
// allows, unless the expression depends on it.
func (b *builder) define(target, e csp.Expr) bool {
	v, ok := target.(*csp.Var)
	if !ok || b.cells[v.Index].derived {
		return false
	}
	b.visit++
	b.visited = append(b.visited, make([]int, len(b.cells)-len(b.visited))...)
	inputs := csp.VarsOf(e)
	if len(inputs) == 0 || slices.ContainsFunc(inputs, func(input *csp.Var) bool { return b.reaches(int32(input.Index), int32(v.Index)) }) {
		return false
	}
	source := b.term(e)
	c := &b.cells[v.Index]
	c.derived, c.work = true, 5
	c.compute = func() int64 { return nearest(v.Domain, b.values[source.Index]) }
	b.connect(source, v, link{})
	b.within(source, v.Domain)
	return true
}

func (b *builder) reaches(from, input int32) bool {
	if from == input || b.visited[from] == b.visit {
		return from == input
	}
	b.visited[from] = b.visit
	b.work += 10
	return slices.ContainsFunc(b.cells[from].inputs, func(next int32) bool { return b.reaches(next, input) })
}

// opaque penalizes a constraint by 1, with no measure of how far off it is.
func (b *builder) opaque(c csp.Constraint) {
	scope := csp.Scope(c)
	b.penalize(b.computed(scope, 150+15*len(scope), func() int64 {
		if csp.Holds(c, b.values) {
			return 0
		}
		return 1
	}))
}
