package translate

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

type productEncoder struct{ *flat.Product }

func (c productEncoder) leastClauses(t *Translation) float64 {
	e := productEstimate(t.terms[c.X], t.terms[c.Y])
	return min(e.unary, e.binary)
}

func (c productEncoder) estimates(t *Translation) []estimate {
	return []estimate{productEstimate(t.terms[c.X], t.terms[c.Y])}
}

func (c productEncoder) write(t *Translation) {
	t.product(t.terms[c.X], t.terms[c.Y], t.terms[c.Result])
}

func productEstimate(x, y term) estimate {
	e := estimate{4 * float64(x.size), (clausesPerAdder + 3) * float64(x.width()*y.width())}
	if x.variable != y.variable {
		e.unary *= float64(y.size)
	}
	return e
}

func (t *Translation) product(x, y, z term) {
	if y.size < x.size {
		x, y = y, x
	}
	switch {
	case t.byTuples():
		t.relation(logic.True, []term{x, y, z}, func(v []int64) bool { return v[0]*v[1] == v[2] })
	case x.size <= 2:
		t.productByCases(x, y, z)
	case !t.inUnary(productEstimate(x, y)):
		t.productByAdders(x, y, z)
	case x == y:
		t.function(x, z, func(value int64) int64 { return value * value })
	case t.Style == Auto && x.byValue && y.byValue:
		t.eachTuple(logic.True, []term{x, y}, func(unless []lit, v []int64) {
			t.Add(append(unless, t.equals(z, v[0]*v[1]))...)
		})
	case x.min() >= 0 && y.min() >= 0:
		t.productByBounds(x, y, z)
	default:
		t.productByCases(x, y, z)
	}
}

// scaled is times for a factor that may be 0.
func (t *Translation) scaled(x term, factor int64) term {
	if factor == 0 {
		return t.terms[flat.Zero]
	}
	return x.times(factor)
}

func (t *Translation) productByCases(x, y, z term) {
	if x.size == 2 && y.min() >= 0 {
		// Two of the four inequalities hold in either case.
		high := t.equals(x, x.max())
		t.relate(logic.True, z, flat.Le, t.scaled(y, x.max()))
		t.relate(logic.True, t.scaled(y, x.min()), flat.Le, z)
		t.relate(high, t.scaled(y, x.max()), flat.Le, z)
		t.relate(-high, z, flat.Le, t.scaled(y, x.min()))
		return
	}
	for rank, value := range x.values() {
		t.relate(t.rankIs(x.variable, rank), t.scaled(y, value), flat.Eq, z)
	}
}

// productByBounds uses that a product of natural numbers grows with each.
func (t *Translation) productByBounds(x, y, z term) {
	for _, u := range x.values() {
		for _, v := range y.values() {
			t.Add(-t.atLeast(x, u), -t.atLeast(y, v), t.atLeast(z, u*v))
			t.Add(-t.atMost(x, u), -t.atMost(y, v), t.atMost(z, u*v))
		}
	}
}

// productByAdders multiplies magnitudes. Signed factors would add and subtract
// large partial products, whose cancelling solvers cannot see.
func (t *Translation) productByAdders(x, y, z term) {
	xNegative, yNegative := t.atMost(x, -1), t.atMost(y, -1)
	opposite := t.Parity(xNegative, yNegative, logic.False)
	t.Add(-opposite, t.atMost(z, 0))
	t.Add(opposite, t.atLeast(z, 0))
	u := t.magnitude(x)
	v := u
	if y != x {
		v = t.magnitude(y)
	}
	t.multiply(u, v, t.magnitude(z))
}

// magnitude returns |x| as a term of scale 1.
func (t *Translation) magnitude(x term) term {
	if x.max() <= 0 {
		x = x.times(-1)
	}
	if x.min() >= 0 && x.scale == 1 {
		return x
	}
	size := t.newInteger(csp.Range(max(x.min(), 0), max(x.max(), -x.min())))
	negative := t.atMost(x, -1)
	t.relate(-negative, size, flat.Eq, x)
	t.relate(negative, size, flat.Eq, x.times(-1))
	return size
}

// multiply spells out (u + a)(v + b) = z, where u and v are in binary.
func (t *Translation) multiply(x, y, z term) {
	u, v := t.bitsOf(x.variable), t.bitsOf(y.variable)
	var b balance
	for i := range u {
		row := make(logic.Bits, len(v))
		for j := range v {
			row[j] = t.And(u[i], v[j])
		}
		b.put(1, row, i)
	}
	b.put(y.base, u, 0)
	b.put(x.base, v, 0)
	b.put(-1, t.bitsOf(z.variable), 0)
	b.putConstant(x.base*y.base - z.base)
	t.Same(logic.True, t.Total(b.left), t.Total(b.right))
}

// function requires y = f(x), value by value.
func (t *Translation) function(x, y term, f func(int64) int64) {
	t.reserve(2 * float64(x.size))
	sources := map[int64][]lit{}
	var images []int64
	for rank, value := range x.values() {
		image, l := f(value), t.rankIs(x.variable, rank)
		if sources[image] == nil {
			images = append(images, image)
		}
		sources[image] = append(sources[image], l)
		t.Add(-l, t.equals(y, image))
	}
	for _, image := range images {
		t.Add(append(sources[image], -t.equals(y, image))...)
	}
	t.confine(y, images)
}

type absEncoder struct{ *flat.Abs }

func (c absEncoder) write(t *Translation) { t.abs(t.terms[c.X], t.terms[c.Result]) }

func (t *Translation) abs(x, y term) {
	if t.byTuples() || t.Style == Auto && y.byValue && x.size <= widestDense {
		t.function(x, y, func(value int64) int64 { return max(value, -value) })
		return
	}
	negative := t.atMost(x, -1)
	t.relate(logic.True, x, flat.Le, y)
	t.relate(logic.True, x.times(-1), flat.Le, y)
	t.relate(-negative, y, flat.Le, x)
	t.relate(negative, y, flat.Le, x.times(-1))
}

// confine states the redundant fact that x has one of some distinct values.
func (t *Translation) confine(x term, values []int64) {
	if x.size > widestDense {
		return
	}
	possible := make([]bool, x.size)
	for _, value := range values {
		if rank, ok := x.find(value); ok {
			possible[rank] = true
		}
	}
	for rank, ok := range possible {
		if !ok {
			t.Add(-t.rankIs(x.variable, int64(rank)))
		}
	}
}
