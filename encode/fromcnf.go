package encode

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// FromCNF returns a model with a clause constraint per clause. Variable v of
// the formula is x[v-1], which is 0 or 1.
func FromCNF(f *dimacs.CNF) *csp.Model {
	m := &csp.Model{}
	x := assemble.NewBooleans(m, f.Vars)
	for _, clause := range f.Clauses() {
		m.Add(&csp.Clause{List: assemble.Literals(x, clause, 1)})
	}
	return m
}
