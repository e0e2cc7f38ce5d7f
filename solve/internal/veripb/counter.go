package veripb

// counter has variables that say how many of some literals are true, and makes each when it is
// first needed. It is a totalizer (Bailleux and Boufkhad, 2003).
//
// The proof defines each variable by the literals themselves, as Berg, Bogaerts, Nordström, Oertel
// and Vandesande (2023) do. The search hears only that enough true literals make it true.
type counter struct {
	lits        []literal
	left, right *counter
	outputs     map[int]definition
}

func newCounter(lits []literal) *counter { return &counter{lits: lits, outputs: map[int]definition{}} }

// atLeast returns the variable for a count from 1 to all. The search must be at the root.
func (c *counter) atLeast(s *search, count int) definition {
	if len(c.lits) == 1 {
		return definition{lit: c.lits[0]}
	}
	output, made := c.outputs[count]
	if made {
		return output
	}
	output = s.define(atLeast(count, c.lits))
	c.outputs[count] = output
	half := len(c.lits) / 2
	if c.left == nil {
		c.left, c.right = newCounter(c.lits[:half]), newCounter(c.lits[half:])
	}
	for onLeft := max(0, count-len(c.right.lits)); onLeft <= min(count, half); onLeft++ {
		clause, sum := []literal{output.lit}, from(output.fails)
		clause, sum = c.left.contribute(s, onLeft, clause, sum)
		clause, sum = c.right.contribute(s, count-onLeft, clause, sum)
		s.derive(sum.saturated())
		s.addClause(clause...)
	}
	return output
}

// contribute makes a clause rest on so many true literals of this half. It cancels the half's
// literals from the clause's derivation, in which they are negated.
func (c *counter) contribute(s *search, count int, clause []literal, sum steps) ([]literal, steps) {
	const workPerLiteral = 50
	s.meter.Add(workPerLiteral * int64(len(c.lits)))
	if count == 0 {
		for _, l := range c.lits {
			sum = s.weakened(sum, term{1, not(l)}, 1)
		}
		return clause, sum
	}
	premise := c.atLeast(s, count)
	if len(c.lits) > 1 {
		sum = sum.plus(1, premise.holds)
	}
	return append(clause, not(premise.lit)), sum
}
