package relax

import (
	"math"
	"math/bits"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// maxXor is the longest parity constraint whose clauses become rows.
	maxXor = 4
	// maxSecants is about how many lines bound a square from below.
	maxSecants = 32
)

// xor rules out each assignment of even parity.
func (z *linearizer) xor(c *flat.Xor) {
	if len(c.Lits) > maxXor {
		return
	}
	lits := z.literals(c.Lits)
	for assignment := range uint(1) << len(lits) {
		if bits.OnesCount(assignment)%2 == 1 {
			continue
		}
		for i, l := range lits {
			if assignment>>i&1 == 1 {
				l = l.not()
			}
			z.add(1, l)
		}
		z.atLeast(1)
	}
}

// extremum puts a maximum above each variable, and no further above its own least
// value than all variables together are above theirs.
func (z *linearizer) extremum(c *flat.Extremum) {
	sign := int64(-1)
	if c.Largest {
		sign = 1
	}
	result, vars := z.variable(c.Result), z.variables(c.Vars)
	for _, x := range vars {
		z.add(sign, result)
		z.add(-sign, x)
		z.atLeast(0)
	}
	floor := int64(math.MinInt64)
	z.add(sign, result)
	for _, x := range vars {
		lo, hi := z.extentOf(x)
		least := min(sign*lo, sign*hi)
		floor = max(floor, least)
		z.add(-sign, x)
		z.add(1, constant(least))
	}
	z.atMost(floor)
}

// absolute bounds |x| by its two sides and by its chord.
func (z *linearizer) absolute(c *flat.Abs) {
	x, result := z.variable(c.X), z.variable(c.Result)
	for _, sign := range []int64{1, -1} {
		z.add(1, result)
		z.add(sign, x)
		z.atLeast(0)
	}
	lo, hi := z.extentOf(x)
	rise := abs(hi) - abs(lo)
	z.add(hi-lo, result)
	z.add(lo-hi, constant(abs(lo)))
	z.add(-rise, x)
	z.add(rise, constant(lo))
	z.atMost(0)
}

// product states the envelope of McCormick (1976), which is exact if a factor has
// two values, and secants for a square.
func (z *linearizer) product(c *flat.Product) {
	x, y, result := z.variable(c.X), z.variable(c.Y), z.variable(c.Result)
	// expand adds (x - a)(y - b).
	expand := func(a, b int64) {
		z.add(1, result)
		z.add(-b, x)
		z.add(-a, y)
		z.add(a, constant(b))
	}
	xLo, xHi := z.extentOf(x)
	yLo, yHi := z.extentOf(y)
	expand(xLo, yLo)
	z.atLeast(0)
	expand(xHi, yHi)
	z.atLeast(0)
	expand(xLo, yHi)
	z.atMost(0)
	expand(xHi, yLo)
	z.atMost(0)
	if c.X != c.Y {
		return
	}
	// No integer lies between k and k+1.
	for k := xLo; k < xHi; k += 1 + (xHi-xLo)/maxSecants {
		expand(k, k+1)
		z.atLeast(0)
	}
	if xHi-xLo >= maxSecants {
		z.separators = append(z.separators, square{z.pinned(x), z.pinned(result)})
	}
}

// square adds the secant that the point needs, where there are too many to state them all.
type square struct{ x, result affine }

func (p square) separate(c *cutter) {
	k := int64(math.Floor(p.x.at(c.point)))
	c.add(1, p.result)
	c.add(-2*k-1, p.x)
	c.add(k, constant(k+1))
	c.propose(c.between(0, open))
}
