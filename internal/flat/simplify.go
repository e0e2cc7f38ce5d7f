package flat

import "slices"

// simplify drops what the final domains have decided, and takes fixed variables
// out of clauses and sums.
func (b *builder) simplify() {
	b.rewriteAll(func(_ int, c Constraint) Constraint {
		b.spend(workPerCell * 8)
		switch c := c.(type) {
		case *Clause:
			return b.simplifyClause(c)
		case *Linear:
			return b.simplifyLinear(c)
		}
		return c
	})
	if o := b.out.Objective; o != nil {
		cost := b.normal(sum{o.Terms, o.Offset})
		o.Terms, o.Offset = cost.terms, cost.offset
	}
}

// rewriteAll replaces each constraint, and drops it where rewrite returns nil.
func (b *builder) rewriteAll(rewrite func(int, Constraint) Constraint) {
	m, kept := b.out, 0
	for i, c := range m.Constraints {
		if c = rewrite(i, c); c != nil {
			m.Constraints[kept], m.Origins[kept] = c, m.Origins[i]
			kept++
		}
	}
	m.Constraints, m.Origins = m.Constraints[:kept], m.Origins[:kept]
}

func (b *builder) simplifyClause(c *Clause) Constraint {
	if slices.ContainsFunc(c.Lits, func(l Lit) bool { return b.decided(l) == True }) {
		return nil
	}
	if c.Lits = slices.DeleteFunc(c.Lits, func(l Lit) bool { return b.decided(l) == False }); len(c.Lits) == 0 {
		b.refute()
	}
	return c
}

func (b *builder) simplifyLinear(c *Linear) Constraint {
	c.If = b.decided(c.If)
	lo, hi := b.bounds(sum{terms: c.Terms})
	switch {
	case c.If == False, c.Rel == Le && hi <= c.RHS, c.Rel == Ne && (lo > c.RHS || hi < c.RHS), c.Rel == Eq && lo == hi && lo == c.RHS:
		return nil
	case lo == hi:
		return b.simplifyClause(&Clause{Lits: []Lit{c.If.Not()}})
	case slices.ContainsFunc(c.Terms, func(t Term) bool { return b.fixed(t.Var) }):
		s := b.normal(sum{terms: c.Terms})
		c.Terms, c.RHS = s.terms, c.RHS-s.offset
	}
	return c
}
