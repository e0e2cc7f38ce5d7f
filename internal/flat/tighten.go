package flat

import (
	"maps"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// maxTighteningRounds ends slow convergence, which is the engines' business.
const maxTighteningRounds = 8

// tighten narrows domains by the cheap, unconditional constraints, so that
// engines allocate and encode less.
func (b *builder) tighten() {
	columns := map[*csp.Table][]csp.Domain{}
	n := len(b.out.Constraints)
	for round, changed := 0, true; changed && round < maxTighteningRounds; round++ {
		changed = false
		for i := range n {
			// Alternating directions carries bounds along a chain either way.
			if round%2 == 1 {
				i = n - 1 - i
			}
			b.spend(workPerCell * 4)
			switch c := b.out.Constraints[i].(type) {
			case *Linear:
				changed = b.tightenLinear(c) || changed
			case *Clause:
				changed = b.tightenClause(c) || changed
			case *Bind:
				changed = b.tightenBind(c) || changed
			case *Extremum:
				changed = b.tightenExtremum(c) || changed
			case *Product:
				changed = b.restrict(c.Result, b.productRange(c.X, c.Y)) || changed
			case *AllDifferent:
				changed = b.tightenAllDifferent(c) || changed
			case *Table:
				if round == 0 && !c.Conflicts {
					changed = b.tightenTable(c, columns) || changed
				}
			}
		}
	}
}

// decided returns True or False if the domains decide l, and otherwise l.
func (b *builder) decided(l Lit) Lit {
	d := b.domain(l.Var)
	possible, certain := l.Value >= d.Min(), l.Value >= d.Max()
	if l.Rel <= Ne {
		possible = d.Contains(l.Value)
		certain = possible && b.fixed(l.Var)
	}
	if possible && !certain {
		return l
	}
	if certain == (l.Rel == Eq || l.Rel == Le) {
		return True
	}
	return False
}

func (b *builder) assume(l Lit) bool { return b.restrict(l.Var, allowed(l)) }

func (b *builder) tightenLinear(c *Linear) bool {
	b.spend(workPerCell * int64(len(c.Terms)))
	lo, hi := b.bounds(sum{terms: c.Terms})
	if lo > c.RHS && c.Rel != Ne || hi < c.RHS && c.Rel == Eq || c.Rel == Ne && lo == c.RHS && hi == c.RHS {
		return b.assume(c.If.Not())
	}
	if c.Rel == Ne || b.decided(c.If) != True {
		return false
	}
	changed := false
	for _, t := range c.Terms {
		l, h := b.termBounds(t)
		least, most := l, min(h, c.RHS-(lo-l))
		if c.Rel == Eq {
			least = max(l, c.RHS-(hi-h))
		}
		if least == l && most == h {
			continue
		}
		if t.Coeff < 0 {
			least, most, t.Coeff = -most, -least, -t.Coeff
		}
		changed = b.restrict(t.Var, csp.Range(-floorDiv(-least, t.Coeff), floorDiv(most, t.Coeff))) || changed
	}
	return changed
}

func (b *builder) tightenClause(c *Clause) bool {
	open := False
	for _, l := range c.Lits {
		if l = b.decided(l); l == True || l != False && open != False {
			return false
		} else if l != False {
			open = l
		}
	}
	return b.assume(open)
}

func (b *builder) tightenBind(c *Bind) bool {
	one := Lit{c.Bool, Eq, 1}
	return b.tightenClause(&Clause{[]Lit{one.Not(), c.Lit}}) || b.tightenClause(&Clause{[]Lit{one, c.Lit.Not()}})
}

func (b *builder) tightenExtremum(c *Extremum) bool {
	changed := b.restrict(c.Result, b.extremumRange(c.Vars, c.Largest))
	side := csp.Range(b.min(c.Result), math.MaxInt64)
	if c.Largest {
		side = csp.Range(math.MinInt64, b.max(c.Result))
	}
	for _, v := range c.Vars {
		changed = b.restrict(v, side) || changed
	}
	return changed
}

func (b *builder) tightenAllDifferent(c *AllDifferent) bool {
	var taken []int64
	var open []int
	for i, v := range c.Vars {
		if b.fixed(v) {
			taken = append(taken, b.min(v)+c.Offsets[i])
		} else {
			open = append(open, i)
		}
	}
	gone := csp.Values(taken...).Without(c.Except)
	changed := false
	for k := 0; len(gone) > 0 && k < len(open); k++ {
		v, offset := c.Vars[open[k]], c.Offsets[open[k]]
		shifted := make(csp.Domain, len(gone))
		for j, in := range gone {
			shifted[j] = csp.Interval{Min: in.Min - offset, Max: in.Max - offset}
		}
		b.spend(workPerItem + workPerCell*4*int64(len(gone)))
		changed = b.restrict(v, b.domain(v).Without(shifted)) || changed
	}
	return changed
}

func (b *builder) tightenTable(c *Table, known map[*csp.Table][]csp.Domain) bool {
	if known[c.Tuples] == nil {
		for j := range c.Vars {
			b.spend(workPerCell * 2 * int64(c.Tuples.Len()))
			seen := map[int64]struct{}{}
			for i := j; i < len(c.Tuples.Cells); i += len(c.Vars) {
				seen[c.Tuples.Cells[i]] = struct{}{}
			}
			known[c.Tuples] = append(known[c.Tuples], csp.Values(slices.Collect(maps.Keys(seen))...))
		}
	}
	changed := false
	for j, column := range known[c.Tuples] {
		if column.Min() != csp.Star {
			changed = b.restrict(c.Vars[j], column) || changed
		}
	}
	return changed
}
