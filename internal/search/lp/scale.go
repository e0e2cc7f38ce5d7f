package lp

import (
	"iter"
	"math"
)

const (
	scalingPasses = 3
	// widestScale bounds how far a column is stretched or shrunk.
	widestScale = 1 << 20
	// greatestCost bounds the scaled costs, so that the dual tolerance keeps a meaning.
	greatestCost = 1 << 20
)

// chooseScales brings the geometric mean of the extreme coefficients of each row
// and column near 1. Scales are powers of two, so scaling rounds nothing.
func (s *Solver) chooseScales(rows iter.Seq[Row]) {
	s.columnScale = make([]float64, s.n)
	for j := range s.columnScale {
		s.columnScale[j] = 1
	}
	least, most := make([]float64, s.n), make([]float64, s.n)
	for range scalingPasses {
		for j := range least {
			least[j], most[j] = math.Inf(1), 0
		}
		for r := range rows {
			small, large := s.extremes(r)
			rowScale := 1 / math.Sqrt(small*large)
			for k, j := range r.Columns {
				if size := math.Abs(r.Coeffs[k]) * rowScale; r.Coeffs[k] != 0 {
					least[j], most[j] = min(least[j], size), max(most[j], size)
				}
			}
			s.meter.Add(20 + 10*int64(len(r.Columns)))
		}
		for j := range least {
			if most[j] > 0 {
				scale := powerOfTwo(1 / math.Sqrt(least[j]*most[j]))
				s.columnScale[j] = min(max(scale, 1.0/widestScale), widestScale)
			}
		}
	}
	s.chooseCostScale()
}

func (s *Solver) chooseCostScale() {
	var logs, count, largest float64
	for j, c := range s.widest {
		if size := math.Abs(c.Cost) * s.columnScale[j]; size != 0 {
			logs += math.Log2(size)
			count++
			largest = max(largest, size)
		}
	}
	s.costScale = 1
	if count > 0 {
		s.costScale = powerOfTwo(min(math.Exp2(-logs/count), greatestCost/largest))
	}
}

// extremes returns the least and greatest magnitude in a row, with scaled columns.
func (s *Solver) extremes(r Row) (small, large float64) {
	small = math.Inf(1)
	for k, j := range r.Columns {
		if size := math.Abs(r.Coeffs[k]) * s.columnScale[j]; size != 0 {
			small, large = min(small, size), max(large, size)
		}
	}
	if large == 0 {
		return 1, 1
	}
	return small, large
}

func (s *Solver) scaleOfRow(r Row) float64 {
	// A few tiny coefficients must not blow up the others.
	const largestCoefficient = 16
	small, large := s.extremes(r)
	return powerOfTwo(min(1/math.Sqrt(small*large), largestCoefficient/large))
}

// powerOfTwo returns the one that is nearest to a positive number.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}
