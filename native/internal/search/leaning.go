package search

import (
	"cmp"

	"github.com/tandem-csp/tandem/internal/flat"
)

// leaningDepth is how many definitions deep the objective is followed.
const leaningDepth = 4

// findLeanings follows the objective into the variables that define its terms.
func (e *Search) findLeanings() {
	for _, t := range e.model.Objective.Terms {
		e.leaning[t.Var] = -sign(t.Coeff)
	}
	for range leaningDepth {
		for _, c := range e.model.Constraints {
			e.s.Spend(20)
			switch c := c.(type) {
			case *flat.Linear:
				e.leanSum(c)
			case *flat.Extremum:
				for _, v := range c.Vars {
					e.lean(v, e.leaning[c.Result])
				}
			case *flat.Product:
				if e.s.Min(c.X) >= 0 && e.s.Min(c.Y) >= 0 {
					e.lean(c.X, e.leaning[c.Result])
					e.lean(c.Y, e.leaning[c.Result])
				}
			case *flat.Bind:
				e.leanLit(c.Lit, e.leaning[c.Bool])
			}
		}
	}
}

func sign(x int64) int8 { return int8(cmp.Compare(x, 0)) }

func (e *Search) lean(v Var, leaning int8) {
	if e.leaning[v] == 0 && !e.s.Fixed(v) {
		e.leaning[v] = leaning
	}
}

// leanLit passes on a wish for l to be true or, if negative, false.
func (e *Search) leanLit(l flat.Lit, wish int8) {
	atMin, atMax := l.Rel.Holds(e.s.Min(l.Var), l.Value), l.Rel.Holds(e.s.Max(l.Var), l.Value)
	if atMin == atMax || l.Rel <= flat.Ne && e.s.Size(l.Var) > 2 {
		return
	} else if atMin {
		wish = -wish
	}
	e.lean(l.Var, wish)
}

// leanSum passes on the leaning of the one term of an equation that has any.
func (e *Search) leanSum(c *flat.Linear) {
	if c.Rel != flat.Eq || c.If != flat.True {
		return
	}
	var wish int8
	for _, t := range c.Terms {
		if e.leaning[t.Var] != 0 {
			if wish != 0 {
				return
			}
			wish = -e.leaning[t.Var] * sign(t.Coeff)
		}
	}
	for _, t := range c.Terms {
		e.lean(t.Var, wish*sign(t.Coeff))
	}
}
