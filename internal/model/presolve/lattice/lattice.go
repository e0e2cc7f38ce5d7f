// Package lattice solves small systems of linear equations in integers, and finds a
// basis of short vectors for their solutions.
package lattice

import (
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
)

// workPerEntry is for one multiplication and addition of big integers.
const workPerEntry = 40

// Vector has an integer for each variable.
type Vector []*big.Int

// NewVector converts numbers.
func NewVector(numbers []int64) Vector {
	v := make(Vector, len(numbers))
	for i, n := range numbers {
		v[i] = big.NewInt(n)
	}
	return v
}

func (v Vector) dot(w Vector) *big.Int {
	sum, product := new(big.Int), new(big.Int)
	for i := range v {
		sum.Add(sum, product.Mul(v[i], w[i]))
	}
	return sum
}

// subtract takes factor * w from v.
func (v Vector) subtract(factor *big.Int, w Vector) {
	product := new(big.Int)
	for i := range v {
		v[i].Sub(v[i], product.Mul(factor, w[i]))
	}
}

// Lattice is the integer solutions of some equations. Each is Origin plus the sum of
// t[j] * Basis[j], for exactly one list t of integers, its coordinates.
type Lattice struct {
	Origin Vector
	Basis  []Vector
	// duals[j] times a solution less Origin is t[j].
	duals     []Vector
	equations []Vector
	// lows and highs bound the variables. Only Reduce and Range look at them.
	lows, highs []int64
	meter       *work.Meter
}

// New returns the lattice of no equations, on variables with these bounds.
func New(lows, highs []int64, meter *work.Meter) *Lattice {
	l := &Lattice{Origin: NewVector(lows), lows: lows, highs: highs, meter: meter}
	for i := range lows {
		unit := make([]int64, len(lows))
		unit[i] = 1
		l.Basis, l.duals = append(l.Basis, NewVector(unit)), append(l.duals, NewVector(unit))
	}
	meter.Charge(int64(2 * workPerEntry * len(lows) * len(lows)))
	return l
}

// Require adds coeffs * x = total, and reports false if that leaves no integer solution.
// Euclid's algorithm changes the basis until only one vector changes the sum. The
// equation then fixes that one's coordinate.
func (l *Lattice) Require(coeffs []int64, total int64) bool {
	equation := NewVector(coeffs)
	l.equations = append(l.equations, equation)
	l.meter.Charge(int64(workPerEntry * len(coeffs) * len(l.Basis)))
	effects := make(Vector, len(l.Basis))
	for j, b := range l.Basis {
		effects[j] = equation.dot(b)
	}
	excess := equation.dot(l.Origin)
	excess.Sub(excess, big.NewInt(total))
	least := leastNonzero(effects)
	if least < 0 {
		return excess.Sign() == 0
	}
	for previous := -1; least != previous; previous, least = least, leastNonzero(effects) {
		for j := range effects {
			if j != least && effects[j].Sign() != 0 {
				quotient, _ := new(big.Int).QuoRem(effects[j], effects[least], effects[j])
				l.shear(j, quotient, least)
			}
		}
	}
	quotient, remainder := new(big.Int).QuoRem(excess, effects[least], new(big.Int))
	l.Origin.subtract(quotient, l.Basis[least])
	l.Basis, l.duals = slices.Delete(l.Basis, least, least+1), slices.Delete(l.duals, least, least+1)
	return remainder.Sign() == 0
}

// leastNonzero returns the position of the least magnitude but 0, or -1.
func leastNonzero(v Vector) int {
	least := -1
	for j, n := range v {
		if n.Sign() != 0 && (least < 0 || n.CmpAbs(v[least]) < 0) {
			least = j
		}
	}
	return least
}

// shear takes factor times vector j from vector i, which keeps the lattice.
func (l *Lattice) shear(i int, factor *big.Int, j int) {
	l.meter.Charge(int64(2 * workPerEntry * len(l.Origin)))
	l.Basis[i].subtract(factor, l.Basis[j])
	l.duals[j].subtract(new(big.Int).Neg(factor), l.duals[i])
}

// Range returns bounds on coordinate j of the solutions within the variables' bounds.
// With one equation they are those of the linear relaxation.
func (l *Lattice) Range(j int) (lo, hi *big.Int) {
	lo = l.greatest(l.duals[j], -1)
	return lo.Neg(lo), l.greatest(l.duals[j], 1)
}

// greatest bounds sign * dual * (x - Origin). Taking any multiple of an equation from the
// dual leaves that value as it is, and changes what the variables' bounds say of it. The
// best multiple cancels one variable.
func (l *Lattice) greatest(dual Vector, sign int64) *big.Int {
	one := big.NewInt(1)
	// The function is current / scale.
	current, scale := combination(big.NewInt(sign), dual, new(big.Int), dual), one
	best := new(big.Rat).SetInt(l.overBox(current))
	for _, equation := range l.equations {
		start, startScale := current, scale
		for i, coeff := range equation {
			if coeff.Sign() == 0 {
				continue
			}
			l.meter.Charge(int64(6 * workPerEntry * len(dual)))
			size := new(big.Int).Abs(coeff)
			next := combination(size, start, new(big.Int).Mul(start[i], big.NewInt(int64(coeff.Sign()))), equation)
			nextScale := size.Mul(size, startScale)
			if bound := new(big.Rat).SetFrac(l.overBox(next), nextScale); bound.Cmp(best) < 0 {
				best, current, scale = bound, next, nextScale
			}
		}
	}
	return new(big.Int).Div(best.Num(), best.Denom())
}

// combination returns a * v - b * w.
func combination(a *big.Int, v Vector, b *big.Int, w Vector) Vector {
	result := make(Vector, len(v))
	for i := range v {
		result[i] = new(big.Int).Mul(a, v[i])
	}
	result.subtract(b, w)
	return result
}

// overBox returns the greatest value of v * (x - Origin) within the variables' bounds.
func (l *Lattice) overBox(v Vector) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for i, coeff := range v {
		term.SetInt64(l.lows[i])
		if coeff.Sign() > 0 {
			term.SetInt64(l.highs[i])
		}
		sum.Add(sum, term.Mul(term.Sub(term, l.Origin[i]), coeff))
	}
	return sum
}
