package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/lp"
)

const (
	// maxDivisors is how many coefficients of a row are tried as the divisor.
	maxDivisors = 8
	// maxGomoryRows is how many rows of the tableau are rounded in a round.
	maxGomoryRows = 50
	// leastFraction is how far from an integer a column must be for a Gomory cut.
	leastFraction = 0.02
	// A row of the tableau is scaled by gomoryUnit, which all numbers up to 16 divide,
	// so that simple fractions stay exact. At first it has gomoryPrecision more.
	gomoryUnit, gomoryPrecision = 720720, 1 << 14
)

// tightSides calls visit with each side of the model's rows that the point is on,
// unless all its coefficients are alike, which leaves nothing to round.
func (c *cutter) tightSides(visit func(shifted)) {
	for _, r := range c.active {
		if r.cut || r.norm == float64(len(r.columns)) || c.overdue() {
			continue
		}
		slack, _ := c.distanceOfRow(r)
		if slack.value > leastEfficacy*r.length {
			continue
		}
		signs := []int64{-slack.coeff}
		if r.min == r.max {
			signs = []int64{1, -1}
		}
		for _, sign := range signs {
			if s, ok := c.aggregate([]weightedRow{{r, sign}}); ok {
				visit(s)
			}
		}
	}
}

// roundRows rounds single rows. The divisors are the coefficients of columns that
// are off their bounds, and fractions of the best (Marchand and Wolsey 2001).
func (c *cutter) roundRows() {
	c.tightSides(func(s shifted) {
		var tried []int64
		best, deepest := int64(0), leastEfficacy
		try := func(divisor int64) {
			if divisor < 2 || slices.Contains(tried, divisor) {
				return
			}
			tried = append(tried, divisor)
			c.solver.Charge(15 * len(s.parts))
			if efficacy := s.efficacy(divisor); efficacy > deepest {
				best, deepest = divisor, efficacy
			}
		}
		for _, p := range s.parts {
			if p.value > integerTolerance && len(tried) < maxDivisors {
				try(abs(p.coeff))
			}
		}
		for _, divisor := range []int64{best / 2, best / 4, best / 8} {
			try(divisor)
		}
		if best > 0 {
			s.round(best)
			c.proposeShifted(s)
		}
	})
}

// roundTableau rounds the rows of the tableau whose basic columns are most
// fractional (Gomory 1960).
func (c *cutter) roundTableau() {
	fraction := func(slot int) float64 {
		value := c.point[c.live[slot].column]
		return math.Abs(value - math.Round(value))
	}
	var slots []int
	for slot := range c.live {
		if c.simplex.Basic(slot) && fraction(slot) > leastFraction {
			slots = append(slots, slot)
		}
	}
	slices.SortStableFunc(slots, func(a, b int) int { return cmp.Compare(fraction(b), fraction(a)) })
	var multipliers []lp.Multiplier
	for _, slot := range slots[:min(len(slots), maxGomoryRows)] {
		if c.overdue() {
			return
		}
		multipliers = c.simplex.Tableau(slot, multipliers[:0])
		var rows []weightedRow
		for _, m := range multipliers {
			if weight := math.Round(m.Value * gomoryUnit * gomoryPrecision); weight != 0 && math.Abs(weight) < weightLimit {
				rows = append(rows, weightedRow{c.active[m.Row], int64(weight)})
			}
		}
		s, ok := c.aggregate(rows)
		if !ok {
			continue
		}
		// Without this, a limit that rounding has left a trifle short would lose a unit.
		s.limit += gomoryPrecision / 2
		if s.divide(gomoryPrecision) && s.efficacy(gomoryUnit) > 0 {
			s.round(gomoryUnit)
			c.proposeShifted(s)
		}
	}
}
