package post

import (
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// BenchmarkPropagation searches models that spend their time in propagators. Equal
// decisions in two builds show that they made the same search.
func BenchmarkPropagation(b *testing.B) {
	resource := newSketch(1)
	resource.add(&flat.Cumulative{
		Starts: resource.vars(30, 0, 46), Limit: resource.constants(10)[0],
		Lengths: resource.some(30, 2, 7, 1), Heights: resource.some(30, 2, 5, 1),
	})
	square := newSketch(1)
	cells := square.vars(49, 1, 49)
	square.add(distinct(cells))
	for i := range 7 {
		column := make([]flat.Var, 7)
		for j := range column {
			column[j] = cells[7*j+i]
		}
		for _, line := range [][]flat.Var{cells[7*i:][:7], column} {
			square.add(&flat.Linear{Terms: weighted(line, slices.Repeat([]int64{1}, 7)...), Rel: flat.Eq, RHS: 176})
		}
	}
	for name, k := range map[string]*sketch{"cumulative": resource, "sums and allDifferent": square} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s := Build(lcg.New(new(work.Meter), params.Values{}), &k.Model).Solver
				s.Search(lcg.Plan{Conflicts: 5000})
				b.ReportMetric(float64(s.Decisions), "decisions")
			}
		})
	}
}
