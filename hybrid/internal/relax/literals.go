package relax

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// maxValued is the largest domain that gets a column for each value.
	maxValued = 4096
	// maxShared is the largest domain whose values link the tables that share it.
	maxShared = 64
)

// usage records how the rows mention a variable of more than two values.
type usage struct {
	// valued says that constraints tell its values apart, and not only their size.
	valued bool
	// viewed says that it has a column of its own, and encoded that each value has.
	viewed, encoded bool
	// values and thresholds list the v of the literals x = v and x > v, with repeats.
	values, thresholds []int64
}

func (z *linearizer) findValued() {
	f := z.model.Flat
	tables := make([]int32, len(f.Domains))
	mark := func(vars ...flat.Var) {
		for _, v := range vars {
			z.usage[v].valued = true
		}
	}
	markTested := func(lits ...flat.Lit) {
		for _, l := range lits {
			if l.Rel == flat.Eq || l.Rel == flat.Ne {
				mark(l.Var)
			}
		}
	}
	for _, c := range f.Constraints {
		// Partial: the rows of the others do without single values, or ask for them themselves.
		switch c := c.(type) {
		case *flat.Clause:
			markTested(c.Lits...)
		case *flat.Bind:
			markTested(c.Lit)
		case *flat.Linear:
			markTested(c.If)
		case *flat.Element:
			mark(c.Index)
		case *flat.Table:
			for _, v := range c.Vars {
				tables[v]++
				if tables[v] > 1 && f.Domains[v].Size() <= maxShared {
					mark(v)
				}
			}
		case *flat.AllDifferent, *flat.Regular:
			mark(c.Scope()...)
		}
	}
	z.model.Solver.Charge(20 * len(f.Constraints))
}

func (z *linearizer) size(v flat.Var) int64 { return z.model.Flat.Domains[v].Size() }

// encodable reports whether each of the variables may get a column for each value.
func (z *linearizer) encodable(vars ...flat.Var) bool {
	var total, missing int64
	for _, v := range vars {
		size := z.size(v)
		if size > maxValued {
			return false
		}
		total += size
		if size > 2 && !z.usage[v].encoded {
			missing += size
		}
	}
	return total <= int64(z.room) && missing <= max(z.spareValues, 0)
}

func (z *linearizer) variable(v flat.Var) affine {
	lo, hi := z.model.Bounds(v)
	switch {
	case lo == hi:
		return constant(lo)
	case z.size(v) == 2:
		high := z.columnOf(flat.Lit{Var: v, Rel: flat.Eq, Value: hi})
		return affine{high.column, (hi - lo) * high.coeff, lo + (hi-lo)*high.constant}
	}
	z.usage[v].viewed = true
	view := z.model.View(v)
	x, known := z.viewColumns[view]
	if !known {
		x = z.newColumn(column{kind: viewColumn, view: view, meaning: flat.Lit{Var: v}, min: lo, max: hi})
		z.viewColumns[view] = x
		z.room -= columnOverhead
	}
	return x
}

func (z *linearizer) variables(vars []flat.Var) []affine {
	list := make([]affine, len(vars))
	for i, v := range vars {
		list[i] = z.variable(v)
	}
	return list
}

// literal returns an expression that is 1 when the literal holds, and otherwise 0.
func (z *linearizer) literal(l flat.Lit) affine {
	d, u := z.model.Flat.Domains[l.Var], &z.usage[l.Var]
	if d.Size() <= 2 {
		// The column is 1 for the greater value, which is the side that dives prefer.
		high := z.columnOf(flat.Lit{Var: l.Var, Rel: flat.Eq, Value: d.Max()})
		switch atMin, atMax := l.Rel.Holds(d.Min(), l.Value), l.Rel.Holds(d.Max(), l.Value); {
		case atMin && atMax:
			return constant(1)
		case atMax:
			return high
		case atMin:
			return high.not()
		}
		return constant(0)
	}
	if l.Rel == flat.Ne || l.Rel == flat.Le {
		return z.literal(l.Not()).not()
	}
	a := z.columnOf(l)
	switch {
	case a.coeff == 0:
	case l.Rel == flat.Gt:
		u.thresholds = append(u.thresholds, l.Value)
	case !u.encoded:
		u.values = append(u.values, l.Value)
	}
	return a
}

func (z *linearizer) literals(lits []flat.Lit) []affine {
	list := make([]affine, len(lits))
	for i, l := range lits {
		list[i] = z.literal(l)
	}
	return list
}

// is returns the literal of v = value, and has all values of v linked.
func (z *linearizer) is(v flat.Var, value int64) affine {
	if u := &z.usage[v]; !u.encoded && z.size(v) > 2 {
		u.encoded = true
		z.spareValues -= z.size(v)
	}
	return z.literal(flat.Lit{Var: v, Rel: flat.Eq, Value: value})
}

func (z *linearizer) columnOf(l flat.Lit) affine {
	s, lit := z.model.Solver, z.model.Lit(l)
	s.Charge(60)
	switch {
	case s.IsTrue(lit):
		return constant(1)
	case s.IsFalse(lit):
		return constant(0)
	}
	if a, known := z.litColumns[lit]; known {
		return a
	}
	if a, known := z.litColumns[lit.Not()]; known {
		return a.not()
	}
	a := z.newColumn(column{kind: literalColumn, view: lcg.NoView, lit: lit, meaning: l, max: 1})
	z.litColumns[lit] = a
	z.room -= columnOverhead
	return a
}

// link ties a variable's literals to each other and to its column.
func (z *linearizer) link(v flat.Var) {
	u := &z.usage[v]
	if z.size(v) <= 2 || z.room <= 0 {
		return
	}
	slices.Sort(u.values)
	slices.Sort(u.thresholds)
	values, thresholds := slices.Compact(u.values), slices.Compact(u.thresholds)
	if (u.encoded || 2*int64(len(values)) >= z.size(v)) && z.encodable(v) {
		z.linkAllValues(v, thresholds)
		return
	}
	if len(values) > 0 && (u.viewed || len(values)+len(thresholds) > 1) {
		z.linkSomeValues(v, values)
	}
	if len(thresholds) > 0 && (u.viewed || len(thresholds) > 1) {
		z.linkThresholds(v, thresholds)
	}
}

func (z *linearizer) exceeds(v flat.Var, value int64) affine {
	return z.columnOf(flat.Lit{Var: v, Rel: flat.Gt, Value: value})
}

func (z *linearizer) linkAllValues(v flat.Var, thresholds []int64) {
	values := slices.Collect(z.model.Flat.Domains[v].All())
	lits := make([]affine, len(values))
	for i, value := range values {
		lits[i] = z.is(v, value)
	}
	z.addAll(1, lits)
	z.equal(1)
	if z.usage[v].viewed {
		z.weighted(z.variable(v), lits, values, values)
	}
	// Between two thresholds, the literal x > t falls by the values passed.
	previous, next := constant(1), 0
	for _, threshold := range thresholds {
		for ; next < len(values) && values[next] <= threshold; next++ {
			z.add(1, lits[next])
		}
		above := z.exceeds(v, threshold)
		z.add(1, above)
		z.add(-1, previous)
		z.equal(0)
		previous = above
	}
}

// linkSomeValues keeps x among its other values while none of the literals holds.
func (z *linearizer) linkSomeValues(v flat.Var, values []int64) {
	lits := make([]affine, len(values))
	for i, value := range values {
		lits[i] = z.columnOf(flat.Lit{Var: v, Rel: flat.Eq, Value: value})
	}
	z.addAll(1, lits)
	z.atMost(1)
	x := z.variable(v)
	lo, hi := z.extentOf(x)
	if others := z.model.Flat.Domains[v].Without(csp.Values(values...)); len(others) > 0 {
		lo, hi = others.Min(), others.Max()
	}
	for _, side := range [][2]int64{{1, lo}, {-1, hi}} {
		sign, bound := side[0], side[1]
		z.add(sign, x)
		for i, value := range values {
			z.add(sign*(bound-value), lits[i])
		}
		z.atLeast(sign * bound)
	}
}

// linkThresholds bounds x by the staircase of its literals x > t.
func (z *linearizer) linkThresholds(v flat.Var, thresholds []int64) {
	for i := range thresholds[1:] {
		z.add(1, z.exceeds(v, thresholds[i]))
		z.add(-1, z.exceeds(v, thresholds[i+1]))
		z.atLeast(0)
	}
	x := z.variable(v)
	lo, hi := z.extentOf(x)
	z.add(1, x)
	reached := lo
	for _, threshold := range thresholds {
		z.add(reached-threshold-1, z.exceeds(v, threshold))
		reached = threshold + 1
	}
	z.atLeast(lo)
	z.add(1, x)
	reached = hi
	for _, threshold := range slices.Backward(thresholds) {
		z.add(reached-threshold, z.exceeds(v, threshold).not())
		reached = threshold
	}
	z.atMost(hi)
}

// weighted keeps x between lows[k] and highs[k] for the one choice k that is 1.
func (z *linearizer) weighted(x affine, choices []affine, lows, highs []int64) {
	if len(choices) == 0 {
		return
	}
	// Measuring from the least value keeps the row sparse and its numbers small.
	difference := func(values []int64) (base int64) {
		base = slices.Min(values)
		z.add(1, x)
		for k, choice := range choices {
			z.add(base-values[k], choice)
		}
		return base
	}
	if slices.Equal(lows, highs) {
		base := difference(lows)
		z.noteLookUp(x, z.emit(base, base))
		return
	}
	z.atLeast(difference(lows))
	z.atMost(difference(highs))
}
