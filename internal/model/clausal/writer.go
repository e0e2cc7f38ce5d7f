// Package clausal holds the encodings that the SAT and the hybrid engine both
// write: at-most-one, allDifferent by values, decision diagrams and prime implicates.
package clausal

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Sink takes clauses over literals of type L.
type Sink[L comparable] interface {
	// NewLit returns a fresh literal that the solver tries false first.
	NewLit() L
	Not(l L) L
	// IsFalse reports whether l is known to be false for good.
	IsFalse(l L) bool
	// Write adds a clause, which may hold constants. It must not keep the slice.
	Write(clause []L)
}

// Writer writes encodings to a sink.
type Writer[L comparable] struct {
	sink    Sink[L]
	yes, no L
	buffer  []L
}

// NewWriter takes a sink and its literal that is always true.
func NewWriter[L comparable](sink Sink[L], always L) *Writer[L] {
	return &Writer[L]{sink: sink, yes: always, no: sink.Not(always)}
}

// imply makes a premise need one of some literals.
func (w *Writer[L]) imply(premise L, among ...L) {
	if slices.Contains(among, premise) {
		return
	}
	w.buffer = append(append(w.buffer[:0], w.sink.Not(premise)), among...)
	w.sink.Write(w.buffer)
}

// anyOf returns a literal that is true exactly when one of lits is.
func (w *Writer[L]) anyOf(lits []L) L {
	switch len(lits) {
	case 0:
		return w.no
	case 1:
		return lits[0]
	}
	some := w.sink.NewLit()
	w.imply(some, lits...)
	for _, l := range lits {
		w.imply(l, some)
	}
	return some
}

// Variable is an integer with a literal for each value.
type Variable[L comparable] struct {
	Domain csp.Domain
	// Equals returns a value's literal, which is false outside the domain.
	Equals func(value int64) L
	// MaxExcluded is the most values that are ruled out by a binary clause each,
	// rather than by one long clause of all the others.
	MaxExcluded int64
	// MaxUnmentioned is the most values that get a literal just to be ruled out.
	MaxUnmentioned int64
	// Within, if not nil, returns the literal of a range. A diagram uses ranges in the place
	// of values where they are MinRunLength values long on average.
	Within       func(lo, hi int64) L
	MinRunLength int
}

// Among makes a premise need x to take one of some values, which increase.
func (w *Writer[L]) Among(premise L, x Variable[L], values []int64) {
	w.buffer = w.buffer[:0]
	for _, value := range values {
		l := x.Equals(value)
		if l == premise {
			return
		}
		if !w.sink.IsFalse(l) {
			w.buffer = append(w.buffer, l)
		}
	}
	allowed := int64(len(w.buffer))
	if allowed <= 1 || x.MaxExcluded == 0 || x.Domain.Size()-allowed > min(x.MaxExcluded, allowed-1) {
		w.buffer = append(w.buffer, w.sink.Not(premise))
		w.sink.Write(w.buffer)
		return
	}
	for value := range x.Domain.All() {
		if _, found := slices.BinarySearch(values, value); !found {
			w.imply(premise, w.sink.Not(x.Equals(value)))
		}
	}
}
