package veripb

import (
	"cmp"
	"slices"
)

// cutter analyses conflicts by cutting planes, with the division of Elffers and Nordström
// (2018). That counts where clauses cannot, as with pigeons and holes.
//
// It goes back along the trail, and keeps a sum that is false there. To cancel a literal, it
// adds that literal's reason, divided so that the literal's coefficient is 1. Say that y is
// false, so that 3x + 2y + 2z >= 4 has forced x. Weakening the open z leaves 3x + 2y >= 2,
// and that leads to x + y >= 1, which has no slack to spoil the sum with.
type cutter struct {
	*search
	sum, reason derivation
	// end is how much of the trail it takes to make the sum false.
	end      int
	involved []literal
	clause   []literal
}

const (
	// maxDegree keeps the product of two coefficients within 64 bits.
	maxDegree = 1 << 30
	// A sum that passes maxDegree is divided down to about reducedDegree, which leaves room for further steps.
	reducedDegree = 1 << 20
)

// learn derives an inequality that propagates on an earlier level, and jumps back there.
func (c *cutter) learn(found conflict) {
	c.end, c.involved = len(c.kernel.Trail()), c.involved[:0]
	if found.row != nil {
		c.loadRow(&c.sum, found.row)
	} else {
		c.loadClause(&c.sum, found.clause)
	}
	for {
		if c.sum.saturate(); c.sum.degree > maxDegree {
			c.round(&c.sum, c.sum.degree/reducedDegree)
		}
		latest, done := c.latestFalse()
		if done {
			break
		}
		c.cancel(latest)
	}
	for _, t := range c.sum.terms {
		if c.isFalseBefore(t.lit, c.end) {
			c.involved = append(c.involved, t.lit)
		}
	}
	c.kernel.Bump(c.involved)
	c.assert()
}

func (c *cutter) loadRow(d *derivation, r *row) {
	r.usedAt = c.conflicts
	d.start(r.inequality, r.id)
	c.simplify(d)
}

func (c *cutter) loadClause(d *derivation, clause []literal) {
	d.start(inequality{degree: 1}, c.clauseID(clause))
	for _, l := range clause {
		d.terms = append(d.terms, term{1, l})
	}
	c.simplify(d)
}

// round divides, and first weakens the literals that are not false so that they do not round
// up. A slack below the divisor thus becomes 0 at most, and a negative one stays negative.
func (c *cutter) round(d *derivation, divisor int64) {
	if divisor == 1 {
		return
	}
	d.weaken(&c.log, func(t term) int64 {
		if c.isFalseBefore(t.lit, c.end) {
			return 0
		}
		return t.coeff % divisor
	})
	d.divide(divisor)
}

// latestFalse returns the term to cancel next. It is done if the sum is false at the
// root, or if it would have propagated before the level of its latest false literal.
func (c *cutter) latestFalse() (latest term, done bool) {
	c.meter.Add(8 * termWork * int64(len(c.sum.terms)))
	position := -1
	for _, t := range c.sum.terms {
		if c.isFalseBefore(t.lit, c.end) && c.kernel.Position(t.lit) > position {
			latest, position = t, c.kernel.Position(t.lit)
		}
	}
	if position < 0 {
		return latest, true
	}
	start := c.levels[c.kernel.Level(latest.lit)-1].start
	slack, largestOpen := c.slackUpTo(c.sum.inequality, start)
	if slack < 0 {
		c.end = start
		return c.latestFalse()
	}
	return latest, largestOpen > slack
}

// cancel adds the reason why a term of the sum is false.
func (c *cutter) cancel(t term) {
	forced := not(t.lit)
	c.end, c.involved = c.kernel.Position(forced), append(c.involved, forced)
	clause := c.kernel.Reason(forced)
	if r := c.reasons[variable(forced)]; clause == nil {
		c.loadRow(&c.reason, r)
		c.round(&c.reason, c.reason.coeffOf(forced))
		if c.reason.degree > maxDegree {
			c.premises = c.premises[:0]
			clause = c.blame(r, forced, c.end)
			c.loadClause(&c.reason, append(clause, forced))
		}
	} else {
		c.clause = append(c.clause[:0], clause...)
		if !slices.Contains(clause, forced) {
			c.clause = append(c.clause, forced)
		}
		c.loadClause(&c.reason, c.clause)
	}
	c.reason.saturate()
	c.meter.Add(10 * termWork * int64(len(c.reason.terms)))
	c.sum.add(t.coeff, &c.reason, len(c.names))
}

// assert logs the sum, and adds it on the first level where it propagates or is false.
func (c *cutter) assert() {
	level, slack := c.assertionLevel()
	if slack >= 0 {
		// The literals that the sum neither rests on nor forces would only slow it.
		c.sum.weaken(&c.log, func(t term) int64 {
			if t.coeff > slack || c.isFalseBefore(t.lit, c.levels[level].start) {
				return 0
			}
			return t.coeff
		})
		c.sum.saturate()
	}
	n := c.derive(c.sum.steps)
	if lits := c.sum.literals(); c.sum.isClause() && !slices.ContainsFunc(lits, func(l literal) bool { return c.kernel.Values()[l] >= 0 }) {
		// The kernel may shorten the clause, and logs what it keeps.
		c.learnClause(lits)
		if c.refutation == 0 {
			c.forget(n)
		}
		return
	}
	c.kernel.Backtrack(level)
	c.learntRows = append(c.learntRows, c.attach(inequality{slices.Clone(c.sum.terms), c.sum.degree}, n))
}

// assertionLevel returns the first level on which the sum propagates or is false, and its slack there.
func (c *cutter) assertionLevel() (level int, slack int64) {
	values, terms := c.kernel.Values(), c.sum.terms
	levelOf := func(t term) int {
		if values[t.lit] == 0 {
			return len(c.levels) + 1
		}
		return c.kernel.Level(t.lit)
	}
	slices.SortFunc(terms, func(a, b term) int { return cmp.Or(levelOf(a)-levelOf(b), cmp.Compare(a.lit, b.lit)) })
	c.meter.Add(30 * termWork * int64(len(terms)))
	largestFrom := make([]int64, len(terms)+1)
	for i, t := range slices.Backward(terms) {
		largestFrom[i] = max(largestFrom[i+1], t.coeff)
	}
	slack = c.sum.total() - c.sum.degree
	for at := 0; slack >= largestFrom[at]; {
		for level = levelOf(terms[at]); at < len(terms) && levelOf(terms[at]) == level; at++ {
			if values[terms[at].lit] < 0 {
				slack -= terms[at].coeff
			}
		}
	}
	return level, slack
}
