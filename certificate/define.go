package certificate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// define names a term. That claims nothing, since every term has a value in every assignment.
func (c *checker) define() {
	if id := number(c.in.word()); id != int64(len(c.terms)) {
		fail("the next term is %d, and not %d", len(c.terms), id)
	}
	kind := string(c.in.word())
	op := slices.Index(kernel.OpNames[:], kind)
	if op < 0 {
		fail("%.40q is no kind of term", kind)
	}
	var args []kernel.Term
	for word := range c.in.beforeColon {
		args = append(args, c.term(number(word)))
	}
	c.terms = append(c.terms, c.build(kernel.Op(op), args, c.in.numbers(nil)))
}

func (c *checker) build(op kernel.Op, args []kernel.Term, numbers []int64) kernel.Term {
	switch {
	case op == kernel.Constant && len(args) == 0 && len(numbers) == 1:
		return c.g.Constant(numbers[0])
	case op == kernel.Linear && len(numbers) == len(args)+1:
		return c.g.Linear(args, numbers[:len(args)], numbers[len(args)])
	case op == kernel.In && len(args) == 1:
		return c.g.In(args[0], set(numbers))
	case op == kernel.AllDifferent:
		return c.g.Different(args, set(numbers))
	case op == kernel.Table && len(numbers) == 1:
		return c.g.Matches(args, c.g.Tables[position("table", numbers[0], len(c.g.Tables))])
	case op == kernel.Tuple && len(args) == 1 && len(numbers) == 0:
		return c.g.Tuple(args[0])
	case len(numbers) > 0:
		fail("%s cannot take these arguments and numbers", kernel.OpNames[op])
	}
	return c.g.Apply(op, args...)
}

func set(ends []int64) csp.Domain {
	if len(ends)%2 != 0 {
		fail("a set takes the two ends of each interval")
	}
	var intervals []csp.Interval
	for pair := range slices.Chunk(ends, 2) {
		intervals = append(intervals, csp.Interval{Min: pair[0], Max: pair[1]})
	}
	return csp.Union(intervals...)
}
