package generate

import "github.com/tandem-csp/tandem/csp"

func (g *generator) integer(depth int) csp.Expr {
	if depth == 0 {
		if g.chance(4) {
			return csp.Int(g.between(-3, 5))
		}
		return pick(g, g.model.Vars)
	}
	sub := func() csp.Expr { return g.integer(g.IntN(depth)) }
	switch g.IntN(14) {
	case 0:
		return pick(g, []csp.Op{csp.Neg, csp.Abs, csp.Abs, csp.Sqr}).Of(sub())
	case 1, 2:
		divisor := csp.Expr(csp.Int(pick(g, []int64{-3, -2, 1, 2, 2, 3, 4})))
		if g.corner(2) {
			divisor = sub()
		} else if v := g.varWithin(1, csp.MaxValue); v != nil && g.chance(2) {
			divisor = v
		}
		return pick(g, []csp.Op{csp.Div, csp.Mod}).Of(sub(), divisor)
	case 3:
		if g.corner(2) {
			return csp.Pow.Of(sub(), sub())
		}
		return csp.Pow.Of(sub(), csp.Int(g.between(0, 3)))
	case 4:
		return csp.If.Of(g.boolean(depth-1), sub(), sub())
	case 5:
		return g.boolean(depth - 1)
	case 6, 7, 8:
		return pick(g, []csp.Op{csp.Sub, csp.Sub, csp.Dist}).Of(sub(), sub())
	}
	return pick(g, []csp.Op{csp.Add, csp.Add, csp.Add, csp.Mul, csp.Mul, csp.Min, csp.Max}).Of(repeat(2+g.IntN(4)/3, sub)...)
}

func (g *generator) boolean(depth int) csp.Expr {
	number := func() csp.Expr { return g.integer(g.IntN(depth + 1)) }
	if depth == 0 || g.chance(2) {
		switch {
		case g.chance(8):
			set := csp.Ints(g.distinctValues(1 + g.IntN(3))...)
			if g.corner(4) {
				set = append(set, number())
			}
			return pick(g, []csp.Op{csp.In, csp.NotIn}).Of(append([]csp.Expr{number()}, set...)...)
		case g.chance(20):
			return csp.Eq.Of(number(), number(), number())
		case g.corner(15):
			return pick(g, comparisons).Of(number(), number(), number())
		}
		return pick(g, comparisons).Of(number(), number())
	}
	sub := func() csp.Expr {
		if v := g.varWithin(0, 1); v != nil && g.chance(3) {
			return v
		} else if g.corner(15) {
			return number()
		}
		return g.boolean(g.IntN(depth))
	}
	switch g.IntN(8) {
	case 0:
		return csp.Not.Of(sub())
	case 1, 2:
		return csp.Imp.Of(sub(), sub())
	}
	return pick(g, []csp.Op{csp.And, csp.Or, csp.Or, csp.Xor, csp.Iff}).Of(repeat(2+g.IntN(3)/2, sub)...)
}
