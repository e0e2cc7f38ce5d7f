package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// except returns the excepted values of a constraint, which are mostly none.
func (b *builder) except() csp.Domain {
	if b.chance(70) {
		return nil
	}
	return csp.Values(b.values(b.between(1, 2))...)
}

func (b *builder) allDifferent() csp.Constraint {
	values := b.distinct(b.length(2, 5))
	c := &csp.AllDifferent{Except: b.except()}
	if c.Except != nil {
		values[0], values[1] = c.Except.Min(), c.Except.Min()
	} else if !b.faithful && b.chance(50) {
		values[0] = values[1]
	}
	c.List = b.apart(values)
	if b.chance(15) {
		for i, e := range c.List {
			c.List[i] = pick(b.dice, csp.Add, csp.Add, csp.Sub, csp.Dist).Of(e, csp.Int(int64(i)))
		}
	}
	return c
}

func (b *builder) allDifferentMatrix() csp.Constraint {
	rows, columns := b.between(2, 3), b.between(2, 3)
	if b.Large {
		rows, columns = rows+1, columns+1
	}
	symbols := b.distinct(max(rows, columns))
	var values []int64
	for i := range rows * columns {
		values = append(values, symbols[(i/columns+i%columns)%len(symbols)])
	}
	return &csp.AllDifferentMatrix{Rows: slices.Collect(slices.Chunk(b.apart(values), columns)), Except: b.except()}
}

func (b *builder) matrix(rows, columns int) [][]csp.Expr {
	return repeat(rows, func() []csp.Expr { return b.slots(columns) })
}

func (b *builder) allDifferentLists() csp.Constraint {
	c := &csp.AllDifferentLists{Lists: b.matrix(b.length(2, 3), b.between(2, 3))}
	if b.chance(30) {
		c.Except = repeat(b.between(1, 2), func() []int64 { return b.word(c.Lists[0], b.chance(50)) })
	}
	return c
}

func (b *builder) allEqual() csp.Constraint {
	c := &csp.AllEqual{List: b.apart(slices.Repeat(b.values(1), b.between(2, 4)))}
	if b.chance(25) {
		c.List = b.terms(b.between(2, 3))
	}
	if b.corner(40) {
		c.Except = csp.Values(b.values(2)...)
	}
	return c
}

// order returns an operator of order, and the sign of the steps that it asks for.
func (b *builder) order() (csp.Op, int) {
	if b.chance(50) {
		return pick(b.dice, csp.Lt, csp.Le), 1
	}
	return pick(b.dice, csp.Gt, csp.Ge), -1
}

func (b *builder) ordered() csp.Constraint {
	op, sign := b.order()
	c := &csp.Ordered{Op: op}
	n := b.length(2, 4)
	lengths := make([]int64, n-1)
	if b.chance(50) {
		lengths = repeat(n-1, func() int64 { return b.number(-1, 2) })
		if c.Lengths = csp.Ints(lengths...); b.chance(35) {
			c.Lengths = each(lengths, b.slotAt)
		}
	}
	values := b.values(1)
	for i, length := range lengths {
		step := b.number(0, 1)
		if b.faithful && (op == csp.Lt || op == csp.Gt) {
			step++
		}
		values = append(values, values[i]+length+step*int64(sign))
	}
	c.List = each(values, b.slotAt)
	return c
}

func (b *builder) lex() csp.Constraint {
	op, sign := b.order()
	c := &csp.Lex{Op: op, Matrix: b.chance(30), Lists: b.matrix(b.between(2, 3), b.length(2, 3))}
	if !c.Matrix && b.chance(20) {
		c.Lists = [][]csp.Expr{c.Lists[0], csp.Ints(each(c.Lists[0], b.likely)...)}
	} else if b.faithful {
		slices.SortFunc(c.Lists, func(x, y []csp.Expr) int { return sign * slices.Compare(each(x, b.at), each(y, b.at)) })
	}
	return c
}

func (b *builder) precedence() csp.Constraint {
	c := &csp.Precedence{List: b.slots(b.length(2, 5)), Covered: b.chance(30)}
	for _, v := range append(b.word(c.List, true), b.distinct(2)...) {
		if !slices.Contains(c.Values, v) || b.corner(5) {
			c.Values = append(c.Values, v)
		}
	}
	c.Values = c.Values[:b.between(2, len(c.Values))]
	return c
}
