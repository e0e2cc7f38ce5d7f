package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (p *presolver) narrowInverse(x, y []flat.Var, xStart, yStart int64) {
	for i, v := range x {
		position := xStart + int64(i)
		p.charge(workPerOccurrence * int(p.Domains[v].Size()))
		var unanswered []int64
		for j := range p.Domains[v].All() {
			if !p.Domains[y[j-yStart]].Contains(position) {
				unanswered = append(unanswered, j)
			}
		}
		if unanswered != nil {
			p.narrow(v, p.Domains[v].Without(csp.Values(unanswered...)))
		}
		if p.Fixed(v) {
			p.assume(y[p.Min(v)-yStart].Eq(position))
		}
	}
}
