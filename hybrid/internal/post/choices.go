package post

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
)

// GroupChoices rewrites sums whose terms test several values of one variable.
// At most one of those terms counts, so they become a single term that a table
// ties to the variable, and whose bounds are far tighter.
func GroupChoices(f *flat.Model, spend func(work int64) bool) {
	g := grouper{f, map[flat.Var]flat.Lit{}}
	for _, c := range f.Constraints {
		if b, ok := c.(*flat.Bind); ok && b.Lit.Rel <= flat.Ne && f.Domains[b.Lit.Var].Size() > 2 {
			g.tests[b.Bool] = b.Lit
		}
	}
	if len(g.tests) == 0 {
		return
	}
	var work int64
	for i, c := range f.Constraints {
		sum, ok := c.(*flat.Linear)
		if !ok {
			continue
		}
		f.Constraints[i] = &flat.Linear{Terms: g.grouped(sum.Terms), Rel: sum.Rel, RHS: sum.RHS, If: sum.If}
		if work += 80 * int64(len(sum.Terms)); work > 1_000_000 {
			if !spend(work) {
				return
			}
			work = 0
		}
	}
	if f.Objective != nil {
		f.Objective.Terms = g.grouped(f.Objective.Terms)
	}
}

type grouper struct {
	*flat.Model
	tests map[flat.Var]flat.Lit
}

func (g grouper) grouped(terms []flat.Term) []flat.Term {
	groups := map[flat.Var][]flat.Term{}
	for _, t := range terms {
		if l, ok := g.tests[t.Var]; ok {
			groups[l.Var] = append(groups[l.Var], t)
		}
	}
	var out []flat.Term
	for _, t := range terms {
		l, ok := g.tests[t.Var]
		switch group := groups[l.Var]; {
		case !ok || len(group) < 2 || g.Domains[l.Var].Size() > int64(4*len(group)+8):
			out = append(out, t)
		case t == group[0]:
			out = append(out, flat.Term{Coeff: 1, Var: g.total(l.Var, group)})
		}
	}
	return out
}

// total returns a new variable that equals the sum of terms that test x.
func (g grouper) total(x flat.Var, terms []flat.Term) flat.Var {
	var usual int64
	change := map[int64]int64{}
	for _, t := range terms {
		if l := g.tests[t.Var]; l.Rel == flat.Eq {
			change[l.Value] += t.Coeff
		} else {
			usual, change[l.Value] = usual+t.Coeff, change[l.Value]-t.Coeff
		}
	}
	table := &csp.Table{Arity: 2}
	var totals []int64
	for value := range g.Domains[x].All() {
		table.Cells, totals = append(table.Cells, value, usual+change[value]), append(totals, usual+change[value])
	}
	y := flat.Var(len(g.Domains))
	g.Domains = append(g.Domains, csp.Values(totals...))
	g.Constraints, g.Origins = append(g.Constraints, &flat.Table{Vars: []flat.Var{x, y}, Tuples: table}), append(g.Origins, nil)
	return y
}
