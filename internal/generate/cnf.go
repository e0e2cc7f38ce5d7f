package generate

import (
	"math/rand/v2"

	"github.com/tandem-csp/tandem/dimacs"
)

// CNF returns the formula of a seed, near the border of satisfiability. Unless
// it is large, it has at most 10 variables.
func CNF(seed uint64, large bool) *dimacs.CNF {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0xc4f))}
	f := &dimacs.CNF{Vars: 1 + g.IntN(10)}
	if large {
		f.Vars = 30 + g.IntN(90)
	}
	literal := func() dimacs.Lit { return dimacs.Lit((1 + g.IntN(f.Vars)) * (1 - 2*g.IntN(2))) }
	style := g.IntN(4)
	for range f.Vars * pick(g, [][]int{{9, 12}, {36, 43}, {15, 30}, {7, 10}}[style]) / 10 {
		switch style {
		case 0:
			f.Add(literal(), literal())
		case 1:
			f.Add(literal(), literal(), literal())
		case 2:
			f.Add(repeat(1+min(g.IntN(30), 1)+g.IntN(3), literal)...)
		default:
			a, b, c := literal(), literal(), literal()
			f.Add(a, b, c)
			f.Add(a, -b, -c)
			f.Add(-a, b, -c)
			f.Add(-a, -b, c)
		}
	}
	if g.chance(100) {
		f.Add()
	}
	return f
}
