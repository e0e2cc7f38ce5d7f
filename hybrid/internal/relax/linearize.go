package relax

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// linearizer states a flat model as rows that all its solutions meet. Any row may
// be left out, and so may a whole constraint.
type linearizer struct {
	*matrix
	model *post.Model
	rows  []*row
	// room is how many more coefficients the rows may have, and spareAuxiliaries how
	// many more auxiliary columns there may be.
	room, spareAuxiliaries int
	// spareValues is how many more values of whole domains may get columns.
	spareValues int64
	separators  []separator
	lookUps     []lookUp
	// truncated says that a constraint was left out for lack of auxiliaries.
	truncated bool

	viewColumns map[lcg.View]affine
	litColumns  map[lcg.Lit]affine
	usage       []usage // by variable
}

// linearize takes the sums first, since they tend to say most for their size, and
// stops when half of the room is used. The rest is for linking the literals.
func (z *linearizer) linearize() {
	f := z.model.Flat
	z.findValued()
	reserve := z.room / 2
	z.room -= reserve
	for _, c := range z.model.Implied {
		z.linear(c)
	}
	for _, sums := range []bool{true, false} {
		for _, c := range f.Constraints {
			if _, isSum := c.(*flat.Linear); isSum == sums && z.room > 0 {
				z.constraint(c)
			}
		}
	}
	z.room = max(z.room, 0) + reserve
	for v := range f.Domains {
		z.link(flat.Var(v))
	}
}

func (z *linearizer) constraint(c flat.Constraint) {
	z.model.Solver.Charge(50)
	switch c := c.(type) {
	case *flat.Linear:
		z.linear(c)
	case *flat.Clause:
		z.addAll(1, z.literals(c.Lits))
		z.atLeast(1)
	case *flat.Bind:
		z.add(1, z.variable(c.Bool))
		z.add(-1, z.literal(c.Lit))
		z.equal(0)
	case *flat.Xor:
		z.xor(c)
	case *flat.Extremum:
		z.extremum(c)
	case *flat.Abs:
		z.absolute(c)
	case *flat.Product:
		z.product(c)
	case *flat.Element:
		z.element(c)
	case *flat.Table:
		z.table(c)
	case *flat.Regular:
		z.regular(c)
	case *flat.AllDifferent:
		z.allDifferent(c)
	case *flat.Circuit:
		z.circuit(c)
	case *flat.Cumulative:
		z.resource(c.Starts, c.Lengths, c.Heights, z.variable(c.Limit))
	case *flat.Disjunctive:
		z.resource(c.Starts, c.Lengths, nil, constant(1))
	case flat.Optional: // boxes and lists give no rows, and the others arrive decomposed
	}
}

// emit ends the row that is being added up. It returns nil if that is left out.
func (z *linearizer) emit(least, most int64) *row {
	z.model.Solver.Charge(150 + 40*z.work)
	z.work = 0
	r := z.between(least, most)
	if r == nil || z.room <= 0 {
		return nil
	}
	z.rows = append(z.rows, r)
	z.room -= len(r.columns) + rowOverhead
	return r
}

// What a row and a column cost apart from their coefficients, in coefficients. A
// value may need a new literal in the solver as well.
const rowOverhead, columnOverhead, roomPerValue = 4, 2, 10

func (z *linearizer) atMost(limit int64)  { z.emit(-open, limit) }
func (z *linearizer) atLeast(limit int64) { z.emit(limit, open) }
func (z *linearizer) equal(total int64)   { z.emit(total, total) }

// auxiliaries returns n new columns in 0..1, or nil if there may be no more.
func (z *linearizer) auxiliaries(n int) []affine {
	if n > z.spareAuxiliaries {
		z.truncated = true
		return nil
	}
	z.spareAuxiliaries -= n
	list := make([]affine, n)
	for i := range list {
		list[i] = z.newColumn(column{kind: auxiliaryColumn, max: 1})
	}
	return list
}

// extentOf returns the bounds of a variable's or a literal's expression.
func (m *matrix) extentOf(a affine) (lo, hi int64) {
	if a.coeff == 0 {
		return a.constant, a.constant
	}
	c := &m.columns[a.column]
	lo, hi = a.coeff*c.min+a.constant, a.coeff*c.max+a.constant
	return min(lo, hi), max(lo, hi)
}

func (z *linearizer) linear(c *flat.Linear) {
	if c.Rel == flat.Ne {
		z.differs(c)
		return
	}
	condition := z.literal(c.If)
	if condition != constant(1) {
		z.implies(condition, c.Terms, 1, c.RHS)
		if c.Rel == flat.Eq {
			z.implies(condition, c.Terms, -1, -c.RHS)
		}
		return
	}
	for _, t := range c.Terms {
		z.add(t.Coeff, z.variable(t.Var))
	}
	if c.Rel == flat.Eq {
		z.equal(c.RHS)
	} else {
		z.atMost(c.RHS)
	}
}

// differs relaxes a sum that must avoid its least or its greatest value.
func (z *linearizer) differs(c *flat.Linear) {
	var least, greatest int64
	for _, t := range c.Terms {
		lo, hi := z.model.Bounds(t.Var)
		least, greatest = least+min(t.Coeff*lo, t.Coeff*hi), greatest+max(t.Coeff*lo, t.Coeff*hi)
	}
	switch c.RHS {
	case least:
		z.implies(z.literal(c.If), c.Terms, -1, -least-1)
	case greatest:
		z.implies(z.literal(c.If), c.Terms, 1, greatest-1)
	}
}

// implies states sign·sum <= limit under a condition. Where the condition fails,
// the limit rises to the greatest value of the sum.
func (z *linearizer) implies(condition affine, terms []flat.Term, sign, limit int64) {
	var greatest int64
	for _, t := range terms {
		x, coeff := z.variable(t.Var), sign*t.Coeff
		worst, hi := z.extentOf(x)
		if coeff > 0 {
			worst = hi
		}
		greatest = z.mulAdd(coeff, worst, greatest)
		z.add(coeff, x)
	}
	z.add(max(z.mulAdd(-1, limit, greatest), 0), condition)
	z.atMost(max(greatest, limit))
}
