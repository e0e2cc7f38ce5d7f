package csp

// AllEqual requires the list to hold exactly one value outside Except.
type AllEqual struct {
	Source
	List   []Expr
	Except Domain
}

// Kind returns "allEqual".
func (*AllEqual) Kind() string { return "allEqual" }

func (c *AllEqual) slots(s slots) { s.list(&c.List) }

func (c *AllEqual) validate() error {
	if len(c.List) == 0 {
		return errEmptyList
	}
	return validateDomain(c.Except)
}

func (c *AllEqual) holds(a assignment) bool {
	return Values(a.list(c.List)...).Without(c.Except).Size() == 1
}
