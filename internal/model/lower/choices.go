package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// GroupChoices rewrites sums whose terms test several values of one variable.
// At most one of those terms counts, so they become a single term that a table
// ties to the variable, and whose bounds are far tighter. It never changes m.
func GroupChoices(m *flat.Model, meter *work.Meter) (*flat.Model, error) {
	g := grouper{tests: map[Var]Lit{}}
	for _, c := range m.Constraints {
		if b, ok := c.(*flat.Bind); ok && b.Lit.Rel <= flat.Ne && m.Domains[b.Lit.Var].Size() > 2 {
			g.tests[b.Bool] = b.Lit
		}
	}
	if len(g.tests) == 0 {
		return m, nil
	}
	g.Model = m.Clone()
	for i, c := range m.Constraints {
		sum, ok := c.(*flat.Linear)
		if !ok {
			continue
		}
		if !meter.Spend(10 * workPerCell * int64(len(sum.Terms))) {
			return nil, meter.Err()
		}
		if terms := g.grouped(sum.Terms); len(terms) < len(sum.Terms) {
			g.Constraints[i] = &flat.Linear{Terms: terms, Rel: sum.Rel, RHS: sum.RHS, If: sum.If}
		}
	}
	if m.Objective != nil {
		g.Objective.Terms = g.grouped(m.Objective.Terms)
	}
	return g.Model, nil
}

type grouper struct {
	*flat.Model
	tests map[Var]Lit
}

func (g grouper) grouped(terms []Term) []Term {
	groups := map[Var][]Term{}
	for _, t := range terms {
		if l, ok := g.tests[t.Var]; ok {
			groups[l.Var] = append(groups[l.Var], t)
		}
	}
	var out []Term
	for _, t := range terms {
		l, ok := g.tests[t.Var]
		switch group := groups[l.Var]; {
		case !ok || len(group) < 2 || !tableIsSmall(g.Domains[l.Var], len(group)):
			out = append(out, t)
		case t == group[0]:
			out = append(out, g.total(l.Var, group).Times(1))
		}
	}
	return out
}

// tableIsSmall reports whether a row for each value costs little more than the terms.
func tableIsSmall(d csp.Domain, terms int) bool { return d.Size() <= int64(4*terms+8) }

// total returns a new variable that equals the sum of terms that test x.
func (g grouper) total(x Var, terms []Term) Var {
	var usual int64
	change := map[int64]int64{}
	for _, t := range terms {
		if l := g.tests[t.Var]; l.Rel == flat.Eq {
			change[l.Value] += t.Coeff
		} else {
			usual += t.Coeff
			change[l.Value] -= t.Coeff
		}
	}
	table := &csp.Table{Arity: 2}
	var totals []int64
	for value := range g.Domains[x].All() {
		table.Cells = append(table.Cells, value, usual+change[value])
		totals = append(totals, usual+change[value])
	}
	y := Var(len(g.Domains))
	g.Domains = append(g.Domains, csp.Values(totals...))
	g.Add(&flat.Table{Vars: []Var{x, y}, Tuples: table}, nil)
	return y
}
