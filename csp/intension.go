package csp

// Intension requires an expression to evaluate to 1.
type Intension struct {
	Source
	Expr Expr
}

// Kind returns "intension".
func (*Intension) Kind() string { return "intension" }

func (c *Intension) slots(s slots) { s.one(&c.Expr) }

func (*Intension) validate() error { return nil }

func (c *Intension) holds(a assignment) bool {
	value, defined := c.Expr.eval(a)
	return defined && value == 1
}
