package csp

import "cmp"

// Knapsack puts a condition on each of two weighted sums of one list.
type Knapsack struct {
	Source
	List             []Expr
	Weights, Profits []Expr
	Weight, Profit   Condition
}

// Kind returns "knapsack".
func (*Knapsack) Kind() string { return "knapsack" }

func (c *Knapsack) slots(s slots) {
	s.list(&c.List, &c.Weights, &c.Profits)
	s.condition(&c.Weight)
	s.condition(&c.Profit)
}

func (c *Knapsack) validate() error {
	return cmp.Or(validateSum(c.List, c.Weights), validateSum(c.List, c.Profits), c.Weight.validate(), c.Profit.validate())
}

func (c *Knapsack) holds(a assignment) bool {
	return c.Weight.accepts(a.sum(c.List, c.Weights), a) && c.Profit.accepts(a.sum(c.List, c.Profits), a)
}
