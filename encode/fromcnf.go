package encode

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
)

// FromCNF returns a model with a clause constraint per clause. Variable v of
// the formula is x[v-1], which is 0 or 1.
func FromCNF(f *dimacs.CNF) *csp.Model {
	m := &csp.Model{}
	var vars []*csp.Var
	if f.Vars > 0 {
		vars = m.NewArray("x", csp.Range(0, 1), f.Vars)
	}
	negations := make([]csp.Expr, f.Vars)
	for _, clause := range f.Clauses() {
		list := make([]csp.Expr, len(clause))
		for i, l := range clause {
			v := l.Var() - 1
			if list[i] = vars[v]; l < 0 {
				if negations[v] == nil {
					negations[v] = csp.Not.Of(vars[v])
				}
				list[i] = negations[v]
			}
		}
		m.Add(&csp.Clause{List: list})
	}
	return m
}
