package lattice

import (
	"math"
	"math/big"
)

// lovasz is how much shorter than its predecessor a vector may be, squared. The nearer to
// 1, the better the basis and the more exchanges it takes.
const lovasz = 0.99

// Reduce makes the basis short and nearly orthogonal (Lenstra, Lenstra and Lovász,
// "Factoring polynomials with rational coefficients", 1982), and moves Origin close to
// the variables' least values. Each variable is measured in widths of its domain.
//
// Floating point only chooses the steps, which are exact. So rounding cannot change the
// lattice, and neither can stopping once stop returns true.
func (l *Lattice) Reduce(stop func() bool) {
	// orthogonal[j] is what is left of vector j at right angles to those before it.
	orthogonal := make([][]float64, len(l.Basis))
	k := 0
	for k < len(l.Basis) && !stop() {
		shear := func(factor *big.Int, j int) { l.shear(k, factor, j) }
		rest, last := l.shorten(func() []float64 { return l.scaled(l.Basis[k], nil) }, orthogonal[:k], shear)
		if k > 0 && dot(rest, rest) < (lovasz-last*last)*dot(orthogonal[k-1], orthogonal[k-1]) {
			l.Basis[k-1], l.Basis[k] = l.Basis[k], l.Basis[k-1]
			l.duals[k-1], l.duals[k] = l.duals[k], l.duals[k-1]
			k--
			continue
		}
		orthogonal[k] = rest
		k++
	}
	shift := func(factor *big.Int, j int) { l.Origin.subtract(factor, l.Basis[j]) }
	l.shorten(func() []float64 { return l.scaled(l.Origin, l.lows) }, orthogonal[:k], shift)
}

// shorten subtracts from a vector the nearest combination of the first basis vectors
// (Babai's nearest plane). It returns the part at right angles to them, and the vector's
// component along the last.
func (l *Lattice) shorten(vector func() []float64, orthogonal [][]float64, subtract func(factor *big.Int, j int)) (rest []float64, last float64) {
	// A step with a large factor is only right to 53 bits, so it may take several.
	const maxSteps = 8
	rest = vector()
	for j := len(orthogonal) - 1; j >= 0; j-- {
		for range maxSteps {
			factor := math.Round(component(rest, orthogonal[j]))
			if factor == 0 || math.IsNaN(factor) || math.IsInf(factor, 0) {
				break
			}
			exact, _ := big.NewFloat(factor).Int(nil)
			subtract(exact, j)
			rest = vector()
		}
	}
	l.meter.Charge(int64(8 * len(rest) * len(orthogonal)))
	for _, o := range orthogonal {
		last = component(rest, o)
		for i := range rest {
			rest[i] -= last * o[i]
		}
	}
	return rest, last
}

// scaled returns v less an offset, which may be nil, in widths of the domains.
func (l *Lattice) scaled(v Vector, offset []int64) []float64 {
	l.meter.Charge(int64(workPerEntry * len(v)))
	out := make([]float64, len(v))
	for i, n := range v {
		out[i], _ = n.Float64()
		if offset != nil {
			out[i] -= float64(offset[i])
		}
		out[i] /= float64(l.highs[i]-l.lows[i]) + 1
	}
	return out
}

func component(v, along []float64) float64 { return dot(v, along) / dot(along, along) }

func dot(v, w []float64) (sum float64) {
	for i := range v {
		sum += v[i] * w[i]
	}
	return sum
}
