package compile

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/network"
)

// leadRatio is the least ratio between two coefficients of the objective that is taken for a
// difference in rank, as in 1000 * vehicles + distance.
const leadRatio = 10

// Lead is the part of Cost that outranks the rest.
type Lead struct {
	// Some goals among the penalties ask for Cost <= Bound, where Bound is a parameter.
	Cost, Bound Node
}

// findLead looks for the first great drop among the coefficients of Cost.
func (c *compiler) findLead() {
	size := func(t network.Term) float64 { return math.Abs(float64(t.Coeff)) }
	terms := c.net.Expand(c.Cost, c.net.Len()).Terms
	c.meter.Charge(4 * workPerTerm * int64(len(terms)))
	slices.SortStableFunc(terms, func(a, b network.Term) int { return cmp.Compare(size(b), size(a)) })
	var reach float64
	for i := 1; i < len(terms); i++ {
		lo, hi := c.net.Bounds(terms[i-1].Node)
		// The model's limits do not bound a sum whose clamps are gone.
		reach += size(terms[i-1]) * float64(max(-lo, hi))
		if reach > network.Infinity/4 {
			return
		}
		if size(terms[i-1]) >= leadRatio*size(terms[i]) {
			c.lead(terms[:i])
			return
		}
	}
}

func (c *compiler) lead(terms []network.Term) {
	// In units of the least coefficient, a lead of one variable is that variable.
	unit := max(terms[len(terms)-1].Coeff, -terms[len(terms)-1].Coeff)
	if !slices.ContainsFunc(terms, func(t network.Term) bool { return t.Coeff%unit != 0 }) {
		for i := range terms {
			terms[i].Coeff /= unit
		}
	}
	cost := c.net.Sum(network.Form{Terms: terms})
	c.Lead = &Lead{Cost: cost, Bound: c.net.Parameter(cost)}
	for _, goal := range c.atMost(cost, c.Lead.Bound) {
		c.net.Penalize(goal, true)
	}
}
