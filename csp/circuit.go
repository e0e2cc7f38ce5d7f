package csp

import "slices"

// Circuit reads List as the successors of nodes that count from Start. A node
// that is its own successor is left out; the others form one cycle of at least
// two nodes. Size, if not nil, is the length of that cycle.
type Circuit struct {
	Source
	List  []Expr
	Start int64
	Size  Expr
}

// Kind returns "circuit".
func (*Circuit) Kind() string { return "circuit" }

func (c *Circuit) slots(s slots) {
	s.list(&c.List)
	s.optional(&c.Size)
}

func (c *Circuit) validate() error { return validateStart(c.Start, len(c.List)) }

func (c *Circuit) holds(a assignment) bool {
	next := a.list(c.List)
	var members, first int64
	for i := range next {
		if next[i] -= c.Start; !within(next[i], len(next)) {
			return false
		}
		if next[i] != int64(i) {
			members, first = members+1, int64(i)
		}
	}
	if members == 0 || !different(slices.Clone(next), nil) {
		return false
	}
	length := int64(1)
	for node := next[first]; node != first; node = next[node] {
		length++
	}
	return length == members && (c.Size == nil || a.of(c.Size) == length)
}
