package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// Lit is a Boolean variable or, when odd, its negation.
type Lit cdcl.Literal

// The constant literals.
const (
	True  = Lit(cdcl.Blank)
	False = True ^ 1
)

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

// If returns l if holds is true, and otherwise its negation.
func (l Lit) If(holds bool) Lit {
	if holds {
		return l
	}
	return l.Not()
}

// Atom returns the statement that l holds.
func (l Lit) Atom() Atom { return Atom{NoView, int64(l)} }

// View is an integer variable or, when odd, minus that variable. An upper bound
// is a lower bound of the opposite view, which halves most propagators.
type View int32

// NoView stands for the absence of a view.
const NoView View = -1

// Neg returns the opposite view.
func (x View) Neg() View { return x ^ 1 }

// Negated reports whether x is minus its variable.
func (x View) Negated() bool { return x&1 == 1 }

// AtLeast returns the statement x >= v.
func (x View) AtLeast(v int64) Atom { return Atom{x, v} }

// AtMost returns the statement x <= v.
func (x View) AtMost(v int64) Atom { return Atom{x ^ 1, -v} }

// Atom states a lower bound or a literal.
type Atom struct {
	view  View
	bound int64 // the literal, with NoView
}

// Not returns the negation.
func (a Atom) Not() Atom {
	if a.view == NoView {
		return Atom{NoView, a.bound ^ 1}
	}
	return Atom{a.view ^ 1, 1 - a.bound}
}

// Bound takes apart the statement x >= v. It returns false for a literal.
func (a Atom) Bound() (x View, v int64, ok bool) { return a.view, a.bound, a.view != NoView }

// Lit returns the literal that a states, and false for a bound.
func (a Atom) Lit() (Lit, bool) { return Lit(a.bound), a.view == NoView }
