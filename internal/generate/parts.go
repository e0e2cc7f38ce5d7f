package generate

import "github.com/tandem-csp/tandem/csp"

var (
	orders      = []csp.Op{csp.Lt, csp.Le, csp.Ge, csp.Gt}
	comparisons = []csp.Op{csp.Lt, csp.Le, csp.Ge, csp.Gt, csp.Eq, csp.Eq, csp.Eq, csp.Ne}
)

func repeat[T any](n int, one func() T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = one()
	}
	return list
}

func (g *generator) length(least int) int {
	if g.corner(30) {
		return g.IntN(2)
	}
	return least + g.IntN(max(min(len(g.model.Vars), g.span+3)-least, 0)+1)
}

func (g *generator) value() int64 {
	if g.chance(8) {
		return g.between(-3, g.span+3)
	}
	return g.between(0, g.span-1)
}

func (g *generator) values(n int) []int64 { return repeat(n, g.value) }

// distinctValues returns up to n different values, in any order.
func (g *generator) distinctValues(n int) []int64 {
	if g.corner(10) {
		return g.values(n)
	}
	var values []int64
	for value := range csp.Values(g.values(n)...).All() {
		values = append(values, value)
	}
	g.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return values
}

func (g *generator) variable() csp.Expr {
	switch {
	case g.corner(25):
		return csp.Int(g.value())
	case g.corner(25):
		return g.integer(1)
	}
	return pick(g, g.model.Vars)
}

// vars returns variables that are mostly different, as far as there are enough.
func (g *generator) vars(n int) []csp.Expr {
	if g.corner(5) {
		return repeat(n, g.variable)
	}
	list, order := make([]csp.Expr, n), g.Perm(len(g.model.Vars))
	inOrder := g.chance(3)
	for i := range list {
		if list[i] = g.model.Vars[order[i%len(order)]]; inOrder {
			list[i] = g.model.Vars[i%len(order)]
		}
	}
	return list
}

// terms returns variables or, where the format allows them, expressions.
func (g *generator) terms(n int) []csp.Expr {
	list := g.vars(n)
	switch g.IntN(8) {
	case 0:
		return repeat(n, func() csp.Expr { return g.integer(1 + g.IntN(2)) })
	case 1:
		for i := range list {
			list[i] = csp.Add.Of(list[i], csp.Int(g.between(-2, 2)))
		}
	}
	return list
}

// varWithin returns a variable whose values lie in lo..hi, or nil.
func (g *generator) varWithin(lo, hi int64) csp.Expr {
	for _, i := range g.Perm(len(g.model.Vars)) {
		if v := g.model.Vars[i]; v.Domain.Min() >= lo && v.Domain.Max() <= hi {
			return v
		}
	}
	return nil
}

// amounts returns lengths or heights: constants, or variables without negative values.
func (g *generator) amounts(n int) []csp.Expr {
	switch {
	case g.corner(10):
		return repeat(n, g.operand)
	case g.chance(3) && g.varWithin(0, 99) != nil:
		least := int64(0)
		if g.chance(2) && g.varWithin(1, 99) != nil {
			least = 1
		}
		return repeat(n, func() csp.Expr { return g.varWithin(least, 99) })
	}
	least := min(g.IntN(4), 1)
	return repeat(n, func() csp.Expr { return csp.Int(g.between(least, 3)) })
}

func (g *generator) coeffs(n int) []csp.Expr {
	if g.chance(6) {
		return g.vars(n)
	}
	size := pick(g, []int{1, 3, 3, 9, 200})
	return repeat(n, func() csp.Expr { return csp.Int(g.between(-size, size)) })
}

func (g *generator) operand() csp.Expr {
	if g.chance(2) {
		return csp.Int(g.value())
	}
	return g.variable()
}

// condition draws a condition whose constants lie around a quantity.
func (g *generator) condition(around int64) csp.Condition {
	near := func() int64 { return around + g.between(-1, 1)*g.between(0, 2) }
	switch g.IntN(10) {
	case 0:
		return csp.Condition{Op: pick(g, []csp.Op{csp.In, csp.NotIn}), Set: csp.Values(near(), near(), near())}
	case 1:
		lo := near()
		return csp.Condition{Op: pick(g, []csp.Op{csp.In, csp.In, csp.NotIn}), Set: csp.Range(lo, lo+g.between(0, 3))}
	case 2, 3, 4, 5:
		return csp.Condition{Op: pick(g, comparisons), Operand: g.variable()}
	}
	return csp.Condition{Op: pick(g, comparisons), Operand: csp.Int(near())}
}

// capacity is the condition of a resource.
func (g *generator) capacity() csp.Condition {
	switch {
	case g.corner(6):
		return g.condition(g.between(0, 4))
	case g.chance(3):
		return csp.Condition{Op: csp.Le, Operand: g.variable()}
	}
	return csp.Condition{Op: pick(g, []csp.Op{csp.Le, csp.Le, csp.Lt}), Operand: csp.Int(g.between(1, 6))}
}

func (g *generator) except() csp.Domain {
	if g.chance(3) {
		return csp.Values(g.values(1 + g.IntN(2))...)
	}
	return nil
}

func (g *generator) start() int64 { return pick(g, []int64{0, 0, 0, 0, 1, 1, -1}) }

func (g *generator) rank() csp.Rank { return csp.Rank(g.IntN(3)) }

func (g *generator) rows(height, width int) [][]csp.Expr {
	cells := g.vars(height * width)
	return repeat(height, func() []csp.Expr {
		row := cells[:width:width]
		cells = cells[width:]
		return row
	})
}

// plantedSum is a weighted sum under the planted assignment.
func (g *generator) plantedSum(list, coeffs []csp.Expr) int64 {
	if len(list) == 0 {
		return 0
	}
	probe := csp.Model{Vars: g.model.Vars, Objective: &csp.Objective{List: list, Coeffs: coeffs}}
	if probe.Validate() != nil {
		return 0
	}
	if cost := probe.Objective.Cost(g.planted); cost != nil && (g.Corners || max(cost[0], -cost[0]) < 1<<30) {
		return cost[0]
	}
	return 0
}
