package flat

import (
	"encoding/binary"

	"github.com/tandem-csp/tandem/csp"
)

// Key spells a constraint or a subexpression, so that a map can find equal ones.
// Its methods append.
type Key []byte

// With appends numbers.
func (k Key) With(numbers ...int64) Key {
	for _, n := range numbers {
		k = binary.AppendVarint(k, n)
	}
	return k
}

// WithVars appends variables.
func (k Key) WithVars(vars ...Var) Key {
	for _, v := range vars {
		k = k.With(int64(v))
	}
	return k
}

// WithLit appends a literal.
func (k Key) WithLit(l Lit) Key { return k.With(int64(l.Var), int64(l.Rel), l.Value) }

// WithTerms appends terms.
func (k Key) WithTerms(terms []Term) Key {
	for _, t := range terms {
		k = k.With(t.Coeff, int64(t.Var))
	}
	return k
}

// WithDomain appends a domain.
func (k Key) WithDomain(d csp.Domain) Key {
	k = k.With(int64(len(d)))
	for _, in := range d {
		k = k.With(in.Min, in.Max)
	}
	return k
}
