package csp

import (
	"reflect"
	"slices"
)

// Constraint is a pointer to one of this package's constraint types. Wherever
// one takes an [Expr], any expression will do; a term that is not defined
// makes the constraint false.
type Constraint interface {
	// Kind returns the name of the constraint's XCSP3 element.
	Kind() string
	// Where returns the constraint's place in its file.
	Where() *Source

	slots(s slots)
	validate() error
	holds(a assignment) bool
}

// Source is a place in an input file.
type Source struct {
	// Line counts from 1. It is 0 for what a program built.
	Line int
	// Label belongs to the nearest element that its author named or described:
	// the constraint itself or one around it. It is nil if there is none.
	Label *Label
}

// Where returns s, so that a constraint's line can be read and set.
func (s *Source) Where() *Source { return s }

// slots visits the places where a constraint holds expressions. With replace
// set, it stores what visit returns, in fresh lists.
type slots struct {
	visit   func(Expr) Expr
	replace bool
}

func (s slots) one(places ...*Expr) {
	for _, place := range places {
		if e := s.visit(*place); s.replace {
			*place = e
		}
	}
}

func (s slots) optional(place *Expr) {
	if *place != nil {
		s.one(place)
	}
}

func (s slots) list(lists ...*[]Expr) {
	for _, list := range lists {
		if s.replace {
			*list = slices.Clone(*list)
		}
		for i := range *list {
			s.one(&(*list)[i])
		}
	}
}

func (s slots) rows(rows *[][]Expr) {
	if s.replace {
		*rows = slices.Clone(*rows)
	}
	for i := range *rows {
		s.list(&(*rows)[i])
	}
}

func (s slots) condition(c *Condition) {
	s.optional(&c.Operand)
}

// Map returns a copy of c with f(t) in the place of each term t. The copy has
// lists of its own, and shares tables and automata with c.
func Map(c Constraint, f func(Expr) Expr) Constraint {
	duplicate := reflect.New(reflect.TypeOf(c).Elem())
	duplicate.Elem().Set(reflect.ValueOf(c).Elem())
	mapped := duplicate.Interface().(Constraint)
	mapped.slots(slots{visit: f, replace: true})
	return mapped
}

// Scope returns the variables of a constraint, each once, in order of first
// appearance.
func Scope(c Constraint) []*Var {
	var s varSet
	c.slots(slots{visit: s.collect})
	return s.vars
}

// VarsOf returns the variables of expressions, each once, in order of first
// appearance.
func VarsOf(terms ...Expr) []*Var {
	var s varSet
	for _, e := range terms {
		s.collect(e)
	}
	return s.vars
}

type varSet struct {
	vars []*Var
	seen map[*Var]bool
}

// Most scopes are this small, and scanning them is cheaper than a map.
const scannedScope = 16

func (s *varSet) collect(e Expr) Expr {
	switch e := e.(type) {
	case *Call:
		for _, arg := range e.Args {
			s.collect(arg)
		}
	case *Var:
		s.add(e)
	}
	return e
}

func (s *varSet) add(v *Var) {
	head := s.vars[:min(len(s.vars), scannedScope)]
	if slices.Contains(head, v) || s.seen[v] {
		return
	}
	if len(head) == scannedScope {
		if s.seen == nil {
			s.seen = map[*Var]bool{}
		}
		s.seen[v] = true
	}
	s.vars = append(s.vars, v)
}
