package csp

// Count puts a condition on the number of positions whose value is among Values.
type Count struct {
	Source
	List      []Expr
	Values    []Expr
	Condition Condition
}

// Kind returns "count".
func (*Count) Kind() string { return "count" }

func (c *Count) slots(s slots) {
	s.list(&c.List, &c.Values)
	s.condition(&c.Condition)
}

func (c *Count) validate() error { return c.Condition.validate() }

func (c *Count) holds(a assignment) bool {
	counted := Values(a.list(c.Values)...)
	var n int64
	for _, e := range c.List {
		n += truth(counted.Contains(a.of(e)))
	}
	return c.Condition.accepts(n, a)
}
