package search

import (
	"cmp"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// polarityDepth is how many definitions deep the objective is followed.
const polarityDepth = 4

// findPolarities follows the objective into the variables that define its terms.
func (e *Search) findPolarities() {
	for _, t := range e.model.Objective.Terms {
		e.polarity[t.Var] = -sign(t.Coeff)
	}
	for range polarityDepth {
		for _, c := range e.model.Constraints {
			e.s.Charge(20)
			// Partial: only these are monotone in a way that is cheap to see, and a polarity is only advice.
			switch c := c.(type) {
			case *flat.Linear:
				e.polariseSum(c)
			case *flat.Extremum:
				for _, v := range c.Vars {
					e.polarise(v, e.polarity[c.Result])
				}
			case *flat.Product:
				if e.s.Min(c.X) >= 0 && e.s.Min(c.Y) >= 0 {
					e.polarise(c.X, e.polarity[c.Result])
					e.polarise(c.Y, e.polarity[c.Result])
				}
			case *flat.Bind:
				e.polariseLit(c.Lit, e.polarity[c.Bool])
			}
		}
	}
}

func sign(x int64) int8 { return int8(cmp.Compare(x, 0)) }

func (e *Search) polarise(v Var, polarity int8) {
	if e.polarity[v] == 0 && !e.s.Fixed(v) {
		e.polarity[v] = polarity
	}
}

// polariseLit passes on a preference for l to be true or, if negative, false.
func (e *Search) polariseLit(l flat.Lit, polarity int8) {
	atMin, atMax := l.Rel.Holds(e.s.Min(l.Var), l.Value), l.Rel.Holds(e.s.Max(l.Var), l.Value)
	if atMin == atMax || l.Rel <= flat.Ne && e.s.Size(l.Var) > 2 {
		return
	}
	if atMin {
		polarity = -polarity
	}
	e.polarise(l.Var, polarity)
}

// polariseSum passes on the polarity of the one term of an equation that has any.
func (e *Search) polariseSum(c *flat.Linear) {
	if c.Rel != flat.Eq || c.If != flat.True {
		return
	}
	var polarity int8
	for _, t := range c.Terms {
		if e.polarity[t.Var] != 0 {
			if polarity != 0 {
				return
			}
			polarity = -e.polarity[t.Var] * sign(t.Coeff)
		}
	}
	for _, t := range c.Terms {
		e.polarise(t.Var, polarity*sign(t.Coeff))
	}
}
