package kernel

import (
	"testing"

	"github.com/tandem-csp/tandem/csp"
)

func BenchmarkInfer(b *testing.B) {
	const n = 300
	var m csp.Model
	m.NewArray("x", csp.Range(0, n-1), n)
	table := &csp.Table{Arity: 3}
	for i := range int64(n * n) {
		table.Cells = append(table.Cells, i/n, i%n, (i/n+i%n)%n)
	}
	m.Add(&csp.Extension{List: csp.Terms(m.Vars[:3]...), Table: table})
	g := NewGraph(&m)
	sums, different := g.Matches([]Term{0, 1, 2}, table), g.Different(upTo(n, func(i int) Term { return Term(i) }), nil)
	item := g.item(upTo(n, func(i int) Term { return g.Constant(int64(i*i) % 1009) }), 0)
	for name, atoms := range map[string][]Atom{
		"table":        {{sums, Equal, 1}, {0, Equal, 5}, {1, AtMost, 9}, {2, AtLeast, 20}},
		"element":      {{item, Equal, 100}, {0, NotEqual, 10}},
		"alldifferent": {{different, Equal, 1}, {7, Equal, 5}, {99, Equal, 5}},
	} {
		b.Run(name, func(b *testing.B) {
			for s := NewState(g); b.Loop(); {
				if !s.Infer(atoms, atoms[0].Term, Window{}) {
					b.Fatal("the step is refused")
				}
			}
		})
	}
}
