package csp

import "fmt"

// Condition restricts a quantity that a constraint computes, which is the left
// operand. Lt, Le, Ge, Gt, Eq and Ne compare it with Operand; In and NotIn look
// for it in Set.
type Condition struct {
	Op      Op
	Operand Expr
	Set     Domain
}

func (c Condition) accepts(quantity int64, a assignment) bool {
	if c.Op == In || c.Op == NotIn {
		return c.Set.Contains(quantity) == (c.Op == In)
	}
	return compare(quantity, c.Op, a.of(c.Operand))
}

func (c Condition) validate() error {
	switch {
	case c.Op == In || c.Op == NotIn:
		return validateDomain(c.Set)
	case c.Op < Lt || c.Op > Ne:
		return fmt.Errorf("%v is not the operator of a condition", c.Op)
	case c.Operand == nil:
		return fmt.Errorf("the condition %v has no operand", c.Op)
	}
	return nil
}

// Rank says which position counts when several match.
type Rank uint8

// The ranks.
const (
	AnyRank Rank = iota
	FirstRank
	LastRank
)

// admits reports whether position i matches and has this rank among the n
// positions that might.
func (r Rank) admits(i int64, n int, matches func(int) bool) bool {
	if i < 0 || i >= int64(n) || !matches(int(i)) {
		return false
	}
	for j := range n {
		if (r == FirstRank && j < int(i) || r == LastRank && j > int(i)) && matches(j) {
			return false
		}
	}
	return true
}
