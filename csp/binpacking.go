package csp

import "cmp"

// BinPacking puts item i into bin List[i], and constrains the bins' loads.
// Exactly one of Condition, Limits and Loads is set.
type BinPacking struct {
	Source
	List  []Expr
	Sizes []int64
	// Condition is on the load of each bin that holds an item.
	Condition Condition
	// Bin b, counted from 0, has a load of at most Limits[b], or of exactly
	// Loads[b]. Other bins are free.
	Limits, Loads []Expr
}

// Kind returns "binPacking".
func (*BinPacking) Kind() string { return "binPacking" }

func (c *BinPacking) slots(s slots) {
	s.list(&c.List, &c.Limits, &c.Loads)
	s.condition(&c.Condition)
}

func (c *BinPacking) validate() error {
	forms := truth(c.Condition.Op != 0) + truth(c.Limits != nil) + truth(c.Loads != nil)
	err := cmp.Or(validateLength("of condition, limits and loads", int(forms), 1),
		validateLength("sizes", len(c.Sizes), len(c.List)), validateSum(Ints(c.Sizes...), nil))
	if c.Condition.Op != 0 {
		return cmp.Or(err, c.Condition.validate())
	}
	return err
}

func (c *BinPacking) holds(a assignment) bool {
	loads := map[int64]int64{}
	for i, bin := range c.List {
		loads[a.of(bin)] += c.Sizes[i]
	}
	for b, limit := range c.Limits {
		if loads[int64(b)] > a.of(limit) {
			return false
		}
	}
	for b, load := range c.Loads {
		if loads[int64(b)] != a.of(load) {
			return false
		}
	}
	for _, load := range loads {
		if c.Condition.Op != 0 && !c.Condition.accepts(load, a) {
			return false
		}
	}
	return true
}
