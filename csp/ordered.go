package csp

import "cmp"

// Ordered requires List[i] + Lengths[i] Op List[i+1], where Op is Lt, Le, Ge
// or Gt. Without Lengths they are 0.
type Ordered struct {
	Source
	List    []Expr
	Lengths []Expr
	Op      Op
}

// Kind returns "ordered".
func (*Ordered) Kind() string { return "ordered" }

func (c *Ordered) slots(s slots) { s.list(&c.List, &c.Lengths) }

func (c *Ordered) validate() error {
	if c.Lengths == nil {
		return validateOrder(c.Op)
	}
	return cmp.Or(validateOrder(c.Op), validatePairs("lengths", c.List[:max(len(c.List)-1, 0)], c.Lengths))
}

func (c *Ordered) holds(a assignment) bool {
	for i := range len(c.List) - 1 {
		left := a.of(c.List[i])
		if c.Lengths != nil {
			left += a.of(c.Lengths[i])
		}
		if !compare(left, c.Op, a.of(c.List[i+1])) {
			return false
		}
	}
	return true
}
