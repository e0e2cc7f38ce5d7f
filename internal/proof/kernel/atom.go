package kernel

import "github.com/tandem-csp/tandem/csp"

// Rel is how an atom compares.
type Rel uint8

// The relations.
const (
	AtLeast Rel = iota
	AtMost
	Equal
	NotEqual
)

// RelNames spells each relation in a certificate.
var RelNames = [...]string{">=", "<=", "==", "!="}

// Atom is the statement Term Rel Value, where Value is within [Limit].
type Atom struct {
	Term  Term
	Rel   Rel
	Value int64
}

// Not returns the negation.
func (a Atom) Not() Atom {
	switch a.Rel {
	case AtLeast:
		return Atom{a.Term, AtMost, a.Value - 1}
	case AtMost:
		return Atom{a.Term, AtLeast, a.Value + 1}
	case Equal:
		return Atom{a.Term, NotEqual, a.Value}
	}
	return Atom{a.Term, Equal, a.Value}
}

// holdsIn reports whether the atom holds of every value of a domain.
func (a Atom) holdsIn(d csp.Domain) bool {
	switch a.Rel {
	case AtLeast:
		return d.Min() >= a.Value
	case AtMost:
		return d.Max() <= a.Value
	case Equal:
		return d.Min() == a.Value && d.Max() == a.Value
	}
	return !d.Contains(a.Value)
}
