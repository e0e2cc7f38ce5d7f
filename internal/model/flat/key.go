package flat

import (
	"encoding/binary"
	"reflect"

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

// Speller gives constraints keys. Two with one key have the same solutions or, if they
// are a [Function], the same value. Fixed variables count by their values.
type Speller struct {
	domains Domains
	key     Key
	// identities numbers the types, tables and automata that have been met.
	identities map[any]int64
}

// NewSpeller returns a speller for constraints on the domains.
func NewSpeller(d Domains) *Speller { return &Speller{domains: d, identities: map[any]int64{}} }

// Key returns the key of c, which is valid until the next call.
func (s *Speller) Key(c Constraint) Key {
	s.key = s.key[:0]
	c.spell(s.shared(reflect.TypeOf(c)))
	return s.key
}

// shared spells a table or an automaton by its address, without reading it.
func (s *Speller) shared(pointer any) *Speller {
	id, known := s.identities[pointer]
	if !known {
		id = int64(len(s.identities))
		s.identities[pointer] = id
	}
	s.key = s.key.With(id)
	return s
}

func (s *Speller) numbers(numbers ...int64) *Speller {
	s.key = s.key.With(int64(len(numbers))).With(numbers...)
	return s
}

func (s *Speller) flag(set bool) *Speller {
	if set {
		return s.numbers(1)
	}
	return s.numbers()
}

func (s *Speller) vars(vars ...Var) *Speller {
	s.key = s.key.With(int64(len(vars)))
	for _, v := range vars {
		if s.domains.Fixed(v) {
			s.key = s.key.WithVars(Zero).With(s.domains.Min(v))
		} else {
			s.key = s.key.WithVars(v)
		}
	}
	return s
}

func (s *Speller) lits(lits ...Lit) {
	s.key = s.key.With(int64(len(lits)))
	for _, l := range lits {
		s.key = s.key.WithLit(l)
	}
}

func (s *Speller) domain(d csp.Domain) *Speller {
	s.key = s.key.WithDomain(d)
	return s
}
