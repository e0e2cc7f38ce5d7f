package relaxed

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// The argument for a row may go through the values of a term, in steps as long as the row. These
// are the most values for a row that has a column for each, and for a short one.
const mostEncoded, mostCases = 256, 5000

// linearizer turns terms into rows.
type linearizer struct {
	*matrix
	// encoded marks the terms whose values have columns.
	encoded map[kernel.Term]bool
}

// linearize takes the sums that the state bounds first, then its other constraints, and then the
// definitions of the columns that all those have brought in.
func (m *matrix) linearize(j *journal.Journal) {
	z := linearizer{m, map[kernel.Term]bool{}}
	var others []kernel.Term
	for t := range m.model.Terms {
		switch n, d := m.graph.Node(t), m.model.State.Domain(t); {
		case slices.Equal(d, n.Range):
		case n.Op == kernel.Linear && len(n.Args) > 1 && t != m.objective:
			m.addTerm(t, d.Min(), d.Max())
		default:
			others = append(others, t)
		}
	}
	for _, t := range others {
		n, d := m.graph.Node(t), m.model.State.Domain(t)
		switch {
		case n.Op == kernel.AllDifferent && d.Min() == 1:
			z.allDifferent(t, n)
		case n.Op == kernel.Max && d.Min() > n.Range.Min(), n.Op == kernel.Min && d.Max() < n.Range.Max():
			m.columnOf(t)
		}
	}
	z.choices(j)
	for j := 0; j < len(m.columns) && m.room > 0; j++ {
		m.model.Solver.Charge(200)
		z.define(m.columns[j].term)
	}
}

// choices gives a row to each clause of the tables and the fixed elements, if those are few.
func (z linearizer) choices(j *journal.Journal) {
	// More would slow each solve by more than they tighten it.
	const mostLiterals = 60_000
	wanted := func(origin kernel.Term, nogood []kernel.Atom) bool {
		op := z.graph.Node(origin).Op
		return (op == kernel.Table || op == kernel.Tuple || op == kernel.Element && z.model.Domain(origin).Size() == 1) &&
			!slices.ContainsFunc(nogood, func(a kernel.Atom) bool { return z.graph.Node(a.Term).Op == kernel.Linear })
	}
	literals := 0
	for origin, nogood := range j.Clauses {
		if wanted(origin, nogood) {
			literals += len(nogood)
		}
		if literals > mostLiterals {
			return
		}
	}
	for origin, nogood := range j.Clauses {
		if !wanted(origin, nogood) {
			continue
		}
		var s sum
		for _, a := range nogood {
			if a.Rel == kernel.NotEqual {
				s = s.plus(-1, z.graph.Not(z.is(a.Term, a.Value)))
			} else {
				s = s.plus(-1, z.graph.In(a.Term, pose.Values(a)))
			}
		}
		z.add(1-int64(len(nogood)), s, open, byClause(origin, slices.Clone(nogood)))
	}
}

func (z linearizer) define(t kernel.Term) {
	// Partial: the others give no rows.
	switch n := z.graph.Node(t); n.Op {
	case kernel.In:
		z.indicator(t, n)
	case kernel.Max:
		z.extremum(t, n, 1)
	case kernel.Min:
		z.extremum(t, n, -1)
	case kernel.Abs:
		z.dominates(t, 1, n.Args[0], 1)
		z.dominates(t, 1, n.Args[0], -1)
	case kernel.Product:
		z.product(t, n.Args[0], n.Args[1])
	case kernel.Element:
		z.element(t, n.Args[0], n.Args[1:])
	}
}

// canEncode reports whether the values of a term can get columns.
func (z linearizer) canEncode(t kernel.Term) bool {
	n := z.graph.Node(t)
	plain := n.Op != kernel.Linear || len(n.Args) == 1 && max(n.Coeffs[0], -n.Coeffs[0]) == 1
	return plain && z.model.Domain(t).Size() <= mostEncoded
}

func (z linearizer) is(t kernel.Term, v int64) kernel.Term { return z.graph.In(t, csp.Range(v, v)) }

// weighted returns the sum of f(v) * [t = v] over the values of t.
func (z linearizer) weighted(t kernel.Term, f func(v int64) int64) (s sum) {
	for v := range z.model.Domain(t).All() {
		s = s.plus(f(v), z.is(t, v))
	}
	return s
}

// encode says that a term has one of its values.
func (z linearizer) encode(t kernel.Term) {
	if t = pose.Base(z.graph, t); !z.encoded[t] {
		z.encoded[t] = true
		cases := byCases(t, z.model.Domain(t))
		z.add(1, z.weighted(t, func(int64) int64 { return 1 }), 1, cases)
		z.add(0, z.weighted(t, func(v int64) int64 { return v }).plus(-1, t), 0, cases)
	}
}

// indicator ties the term of x in set to the values of x or, failing that, to its bounds.
func (z linearizer) indicator(t kernel.Term, n *kernel.Node) {
	x, d := n.Args[0], z.model.Domain(n.Args[0])
	inside, outside := d.Intersect(n.Set), d.Without(n.Set)
	if len(inside) == 0 || len(outside) == 0 || !z.model.IsVariable(x) && z.graph.Node(x).Op != kernel.Linear {
		return
	}
	// A threshold of a wide term would gain little from a column for each value.
	const fewValues = 16
	if threshold := inside.Min() > outside.Max() || inside.Max() < outside.Min(); z.canEncode(x) && (!threshold || d.Size() <= fewValues || z.encoded[x] || n.Set.Size() == 1) {
		z.encode(x)
		member := func(v int64) int64 { return inside.Intersect(csp.Range(v, v)).Size() }
		if n.Set.Size() > 1 {
			z.add(0, z.weighted(x, member).plus(-1, t), 0, byCases(x, d))
		}
		return
	}
	if inside.Max() != outside.Max() {
		z.add(-open, times(1, x).plus(outside.Max()-inside.Max(), t), outside.Max(), byIndicator(t, x))
	}
	if inside.Min() != outside.Min() {
		z.add(outside.Min(), times(1, x).plus(outside.Min()-inside.Min(), t), open, byIndicator(t, x))
	}
}

// extremum takes a maximum, or with sign -1 a minimum.
func (z linearizer) extremum(t kernel.Term, n *kernel.Node, sign int64) {
	truths := true
	for _, arg := range n.Args {
		z.dominates(t, sign, arg, sign)
		d := z.graph.Node(arg).Range
		truths = truths && d.Min() == 0 && d.Max() == 1
	}
	if !truths {
		return
	}
	all := sum{slices.Clone(n.Args), slices.Repeat([]int64{1}, len(n.Args))}.plus(-1, t)
	if sign > 0 {
		z.add(0, all, open, byEach(n.Args, 1))
	} else {
		z.add(-open, all, int64(len(n.Args))-1, byEach(n.Args, 0))
	}
}

// dominates adds the row sign*t >= argSign*arg, which the rule of t must see for each value.
func (z linearizer) dominates(t kernel.Term, sign int64, arg kernel.Term, argSign int64) {
	own, d := signed{t, sign}, signed{arg, argSign}
	lo, hi := own.least(z.model.Domain(t)), -signed{arg, -argSign}.least(z.model.Domain(arg))
	if lo < hi && hi-lo <= mostCases {
		z.add(0, times(sign, t).plus(-argSign, arg), open, byClimbing(own, d, lo, hi))
	}
}

// product adds McCormick's envelope, for factors so small that any case split is short.
func (z linearizer) product(t, x, y kernel.Term) {
	a, b := z.model.Domain(x), z.model.Domain(y)
	if !z.canEncode(x) || !z.canEncode(y) || a.Size()*b.Size() > mostEncoded {
		return
	}
	for i, u := range []int64{a.Min(), a.Max()} {
		for j, v := range []int64{b.Min(), b.Max()} {
			// (x - u) * (y - v) is never negative at two like corners, and never positive at the others.
			if s := times(1, t).plus(-v, x).plus(-u, y); i == j {
				z.add(-u*v, s, open, byCases(x, a))
			} else {
				z.add(-open, s, -u*v, byCases(x, a))
			}
		}
	}
}

// element keeps a term within the bounds of the chosen item.
func (z linearizer) element(t, index kernel.Term, list []kernel.Term) {
	d := z.model.Domain(index)
	if !z.canEncode(index) || d.Min() < 0 || d.Max() >= int64(len(list)) {
		return
	}
	z.encode(index)
	least := z.weighted(index, func(i int64) int64 { return z.model.Domain(list[i]).Min() }).plus(-1, t)
	most := z.weighted(index, func(i int64) int64 { return z.model.Domain(list[i]).Max() }).plus(-1, t)
	if slices.Equal(least.coeffs, most.coeffs) {
		z.add(0, least, 0, byCases(index, d))
		return
	}
	z.add(-open, least, 0, byCases(index, d))
	z.add(0, most, open, byCases(index, d))
}

// allDifferent gives each value at most one taker.
func (z linearizer) allDifferent(t kernel.Term, n *kernel.Node) {
	if slices.ContainsFunc(n.Args, func(arg kernel.Term) bool { return !z.canEncode(arg) }) {
		return
	}
	takers := map[int64][]kernel.Term{}
	for _, arg := range n.Args {
		for v := range z.model.Domain(arg).Without(n.Set).All() {
			takers[v] = append(takers[v], arg)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(takers)) {
		var s sum
		for _, arg := range takers[v] {
			s = s.plus(1, z.is(arg, v))
		}
		z.add(-open, s, 1, byPairs(t, takers[v], v))
	}
}
