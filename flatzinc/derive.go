package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// deriver finds bounds for variables that lack them, by propagating intervals up and
// down each constraint (Benhamou, Goualard, Granvilliers and Puget, "Revising hull and
// box consistency", 1999). It looks at a constraint again only when a variable gains a
// bound that it lacked, so it never creeps.
type deriver struct {
	ranges []interval
	// readers lists the constraints on each variable that lacked a bound at first.
	readers map[int][]csp.Constraint
	pending []csp.Constraint
	queued  map[csp.Constraint]bool
	// refuted says that the ranges hold no solution.
	refuted bool
}

// newDeriver has propagated once it returns.
func newDeriver(m *csp.Model, ranges []interval) *deriver {
	d := &deriver{ranges: slices.Clone(ranges), readers: map[int][]csp.Constraint{}, queued: map[csp.Constraint]bool{}}
	for _, c := range slices.Concat(m.Constraints, eitherBranch(m.Constraints, ranges)) {
		for _, v := range csp.Scope(c) {
			if !ranges[v.Index].bounded() {
				d.readers[v.Index] = append(d.readers[v.Index], c)
				d.enqueue(c)
			}
		}
	}
	d.propagate()
	return d
}

func (d *deriver) enqueue(c csp.Constraint) {
	if !d.queued[c] {
		d.queued[c], d.pending = true, append(d.pending, c)
	}
}

func (d *deriver) propagate() {
	for len(d.pending) > 0 && !d.refuted {
		c := d.pending[0]
		d.pending, d.queued[c] = d.pending[1:], false
		d.revise(c)
	}
}

func (d *deriver) span(e csp.Expr) interval { return spanOf(e, d.ranges) }

func (d *deriver) hull(list []csp.Expr) interval {
	hull := interval{infinity, -infinity}
	for _, e := range list {
		hull = hull.join(d.span(e))
	}
	return hull
}

func positions(start int64, n int) interval { return interval{start, start + int64(n) - 1} }

func (d *deriver) revise(c csp.Constraint) {
	// Partial: passing over a constraint costs at most an assumption.
	switch c := c.(type) {
	case *csp.Intension, *csp.Sum:
		d.require(expressionOf(c))
	case *csp.Unary:
		if len(c.Set) > 0 {
			d.narrow(c.Term, hullOf(c.Set))
		}
	case *csp.Element:
		d.narrow(c.Index, positions(c.Start, len(c.List)))
		d.narrow(c.Condition.Operand, d.hull(c.List))
	case *csp.ElementMatrix:
		d.narrow(c.Row, positions(c.RowStart, len(c.Rows)))
		d.narrow(c.Condition.Operand, d.hull(slices.Concat(c.Rows...)))
	case *csp.Extremum:
		d.reviseExtremum(c)
	case *csp.Count:
		d.narrow(c.Condition.Operand, positions(0, len(c.List)+1))
	case *csp.NValues:
		d.narrow(c.Condition.Operand, positions(0, len(c.List)+1))
	case *csp.Cardinality:
		for _, occurs := range c.Occurs {
			d.narrow(occurs.Operand, positions(0, len(c.List)+1))
		}
	case *csp.Circuit:
		d.narrowAll(c.List, positions(c.Start, len(c.List)))
	case *csp.Channel:
		d.narrowAll(c.List, positions(c.InverseStart, len(c.Inverse)))
		d.narrowAll(c.Inverse, positions(c.Start, len(c.List)))
	case *csp.BinPacking:
		var load interval
		for _, size := range c.Sizes {
			load = load.plus(interval{min(size, 0), max(size, 0)})
		}
		d.narrowAll(c.Loads, load)
	case *csp.Extension:
		d.narrowAll(c.List, d.hull(csp.Ints(c.Table.Cells...)))
	case *csp.Regular:
		letters := d.hull(nil)
		for _, t := range c.Automaton.Transitions {
			letters = letters.join(interval{t.Value, t.Value})
		}
		d.narrowAll(c.List, letters)
	}
}

func (d *deriver) reviseExtremum(c *csp.Extremum) {
	switch {
	case c.Index != nil:
		d.narrow(c.Index, positions(c.Start, len(c.List)))
	case len(c.List) > 0:
		d.require(csp.Eq.Of(c.Condition.Operand, extremeOf(c)))
	}
}

func (d *deriver) require(e csp.Expr) {
	call, ok := e.(*csp.Call)
	if !ok {
		return
	}
	switch args := call.Args; call.Op {
	case csp.And:
		for _, arg := range args {
			d.require(arg)
		}
	case csp.Eq:
		d.narrow(args[0], d.span(args[1]))
		d.narrow(args[1], d.span(args[0]))
	case csp.Le:
		d.order(args[0], 0, args[1])
	case csp.Lt:
		d.order(args[0], 1, args[1])
	case csp.Ge:
		d.order(args[1], 0, args[0])
	case csp.Gt:
		d.order(args[1], 1, args[0])
	case csp.In:
		d.narrow(args[0], d.hull(args[1:]))
	case csp.Or:
		d.requireOne(args)
	}
}

// order requires x + gap <= y.
func (d *deriver) order(x csp.Expr, gap int64, y csp.Expr) {
	d.narrow(x, d.span(y).plus(interval{-infinity, -gap}))
	d.narrow(y, d.span(x).plus(interval{gap, infinity}))
}

// requireOne keeps the bounds that every alternative gives.
func (d *deriver) requireOne(alternatives []csp.Expr) {
	vars := slices.DeleteFunc(csp.VarsOf(alternatives[0]), func(v *csp.Var) bool { return d.ranges[v.Index].bounded() })
	if len(vars) == 0 {
		return
	}
	hulls := slices.Repeat([]interval{d.hull(nil)}, len(vars))
	for _, alternative := range alternatives {
		before := map[int]interval{}
		for _, v := range csp.VarsOf(alternative) {
			before[v.Index] = d.ranges[v.Index]
		}
		trial := deriver{ranges: d.ranges}
		trial.require(alternative)
		for i, v := range vars {
			if !trial.refuted {
				hulls[i] = hulls[i].join(d.ranges[v.Index])
			}
		}
		for at, old := range before {
			d.ranges[at] = old
		}
	}
	for i, v := range vars {
		d.narrow(v, hulls[i])
	}
}

func (d *deriver) narrowAll(list []csp.Expr, to interval) {
	for _, e := range list {
		d.narrow(e, to)
	}
}

// narrow requires e, which may be nil, to lie in an interval.
func (d *deriver) narrow(e csp.Expr, to interval) {
	switch e := e.(type) {
	case *csp.Var:
		d.narrowVar(e, to)
	case *csp.Call:
		switch e.Op {
		case csp.Add:
			d.narrowSum(e.Args, to)
		case csp.Mul:
			d.narrowFactor(e.Args[0], e.Args[1], to)
			d.narrowFactor(e.Args[1], e.Args[0], to)
		case csp.Abs:
			d.narrow(e.Args[0], interval{-to.hi, to.hi})
		case csp.Max:
			d.narrowAll(e.Args, interval{-infinity, to.hi})
		case csp.Min:
			d.narrowAll(e.Args, interval{to.lo, infinity})
		}
	}
}

func (d *deriver) narrowVar(v *csp.Var, to interval) {
	old := d.ranges[v.Index]
	now := interval{max(old.lo, to.lo), min(old.hi, to.hi)}
	if now.lo > now.hi {
		d.refuted = true
		return
	}
	d.ranges[v.Index] = now
	if old.lo == -infinity && now.lo > old.lo || old.hi == infinity && now.hi < old.hi {
		for _, c := range d.readers[v.Index] {
			d.enqueue(c)
		}
	}
}

func (d *deriver) narrowSum(addends []csp.Expr, to interval) {
	after := make([]interval, len(addends)+1)
	for i, e := range slices.Backward(addends) {
		after[i] = after[i+1].plus(d.span(e))
	}
	var before interval
	for i, e := range addends {
		d.narrow(e, to.plus(before.plus(after[i+1]).negated()))
		before = before.plus(d.span(e))
	}
}

func (d *deriver) narrowFactor(x, other csp.Expr, product interval) {
	switch factor := d.span(other); {
	case factor.lo == factor.hi && factor.lo != 0 && factor.bounded():
		d.narrow(x, product.over(factor.lo))
	case x == other:
		d.narrow(x, interval{-product.hi, product.hi})
	case !factor.hasZero() || !product.hasZero():
		d.narrow(x, product.join(product.negated()))
	}
}
