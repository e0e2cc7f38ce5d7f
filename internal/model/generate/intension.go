package generate

import "github.com/tandem-csp/tandem/csp"

func (b *builder) intension() csp.Constraint {
	if b.corner(4) {
		return &csp.Intension{Expr: b.integer(2)}
	}
	if b.chance(50) {
		return &csp.Intension{Expr: b.comparison(b.between(1, 2))}
	}
	return &csp.Intension{Expr: b.connective(b.between(1, 2))}
}

// primitive makes the shapes that solvers recognise and treat specially.
func (b *builder) primitive() csp.Constraint {
	relate := func(left csp.Expr) csp.Expr {
		return b.relation().Of(left, b.operand(b.near(b.at(left))))
	}
	var e csp.Expr
	switch b.IntN(6) {
	case 0:
		e = b.relation().Of(b.variable(), b.variable())
	case 1:
		left := b.arithmetic(1)
		e = csp.Eq.Of(b.operand(b.at(left)), left)
	case 2:
		e = pick(b.dice, csp.Eq, csp.Iff, csp.Imp).Of(b.flag(), relate(b.variable()))
	case 3:
		x, y := b.variable(), b.variable()
		e = csp.Or.Of(csp.Le.Of(csp.Add.Of(x, csp.Int(b.number(0, 3))), y), csp.Le.Of(csp.Add.Of(y, csp.Int(b.number(0, 3))), x))
	default:
		e = relate(b.arithmetic(1))
	}
	return &csp.Intension{Expr: e}
}

func (b *builder) relation() csp.Op {
	return pick(b.dice, csp.Lt, csp.Le, csp.Ge, csp.Gt, csp.Eq, csp.Eq, csp.Ne, csp.Ne)
}

// integer returns an expression of at most this depth.
func (b *builder) integer(depth int) csp.Expr {
	switch {
	case depth > 0 && b.chance(10):
		return b.boolean(depth - 1)
	case depth > 0 && b.chance(70):
		return b.arithmetic(depth)
	case b.chance(25) && len(b.hidden) > 0:
		return csp.Int(b.near(b.value()))
	}
	return b.variable()
}

func (b *builder) arithmetic(depth int) csp.Expr {
	operand := func() csp.Expr { return b.integer(depth - 1) }
	first := b.variable()
	if depth > 1 || b.chance(15) {
		first = operand()
	}
	op := pick(b.dice, csp.Neg, csp.Abs, csp.Sqr, csp.Add, csp.Add, csp.Add, csp.Sub, csp.Sub, csp.Mul, csp.Mul,
		csp.Div, csp.Mod, csp.Pow, csp.Dist, csp.Min, csp.Max, csp.If)
	switch op {
	case csp.Neg, csp.Abs, csp.Sqr:
		return op.Of(first)
	case csp.Sub, csp.Dist:
		return op.Of(first, operand())
	case csp.Div, csp.Mod:
		return op.Of(first, b.divisor(depth-1))
	case csp.Pow:
		return op.Of(first, b.exponent())
	case csp.If:
		return op.Of(b.boolean(depth-1), first, operand())
	}
	return op.Of(append(repeat(b.arity()-1, operand), first)...)
}

// arity returns the number of operands for an operator that takes many.
func (b *builder) arity() int {
	if b.corner(4) {
		return 1
	}
	return pick(b.dice, 2, 2, 2, 3)
}

func (b *builder) divisor(depth int) csp.Expr {
	v := b.number(1, 4)
	switch {
	case b.corner(60):
		return b.integer(depth)
	case b.chance(50):
		return csp.Int(pick(b.dice, v, v, -v))
	case b.chance(30):
		return b.within(-v, -csp.MaxValue, -1)
	}
	return b.within(v, 1, csp.MaxValue)
}

func (b *builder) exponent() csp.Expr {
	lowest := int64(0)
	if b.corner(50) {
		lowest = -2
	}
	v := b.number(lowest, 3)
	if b.chance(60) {
		return csp.Int(v)
	}
	return b.within(v, lowest, 4)
}

func (b *builder) boolean(depth int) csp.Expr {
	switch {
	case b.corner(8):
		return b.integer(depth)
	case b.chance(20):
		return b.flag()
	case depth > 0 && b.chance(40):
		return b.connective(depth)
	}
	return b.comparison(depth)
}

func (b *builder) comparison(depth int) csp.Expr {
	left := b.variable()
	if depth > 0 {
		left = b.arithmetic(depth)
	}
	nearby := func() csp.Expr { return csp.Int(b.portable(b.near(b.at(left)))) }
	if b.chance(15) {
		members := repeat(b.between(1, 3), nearby)
		if b.corner(30) {
			members = repeat(b.between(0, 3), b.slot)
		}
		return pick(b.dice, csp.In, csp.NotIn).Of(append([]csp.Expr{left}, members...)...)
	}
	op, args := b.relation(), []csp.Expr{left, nearby()}
	if b.chance(60) {
		args[1] = b.integer(depth)
	}
	if b.corner(10) || op == csp.Eq && b.chance(10) {
		args = append(args, b.integer(0))
	}
	b.Shuffle(len(args), func(i, j int) { args[i], args[j] = args[j], args[i] })
	return op.Of(args...)
}

func (b *builder) connective(depth int) csp.Expr {
	op := pick(b.dice, csp.Not, csp.And, csp.Or, csp.Or, csp.Xor, csp.Iff, csp.Imp)
	n := b.operandsOf(op)
	return op.Of(repeat(n, func() csp.Expr { return b.boolean(depth - 1) })...)
}

func (b *builder) clause() csp.Constraint {
	return &csp.Clause{List: repeat(b.between(1, 4), func() csp.Expr {
		switch {
		case b.corner(10):
			return b.boolean(1)
		case b.chance(50):
			return csp.Not.Of(b.flag())
		}
		return b.flag()
	})}
}
