package relaxed

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/lp"
)

// A sum of rows with whole coefficients has a whole value, so its bound can be rounded down
// (Chvátal, 1973). The rows of the tableau suggest such sums (Gomory, 1958). For a certificate
// the cut is a Linear term, and one step refutes that it is above the rounded bound.

const (
	// triedPerRound is the number of tableau rows, which are the most fractional ones.
	triedPerRound = 100
	// leastDepth is how far a cut must lie beyond the optimum.
	leastDepth = 0.02
	// Larger coefficients or more of them slow the simplex solver by more than the cut gains.
	largestCoeff, shortCut = 1 << 12, 200
	// denominator is that of the multipliers. It is divisible by all numbers up to 16.
	denominator = 720720 << 12
)

// Cut adds cuts at the propagated root, and reports whether it found any.
func (r *Relaxation) Cut() (some bool) {
	if !r.solved {
		return false
	}
	var fractional []int
	distance := func(j int) float64 { return math.Abs(r.point[j] - math.Round(r.point[j])) }
	for j := range r.point {
		if distance(j) > leastDepth && r.simplex.Basic(j) {
			fractional = append(fractional, j)
		}
	}
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(distance(b), distance(a)) })
	var weights []lp.Multiplier
	seen := map[kernel.Term]bool{}
	for _, j := range fractional[:min(len(fractional), triedPerRound)] {
		weights = r.simplex.Tableau(j, weights[:0])
		for _, sign := range []float64{1, -1} {
			some = r.round(weights, sign, seen) || some
		}
	}
	r.dropLoose()
	return some
}

// round adds the cut of the weights' fractional parts, if the optimum violates it.
func (r *Relaxation) round(weights []lp.Multiplier, sign float64, seen map[kernel.Term]bool) bool {
	r.clear()
	for _, m := range weights {
		row := r.active[m.Row]
		weight := math.Mod(math.Round(sign*m.Value*denominator), denominator)
		value := row.activity(r.point)
		switch atMax := row.floating.Max-value < value-row.floating.Min; {
		case math.Abs(weight) < tolerance*denominator || math.Abs(weight) > (1-tolerance)*denominator:
			continue
		case atMax && weight < 0:
			weight += denominator
		case !atMax && weight > 0:
			weight -= denominator
		}
		bound, _ := row.side(weight)
		r.include(row, weight, bound)
	}
	r.solver.Charge(3 * len(r.coeffs))
	var cut sum
	bound, value, norm := (r.limit+r.margin)/denominator, 0.0, 0.0
	for j, scaled := range r.coeffs {
		if scaled == 0 {
			continue
		}
		// A coefficient is rounded in the direction that costs nothing at the nearer bound.
		least, most := r.columns[j].bounds(r.solver)
		lo, hi, exact := float64(least), float64(most), scaled/denominator
		coeff := math.Floor(exact + tolerance)
		if hi-r.point[j] < r.point[j]-lo {
			coeff = math.Ceil(exact - tolerance)
		}
		if least == most {
			coeff = 0
		}
		bound += max((coeff-exact)*lo, (coeff-exact)*hi)
		if coeff != 0 {
			cut, value, norm = cut.plus(int64(coeff), r.columns[j].term), value+coeff*r.point[j], max(norm, math.Abs(coeff))
		}
	}
	bound = math.Floor(bound + tolerance)
	if value-bound < leastDepth || norm > largestCoeff || len(cut.terms) > max(shortCut, len(r.columns)/10) || math.Abs(bound) > largestWeight {
		return false
	}
	row := r.add(-open, cut, int64(bound), byRounding(r.sum, denominator))
	if row != nil && seen[row.Term] {
		r.rows = r.rows[:len(r.rows)-1]
		return false
	}
	if row != nil {
		seen[row.Term] = true
	}
	return row != nil
}

// dropLoose takes the rows that the optimum does not rest on out of the program.
func (r *Relaxation) dropLoose() {
	loose := make([]bool, len(r.active))
	for i, row := range r.active {
		value := row.activity(r.point)
		loose[i] = r.simplex.Loose(i) && min(row.floating.Max-value, value-row.floating.Min) > leastDepth
		row.active = !loose[i]
	}
	r.simplex.RemoveRows(loose)
	r.solved = false
	r.active = slices.DeleteFunc(r.active, func(row *row) bool { return !row.active })
}

// Bound returns the objective's value at the last optimum, which proves nothing.
func (r *Relaxation) Bound() float64 { return r.goal.activity(r.point) }
