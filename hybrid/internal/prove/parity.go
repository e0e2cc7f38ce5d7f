package prove

import (
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// Clause learning can take exponential time on sums that must be odd or even (Urquhart, "Hard
// examples for resolution", 1987). Gauss-Jordan elimination modulo 2 finds the values that they
// force. To justify one, the equations are added up over the integers, which gives x + 2k = total
// for a Linear term k (Gocht and Nordström, "Certifying parity reasoning efficiently using
// pseudo-Boolean proofs", 2021). With the wrong x, no whole k is left.

// mostParities keeps the cubic elimination within about a second.
const mostParities = 3000

// parity is a row whose term is fixed at total.
type parity struct {
	row   *journal.Row
	total int64
}

// equation is a sum of parities modulo 2: bit j of odd is a 0/1 term, and bit i of sources a parity.
type equation struct{ odd, sources big.Int }

// eliminate runs once, and asks for no further turn.
func (s *search) eliminate(int64) float64 {
	var parities []parity
	var equations []*equation
	var columns []kernel.Term
	numbers := map[kernel.Term]int{}
	for t := range s.model.Terms {
		if !s.isParity(t) || len(parities) == mostParities {
			continue
		}
		e, n := &equation{}, s.model.Graph.Node(t)
		for i, arg := range n.Args {
			if _, known := numbers[arg]; !known {
				numbers[arg], columns = len(columns), append(columns, arg)
			}
			e.odd.SetBit(&e.odd, numbers[arg], uint(n.Coeffs[i]&1))
		}
		e.sources.SetBit(&e.sources, len(parities), 1)
		parities, equations = append(parities, s.parityOf(t)), append(equations, e)
	}
	for _, pivot := range equations {
		s.solver.Charge(len(equations) * (10 + (len(columns)+len(equations))/128))
		for _, e := range equations {
			if top := pivot.odd.BitLen() - 1; top >= 0 && e != pivot && e.odd.Bit(top) == 1 {
				e.odd.Xor(&e.odd, &pivot.odd)
				e.sources.Xor(&e.sources, &pivot.sources)
			}
		}
	}
	for _, e := range equations {
		switch length := e.odd.BitLen(); {
		case length == 0:
			s.force(s.model.Graph.Constant(0), e, parities)
		case e.odd.TrailingZeroBits() == uint(length-1):
			s.force(columns[length-1], e, parities)
		}
	}
	s.model.Settle()
	return 0
}

// isParity reports whether the state has a small sum of 0/1 terms at several values, all odd or all even.
func (s *search) isParity(t kernel.Term) bool {
	const widest = 1 << 10
	n, d := s.model.Graph.Node(t), s.model.State.Domain(t)
	if n.Op != kernel.Linear || len(n.Args) < 2 || n.Offset != 0 || len(d) < 2 || n.Range.Size() > widest {
		return false
	}
	return !slices.ContainsFunc(d, func(in csp.Interval) bool { return in.Min != in.Max || (in.Min-d.Min())%2 != 0 }) &&
		!slices.ContainsFunc(n.Args, func(arg kernel.Term) bool { return !slices.Equal(s.model.Graph.Node(arg).Range, csp.Range(0, 1)) })
}

// parityOf takes from a sum an even number for each of its values, which leaves the least of them.
func (s *search) parityOf(t kernel.Term) parity {
	g, d := s.model.Graph, s.model.State.Domain(t)
	terms, coeffs := []kernel.Term{t}, []int64{1}
	for v := range d.All() {
		terms, coeffs = append(terms, g.In(t, csp.Range(v, v))), append(coeffs, d.Min()-v)
	}
	rest := g.Linear(terms, coeffs, 0)
	return parity{total: d.Min(), row: &journal.Row{Term: rest, Establish: func(w *journal.Writer) {
		var difference journal.Sum
		difference.Add(rest, 1)
		difference.Add(t, -1)
		for _, beyond := range []kernel.Atom{{Term: rest, Rel: kernel.AtMost, Value: d.Min() - 1}, {Term: rest, Rel: kernel.AtLeast, Value: d.Min() + 1}} {
			var cases []journal.Nogood
			for v := range d.All() {
				cases = append(cases, w.Combine([]kernel.Atom{beyond, {Term: t, Rel: kernel.Equal, Value: v}}, &difference))
			}
			w.Conclude([]kernel.Atom{beyond}, cases...)
		}
	}}}
}

// force gives x, the only odd term of an equation, the parity of its total.
func (s *search) force(x kernel.Term, e *equation, parities []parity) {
	var sum journal.Sum
	var total int64
	for i, p := range parities {
		if e.sources.Bit(i) == 1 {
			sum.Rows, sum.Multipliers, total = append(sum.Rows, p.row), append(sum.Multipliers, 1), total+p.total
		}
	}
	s.solver.Charge(10 * len(parities))
	wrong := kernel.Atom{Term: x, Rel: kernel.NotEqual, Value: total & 1}
	establish := func(w *journal.Writer) {
		g, terms := s.model.Graph, []kernel.Term{x}
		for _, row := range sum.Rows {
			terms = append(terms, row.Term)
		}
		args, coeffs, offset := s.model.Spelt(g.Linear(terms, append([]int64{-1}, sum.Multipliers...), 0))
		halves := make([]int64, len(coeffs))
		for i, coeff := range coeffs {
			halves[i] = coeff / 2
		}
		// With the wrong x, 2k is the odd number total - x - offset.
		k := kernel.Atom{Term: g.Linear(args, halves, 0), Rel: kernel.AtMost, Value: (total - (1 - total&1) - offset) >> 1}
		sum.Add(k.Term, -2)
		w.Conclude([]kernel.Atom{wrong}, w.Combine([]kernel.Atom{wrong, k}, &sum), w.Combine([]kernel.Atom{wrong, k.Not()}, &sum))
	}
	l := s.model.Exactly(x, csp.Range(total&1, total&1))
	before := s.solver.Attribute(s.journal.OriginOf(&journal.Sum{Rows: []*journal.Row{{Term: x, Establish: establish}}, Multipliers: []int64{1}}))
	s.solver.AddClause(l)
	s.solver.Attribute(before)
}
