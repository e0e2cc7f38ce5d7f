package generate

import (
	"math"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
)

// Shape is the structure of a whole model.
type Shape uint8

// The shapes. All but Mixed are optimisation problems, on which a relaxation,
// presolve or the searches for a structure have work to do.
const (
	Mixed Shape = iota
	Knapsack
	Assignment
	Cover
	// HugeLinear has sums that come close to csp.MaxValue, and coefficients that a
	// float64 cannot tell apart. An engine may refuse it with csp.ErrTooLarge.
	HugeLinear
	// Routes has vehicles with loads and time windows, and Schedule has optional tasks.
	Routes
	Schedule
)

// Shapes returns every shape but Mixed.
func Shapes() []Shape { return []Shape{Knapsack, Assignment, Cover, HugeLinear, Routes, Schedule} }

func (b *builder) shaped() *csp.Model {
	switch b.Shape {
	case Knapsack:
		b.knapsackModel()
	case Assignment:
		b.assignmentModel()
	case Cover:
		b.coverModel()
	case Routes:
		b.routesModel()
	case Schedule:
		b.scheduleModel()
	default:
		b.hugeLinearModel()
	}
	return b.model
}

// size draws a number of items, which is several times greater in a large model.
func (b *builder) size(lo, hi int) int {
	const largeFactor = 3
	if b.Large {
		return b.between(hi, largeFactor*hi)
	}
	return b.between(lo, hi)
}

func (b *builder) fresh(domain csp.Domain) csp.Expr {
	b.space *= float64(domain.Size())
	return b.model.NewVar("x"+strconv.Itoa(len(b.model.Vars)), domain)
}

// quantities returns n variables from 0 up, of which most end at 1.
func (b *builder) quantities(n int) []csp.Expr {
	// Room is left for each variable to have two values.
	room := math.Ldexp(smallSpace/b.space, -n)
	return repeat(n, func() csp.Expr {
		most := int64(1)
		if b.chance(20) && (b.Large || room >= 2) {
			most, room = b.number(2, 3), room/2
		}
		return b.fresh(csp.Range(0, most))
	})
}

func (b *builder) amountsUpTo(n int, most int64) []int64 {
	return repeat(n, func() int64 { return b.number(1, most) })
}

func (b *builder) linear(list []csp.Expr, coeffs []int64, op csp.Op, limit int64) {
	c := &csp.Sum{List: list, Condition: csp.Condition{Op: op, Operand: csp.Int(limit)}}
	if coeffs != nil {
		c.Coeffs = csp.Ints(coeffs...)
	}
	b.model.Add(c)
}

// optimise states the objective as a sum or, as modellers often do, through a variable.
func (b *builder) optimise(maximize bool, list []csp.Expr, coeffs []int64) {
	o := &csp.Objective{Maximize: maximize, List: list, Coeffs: csp.Ints(coeffs...)}
	var most int64
	for i, e := range list {
		most += coeffs[i] * e.(*csp.Var).Domain.Max()
	}
	if b.chance(30) && slices.Min(coeffs) >= 0 && (b.Large || b.space*float64(most+1) <= smallSpace) {
		total := b.fresh(csp.Range(0, most))
		b.model.Add(&csp.Sum{List: list, Coeffs: o.Coeffs, Condition: csp.Condition{Op: csp.Eq, Operand: total}})
		o.List, o.Coeffs = []csp.Expr{total}, nil
	}
	b.model.Objective = o
}

// some returns n different items of a list.
func (b *builder) some(list []csp.Expr, n int) []csp.Expr {
	return each(b.Perm(len(list))[:min(n, len(list))], func(i int) csp.Expr { return list[i] })
}

func sumOf(values []int64) (total int64) {
	for _, v := range values {
		total += v
	}
	return total
}

func (b *builder) knapsackModel() {
	items := b.quantities(b.size(3, 10))
	most := pick[int64](b.dice, 3, 10, 1000)
	var weights []int64
	for range pick(b.dice, 1, 1, 2, 3) {
		weights = b.amountsUpTo(len(items), most)
		b.linear(items, weights, pick(b.dice, csp.Le, csp.Le, csp.Le, csp.Eq), sumOf(weights)/b.number(2, 3))
	}
	for range pick(b.dice, 0, 0, 1, 3) {
		b.linear(b.some(items, b.between(2, 3)), nil, csp.Le, 1)
	}
	profits := b.amountsUpTo(len(items), most)
	if b.chance(40) {
		// Profits close to the weights leave the bound little to go by.
		profits = each(weights, func(w int64) int64 { return w + b.number(0, 2) })
	}
	b.optimise(true, items, profits)
}

func (b *builder) coverModel() {
	sets := b.quantities(b.size(3, 10))
	for range b.size(3, 12) {
		covering := b.some(sets, b.between(2, 4))
		switch b.IntN(8) {
		case 0:
			b.linear(covering, nil, csp.Eq, 1)
		case 1:
			b.linear(covering, b.amountsUpTo(len(covering), 4), csp.Ge, b.number(2, 4))
		case 2:
			b.model.Require(csp.Or.Of(each(covering, func(e csp.Expr) csp.Expr { return csp.Gt.Of(e, csp.Int(0)) })...))
		default:
			b.linear(covering, nil, csp.Ge, 1)
		}
	}
	b.optimise(false, sets, b.amountsUpTo(len(sets), pick[int64](b.dice, 1, 5, 100)))
}

func (b *builder) assignmentModel() {
	n, most := b.size(2, 3), pick[int64](b.dice, 3, 20, 1000)
	if b.chance(50) {
		b.assignmentByIndex(n+1, most)
		return
	}
	cells := repeat(n*n, func() csp.Expr { return b.fresh(csp.Range(0, 1)) })
	capacitated := b.chance(40)
	for i, row := range slices.Collect(slices.Chunk(cells, n)) {
		b.linear(row, nil, csp.Eq, 1)
		column := make([]csp.Expr, n)
		for j := range column {
			column[j] = cells[j*n+i]
		}
		if capacitated {
			b.linear(column, b.amountsUpTo(n, 4), csp.Le, b.number(2, 6))
		} else {
			b.linear(column, nil, pick(b.dice, csp.Eq, csp.Le), 1)
		}
	}
	b.optimise(b.chance(30), cells, b.amountsUpTo(n*n, most))
}

// assignmentByIndex gives each agent a variable for its task, and prices the choice
// by an element constraint or by a term for each value.
func (b *builder) assignmentByIndex(n int, most int64) {
	tasks := repeat(n, func() csp.Expr { return b.fresh(csp.Range(0, int64(n-1))) })
	if b.chance(70) {
		b.model.Add(&csp.AllDifferent{List: tasks})
	} else {
		b.model.Add(&csp.Circuit{List: tasks})
	}
	o := &csp.Objective{Maximize: b.chance(30)}
	for _, task := range tasks {
		prices := b.amountsUpTo(n, most)
		if b.chance(60) && (b.Large || b.space*float64(n) <= smallSpace) {
			price := b.fresh(csp.Values(prices...))
			b.model.Add(&csp.Element{List: csp.Ints(prices...), Index: task, Condition: csp.Condition{Op: csp.Eq, Operand: price}})
			o.List, o.Coeffs = append(o.List, price), append(o.Coeffs, csp.Int(1))
			continue
		}
		for value, price := range prices {
			o.List, o.Coeffs = append(o.List, csp.Eq.Of(task, csp.Int(value))), append(o.Coeffs, csp.Int(price))
		}
	}
	b.model.Objective = o
}

func (b *builder) hugeLinearModel() {
	vars := repeat(b.size(2, 6), func() csp.Expr {
		domain := pick(b.dice, csp.Range(0, 1), csp.Range(0, 1), csp.Range(0, 2), csp.Range(-1, 1))
		b.hidden = append(b.hidden, b.number(domain.Min(), domain.Max()))
		return b.fresh(domain)
	})
	for range b.size(1, 4) {
		list := b.some(vars, b.between(2, 6))
		coeffs := b.hugeCoefficients(list)
		limit := b.total(list, csp.Ints(coeffs...)) + pick[int64](b.dice, 0, 0, 0, 1, -1)
		b.linear(list, coeffs, pick(b.dice, csp.Le, csp.Le, csp.Ge, csp.Ge, csp.Eq, csp.Ne), limit)
	}
	if b.chance(80) {
		b.model.Objective = &csp.Objective{Maximize: b.chance(50), List: vars, Coeffs: csp.Ints(b.hugeCoefficients(vars)...)}
	}
}

// hugeCoefficients shares out the range of a sum, or a part of it, among its terms.
func (b *builder) hugeCoefficients(list []csp.Expr) []int64 {
	share := (csp.MaxValue >> pick(b.dice, 0, 0, 1, 7, 21)) / int64(len(list))
	return each(list, func(e csp.Expr) int64 {
		most := share / e.(*csp.Var).Domain.Max()
		sign := pick[int64](b.dice, 1, 1, -1)
		return sign * pick(b.dice, most-b.number(0, 3), most-b.number(0, 3), b.number(1, most), b.number(1, 3))
	})
}
