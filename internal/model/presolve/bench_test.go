package presolve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// million has that many constraints, half clauses and half differences, which all
// hold where each variable is 0. Presolve finds little in it.
func million() *flat.Model {
	const vars = 200_000
	random := rand.New(rand.NewPCG(1, 1))
	m := &flat.Model{Domains: slices.Repeat(flat.Domains{csp.Range(0, 9)}, vars+1)}
	m.Domains[flat.Zero] = csp.Range(0, 0)
	for v := range flat.Var(vars) {
		m.Declared = append(m.Declared, v+1)
	}
	for range 500_000 {
		x := flat.Var(1 + random.IntN(vars-1000))
		y := x + flat.Var(1+random.IntN(1000))
		m.Add(&flat.Clause{Lits: []flat.Lit{x.Ne(1 + random.Int64N(9)), y.Ne(random.Int64N(9))}}, nil)
		m.Add(&flat.Linear{Terms: []flat.Term{x.Times(1), y.Times(-1)}, Rel: flat.Le, RHS: random.Int64N(8)}, nil)
	}
	return m
}

// A unit of work should be about a nanosecond.
func BenchmarkRun(b *testing.B) {
	m, meter := million(), &work.Meter{}
	for b.Loop() {
		if _, err := Run(m.Clone(), Options{}, meter); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(meter.Total())/float64(b.N), "work/op")
}
