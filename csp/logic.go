package csp

import (
	"fmt"
	"slices"
)

// Logic joins whole constraints by a connective, which reads each part as 1 if
// it holds and 0 if it does not. Op is Not, And, Or, Xor, Iff, Imp (XCSP3's
// ifThen) or If (its ifThenElse). And, Or and Xor take any number of parts.
//
// A reified constraint is a Logic too: with b a 0/1 variable, Iff over
// Intension{b} and c makes b tell whether c holds.
type Logic struct {
	Source
	Op    Op
	Parts []Constraint
}

// Kind returns "not", "and", "or", "xor", "iff", "ifThen" or "ifThenElse".
func (c *Logic) Kind() string {
	switch c.Op {
	case Imp:
		return "ifThen"
	case If:
		return "ifThenElse"
	}
	return c.Op.String()
}

func (c *Logic) slots(s slots) {
	if s.replace {
		c.Parts = slices.Clone(c.Parts)
	}
	for i, part := range c.Parts {
		switch {
		case part == nil: // validate reports it
		case s.replace:
			c.Parts[i] = Map(part, s.visit)
		default:
			part.slots(s)
		}
	}
}

func (c *Logic) validate() error {
	switch c.Op {
	case And, Or, Xor:
	case Not, Iff, Imp, If:
		if op := operators[c.Op]; len(c.Parts) < op.fewest || len(c.Parts) > op.most {
			return fmt.Errorf("it cannot join %d constraints", len(c.Parts))
		}
	default:
		return fmt.Errorf("%v does not join constraints", c.Op)
	}
	for i, part := range c.Parts {
		if part == nil {
			return fmt.Errorf("part %d is missing", i)
		}
		if err := part.validate(); err != nil {
			return fmt.Errorf("%s: %w", part.Kind(), err)
		}
	}
	return nil
}

func (c *Logic) holds(a assignment) bool {
	holds := func(part Constraint) bool { return Holds(part, a) }
	fails := func(part Constraint) bool { return !Holds(part, a) }
	switch c.Op {
	case And:
		return !slices.ContainsFunc(c.Parts, fails)
	case Or:
		return slices.ContainsFunc(c.Parts, holds)
	case If:
		if holds(c.Parts[0]) {
			return holds(c.Parts[1])
		}
		return holds(c.Parts[2])
	}
	truths := make([]int64, len(c.Parts))
	for i, part := range c.Parts {
		truths[i] = truth(holds(part))
	}
	return logic(c.Op, truths) == 1
}
