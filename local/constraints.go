package local

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Suits reports whether a model is a satisfaction problem in which nearly all
// constraints have a measure of violation to descend.
func Suits(m *csp.Model) bool {
	const largest = 200_000
	opaque := 0
	for _, c := range m.Constraints {
		switch c.(type) {
		case *csp.Intension, *csp.Clause, *csp.Sum, *csp.Knapsack, *csp.Count, *csp.Cardinality, *csp.Ordered,
			*csp.AllDifferent, *csp.AllDifferentMatrix, *csp.Extremum, *csp.Instantiation, *csp.Unary:
		case *csp.Lex:
			opaque++
		default:
			return false
		}
	}
	return m.Objective == nil && opaque <= len(m.Constraints)/4 && len(m.Vars)+len(m.Constraints) <= largest
}

func (b *builder) constraint(c csp.Constraint) {
	switch c := c.(type) {
	case *csp.Intension:
		b.intension(c.Expr)
	case *csp.Clause:
		b.meet(b.occurrences(c.List, csp.Ints(1)), csp.Condition{Op: csp.Ge, Operand: csp.Int(1)})
	case *csp.Instantiation:
		for i, e := range c.List {
			b.require(csp.Eq.Of(e, csp.Int(c.Values[i])))
		}
	case *csp.Sum:
		if c.Coeffs == nil && c.Condition.Op == csp.Eq {
			b.groups = append(b.groups, c.List)
		}
		b.meet(b.sum(c.List, c.Coeffs), c.Condition)
	case *csp.Knapsack:
		b.meet(b.sum(c.List, c.Weights), c.Weight)
		b.meet(b.sum(c.List, c.Profits), c.Profit)
	case *csp.Count:
		b.meet(b.occurrences(c.List, c.Values), c.Condition)
	case *csp.Cardinality:
		b.cardinality(c)
	case *csp.Ordered:
		b.ordered(c)
	case *csp.Extremum:
		b.extremum(c)
	case *csp.AllDifferent:
		b.allDifferent(c.List, c.Except)
	case *csp.AllDifferentMatrix:
		b.allDifferentMatrix(c)
	default:
		b.opaque(c)
	}
}

func (b *builder) intension(e csp.Expr) {
	if call, ok := e.(*csp.Call); ok && call.Op == csp.Eq && len(call.Args) == 2 {
		if b.define(call.Args[0], call.Args[1]) || b.define(call.Args[1], call.Args[0]) {
			return
		}
	}
	b.require(e)
}

func (b *builder) cardinality(c *csp.Cardinality) {
	b.groups = append(b.groups, c.List)
	for j := range c.Values {
		b.meet(b.occurrences(c.List, c.Values[j:j+1]), c.Occurs[j])
	}
	if c.Closed {
		b.require(csp.Eq.Of(b.occurrences(c.List, c.Values), csp.Int(len(c.List))))
	}
}

func (b *builder) ordered(c *csp.Ordered) {
	for i := range len(c.List) - 1 {
		left := c.List[i]
		if c.Lengths != nil {
			left = csp.Add.Of(left, c.Lengths[i])
		}
		b.require(c.Op.Of(left, c.List[i+1]))
	}
}

func (b *builder) extremum(c *csp.Extremum) {
	switch {
	case c.Index != nil:
		b.opaque(c)
	case c.Largest:
		b.meet(csp.Max.Of(c.List...), c.Condition)
	default:
		b.meet(csp.Min.Of(c.List...), c.Condition)
	}
}

func (b *builder) allDifferentMatrix(c *csp.AllDifferentMatrix) {
	var columns [][]csp.Expr
	for _, row := range c.Rows {
		b.allDifferent(row, c.Except)
		columns = slices.Grow(columns, len(row))[:len(row)]
		for j, e := range row {
			columns[j] = append(columns[j], e)
		}
	}
	for _, column := range columns {
		b.allDifferent(column, c.Except)
	}
}

func (b *builder) allDifferent(list []csp.Expr, except csp.Domain) {
	if len(except) == 0 {
		b.permutations = append(b.permutations, list)
	}
	// Repeats outside this window go unseen until the final check.
	const widest = 1 << 18
	var reach int64
	for _, v := range csp.VarsOf(list...) {
		reach = max(reach, -v.Domain.Min(), v.Domain.Max())
	}
	reach = min(4*min(reach, widest)+2*int64(len(list))+64, widest)
	b.work += reach
	uses := &histogram{least: -reach, counts: make([]int32, 2*reach+1), except: except}
	repeats := b.add(cell{work: 2, weight: 1})
	for _, e := range list {
		b.connect(b.term(e), repeats, link{uses: uses})
		b.cells[repeats.Index].total += uses.add(0, 1)
	}
}
