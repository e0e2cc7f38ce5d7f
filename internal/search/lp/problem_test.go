package lp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
)

type problem struct {
	Columns []Column
	Rows    []Row
}

var unlimited = Limits{Work: 1e10, Cutoff: math.Inf(1)}

func (p problem) load(meter *work.Meter) *Solver {
	s := New(slices.Clone(p.Columns), slices.Values(p.Rows), meter)
	for _, r := range p.Rows {
		s.AddRow(r)
	}
	return s
}

// randomProblem takes turns between general, degenerate and badly scaled problems.
// Most are feasible.
func randomProblem(seed uint64, size int) problem {
	random := rand.New(rand.NewPCG(seed, 0))
	degenerate, badlyScaled := seed%3 == 1, seed%3 == 2
	number := func() float64 {
		if degenerate {
			return float64(random.IntN(3) - 1)
		}
		return math.Round(100*random.NormFloat64()) / 10
	}
	scale := func() float64 {
		if badlyScaled {
			return math.Pow(10, float64(random.IntN(7)-3))
		}
		return 1
	}
	var p problem
	var point, scales []float64
	for range 1 + random.IntN(size) {
		value, unit := number(), scale()
		p.Columns = append(p.Columns, Column{number() * unit, (value - math.Abs(number())) / unit, (value + math.Abs(number())) / unit})
		point, scales = append(point, value), append(scales, unit)
	}
	for range random.IntN(size) {
		r, unit := Row{Min: -Infinity, Max: Infinity}, scale()
		var sum float64
		for _, j := range random.Perm(len(point))[:1+random.IntN(min(len(point), 8))] {
			coeff := number()
			r.Columns, r.Coeffs = append(r.Columns, int32(j)), append(r.Coeffs, coeff*scales[j]*unit)
			sum += coeff * point[j]
		}
		if random.IntN(size) == 0 {
			sum += 10 * number()
		}
		switch random.IntN(4) {
		case 0:
			r.Min, r.Max = sum*unit, sum*unit
		case 1:
			r.Min = (sum - math.Abs(number())) * unit
		case 2:
			r.Max = (sum + math.Abs(number())) * unit
		default:
			r.Min, r.Max = (sum-math.Abs(number()))*unit, (sum+1)*unit
		}
		p.Rows = append(p.Rows, r)
		if degenerate && random.IntN(5) == 0 {
			p.Rows = append(p.Rows, r)
		}
	}
	return p
}

// dualBound returns what multipliers prove about the objective, times its weight.
func (p problem) dualBound(multipliers []Multiplier, weight float64) (bound float64) {
	reduced := make([]float64, len(p.Columns))
	for _, m := range multipliers {
		r, side := p.Rows[m.Row], p.Rows[m.Row].Min
		if m.Value < 0 {
			side = r.Max
		}
		if math.Abs(side) >= Infinity {
			continue
		}
		bound += m.Value * side
		for k, j := range r.Columns {
			reduced[j] -= m.Value * r.Coeffs[k]
		}
	}
	for j, c := range p.Columns {
		cost := reduced[j] + weight*c.Cost
		bound += min(cost*c.Min, cost*c.Max)
	}
	return bound
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(a)+math.Abs(b)) }

// certify checks an answer by duality alone.
func (p problem) certify(s *Solver, status Status) error {
	if status == Infeasible {
		if bound := p.dualBound(s.Multipliers(), 0); bound <= 0 {
			return fmt.Errorf("the ray proves only 0 >= %g", bound)
		}
		return nil
	}
	if status != Optimal {
		return fmt.Errorf("status %d", status)
	}
	var cost float64
	for j, c := range p.Columns {
		x := s.Value(j)
		cost += c.Cost * x
		if !near(x/s.columnScale[j], min(max(x, c.Min), c.Max)/s.columnScale[j]) {
			return fmt.Errorf("column %d is %g, outside %g..%g", j, x, c.Min, c.Max)
		}
	}
	for i, r := range p.Rows {
		var sum float64
		for k, j := range r.Columns {
			sum += r.Coeffs[k] * s.Value(int(j))
		}
		if !near(sum*s.rowScale[i], min(max(sum, r.Min), r.Max)*s.rowScale[i]) {
			return fmt.Errorf("row %d is %g, outside %g..%g", i, sum, r.Min, r.Max)
		}
	}
	if bound := p.dualBound(s.Multipliers(), 1); !near(bound, cost) || !near(s.Bound(), cost) {
		return fmt.Errorf("the cost is %g, but the multipliers prove %g and Bound is %g", cost, bound, s.Bound())
	}
	return nil
}
