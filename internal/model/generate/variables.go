package generate

import (
	"math"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
)

const (
	// smallSpace is about the most assignments that a small model has.
	smallSpace = 3000
	// largeVars is the number of variables after which a large model prefers
	// those that it has, so that its constraints interlock.
	largeVars = 18
)

// builder holds a model under construction and its hidden assignment.
type builder struct {
	dice
	Options
	model  *csp.Model
	hidden []int64
	// space is the number of assignments.
	space float64
	// faithful says that the current constraint should hold at hidden.
	faithful bool
	// low and high bound the usual values.
	low, high int64
	// huge lets some variables and coefficients lie near 2^31.
	huge bool
	// width is the usual size of a domain.
	width int
}

func newBuilder(d dice, o Options) *builder {
	b := &builder{dice: d, Options: o, model: &csp.Model{}, space: 1}
	b.low = pick[int64](d, 0, 0, 0, 1, -1, -2, -3)
	b.width = pick(d, 2, 3, 3, 4, 4, 5, 7, 12)
	if o.Large {
		b.width = pick(d, 3, 5, 6, 8, 10, 16, 70)
	}
	b.high = b.low + int64(b.width)
	b.huge = !o.Large && d.chance(6)
	return b
}

// corner decides whether to enter a corner that the specification leaves open.
func (b *builder) corner(percent int) bool { return b.Corners && b.chance(percent) }

func (b *builder) length(lo, hi int) int {
	if b.Large {
		return b.between(max(lo, hi-1), 2*hi)
	}
	return b.between(lo, hi)
}

func (b *builder) value() int64 {
	if b.huge && b.chance(35) {
		return pick[int64](b.dice, 1, 1, -1) * (pick[int64](b.dice, math.MaxInt32-20, math.MaxInt32-20, 1<<30, 1<<16) - b.number(0, 2))
	}
	return b.number(b.low, b.high)
}

func (b *builder) values(n int) []int64 { return repeat(n, b.value) }

// distinct returns n different values in random order.
func (b *builder) distinct(n int) []int64 {
	return each(b.Perm(max(n, b.width))[:n], func(i int) int64 { return b.low + int64(i) })
}

// near returns v or a neighbour.
func (b *builder) near(v int64) int64 { return v + pick[int64](b.dice, 0, 0, 0, 1, -1, 2, -2) }

// at returns the value of e at the hidden assignment.
func (b *builder) at(e csp.Expr) int64 {
	value, _ := csp.Eval(e, b.hidden)
	return value
}

func (b *builder) full() bool {
	if b.Large {
		return len(b.hidden) >= largeVars
	}
	return b.space*2 > smallSpace
}

// declare adds a variable whose hidden value is v, and whose domain lies within
// limits.
func (b *builder) declare(v int64, limits csp.Interval) *csp.Var {
	size := int64(b.between((b.width+1)/2, b.width+1))
	if !b.Large {
		// Leave room for the variables to come.
		size = min(size, max(2, int64(math.Sqrt(smallSpace/b.space))))
		if b.full() || b.chance(6) {
			size = 1
		}
	}
	from := v - b.number(0, size-1)
	if v >= b.low && v <= b.high && b.chance(70) {
		from = max(from, b.low)
	}
	values := make([]int64, size)
	holes := b.chance(25)
	for i := range values {
		if values[i] = from + int64(i); holes && values[i] != v && b.chance(40) {
			values[i] = pick(b.dice, v, b.value(), v+b.number(-9, 9))
		}
	}
	domain := csp.Values(values...).Intersect(csp.Domain{limits})
	b.space *= float64(domain.Size())
	b.hidden = append(b.hidden, v)
	return b.model.NewVar("x"+strconv.Itoa(len(b.model.Vars)), domain)
}

// within returns a variable whose domain lies from lo to hi, and whose hidden
// value is v unless the constraint need not hold.
func (b *builder) within(v, lo, hi int64) csp.Expr {
	if b.full() || b.chance(min(60, 12*len(b.hidden))) {
		exact := b.faithful || b.chance(60)
		for _, i := range b.Perm(len(b.hidden)) {
			x := b.model.Vars[i]
			if (b.hidden[i] == v || !exact) && x.Domain.Min() >= lo && x.Domain.Max() <= hi {
				return x
			}
		}
	}
	return b.declare(v, csp.Interval{Min: min(lo, v), Max: max(hi, v)})
}

// variable returns any variable.
func (b *builder) variable() csp.Expr {
	if n := len(b.hidden); n > 0 && (b.full() || b.chance(min(70, 10*n)) && !b.Large) {
		return b.model.Vars[b.IntN(n)]
	}
	return b.declare(b.value(), csp.Interval{Min: -csp.MaxValue, Max: csp.MaxValue})
}

// slot fills a place where XCSP3 asks for a variable.
func (b *builder) slot() csp.Expr {
	if b.corner(15) {
		return b.integer(b.between(0, 2))
	}
	return b.variable()
}

func (b *builder) slots(n int) []csp.Expr { return repeat(n, b.slot) }

// slotAt is like slot, and aims at the hidden value v.
func (b *builder) slotAt(v int64) csp.Expr {
	switch {
	case b.corner(6):
		return csp.Int(v)
	case b.corner(10):
		e := b.integer(b.between(0, 1))
		return csp.Add.Of(e, csp.Int(v-b.at(e)))
	}
	return b.within(v, -csp.MaxValue, csp.MaxValue)
}

// apart returns terms that aim at the given values and, unless a corner is
// taken, are all different variables.
func (b *builder) apart(values []int64) []csp.Expr {
	var list []csp.Expr
	for _, v := range values {
		e := b.slotAt(v)
		if slices.Contains(list, e) && !b.corner(30) {
			e = b.declare(v, csp.Interval{Min: -csp.MaxValue, Max: csp.MaxValue})
		}
		list = append(list, e)
	}
	return list
}

// terms fills a list where XCSP3 takes variables or expressions.
func (b *builder) terms(n int) []csp.Expr {
	switch {
	case b.chance(12):
		return repeat(n, func() csp.Expr { return b.arithmetic(1) })
	case b.chance(8):
		return repeat(n, func() csp.Expr { return b.comparison(0) })
	case b.chance(8): //nolint:gocritic // a new throw of the dice
		return repeat(n, b.flag)
	}
	return b.slots(n)
}

// flag returns a 0/1 variable.
func (b *builder) flag() csp.Expr { return b.within(b.number(0, 1), 0, 1) }

// amounts returns lengths or heights: all constants or all variables, and not
// negative, unless a corner is taken.
func (b *builder) amounts(values []int64, variable bool) []csp.Expr {
	return each(values, func(v int64) csp.Expr {
		switch {
		case b.corner(8):
			return b.slotAt(v)
		case b.corner(4):
			return csp.Int(-v)
		case variable != b.corner(20):
			return b.within(v, 0, csp.MaxValue)
		}
		return csp.Int(v)
	})
}

// operand returns a constant or a variable that aims at v.
func (b *builder) operand(v int64) csp.Expr {
	if b.chance(55) || !b.Corners && max(v, -v) > math.MaxInt32-20 {
		return csp.Int(b.portable(v))
	}
	return b.slotAt(v)
}

// portable keeps v within the 32 bits that other solvers have.
func (b *builder) portable(v int64) int64 {
	if b.Corners {
		return v
	}
	return min(max(v, -math.MaxInt32+20), math.MaxInt32-20)
}

// start returns the number of a list's first position.
func (b *builder) start() int64 { return pick[int64](b.dice, 0, 0, 0, 0, 1, 1, 2, -1) }

func (b *builder) rank() csp.Rank {
	return pick(b.dice, csp.AnyRank, csp.AnyRank, csp.FirstRank, csp.LastRank)
}

// condition returns one that the quantity q only just meets, or, if the
// constraint need not hold, perhaps only just misses.
func (b *builder) condition(q int64) csp.Condition {
	op := pick(b.dice, csp.Lt, csp.Le, csp.Le, csp.Ge, csp.Ge, csp.Gt, csp.Eq, csp.Eq, csp.Eq, csp.Ne, csp.In, csp.NotIn)
	return b.conditionBy(op, q)
}

func (b *builder) conditionBy(op csp.Op, q int64) csp.Condition {
	if !b.faithful {
		q += b.number(-2, 2)
	}
	switch op {
	case csp.Lt:
		q++
	case csp.Gt:
		q--
	case csp.Ne, csp.NotIn:
		q += pick[int64](b.dice, -2, -1, 1, 2)
	}
	if op != csp.In && op != csp.NotIn {
		return csp.Condition{Op: op, Operand: b.operand(q)}
	}
	if q = b.portable(q); b.chance(50) {
		return csp.Condition{Op: op, Set: csp.Range(q-b.number(0, 1), q+b.number(0, 2))}
	}
	return csp.Condition{Op: op, Set: csp.Values(q, q+b.number(-4, 4), q+b.number(-4, 4))}
}
