package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

type kind uint8

const (
	termKind  kind = iota // an integer, a Boolean or a variable
	termsKind             // an array of those, or an empty one
	setKind
	listKind // any other array
	wordKind // an annotation
	floatKind
	stringKind
)

// value is an expression of FlatZinc, with its names looked up.
type value struct {
	kind kind
	// boolean says that term, or the first of terms, has that type.
	boolean bool
	term    csp.Expr
	terms   []csp.Expr
	set     csp.Domain
	// name belongs to an annotation. Items are its arguments, or the parts of a list.
	name  string
	items []value
}

func truthValue(b bool) value {
	if b {
		return value{term: csp.Int(1), boolean: true}
	}
	return value{term: csp.Int(0), boolean: true}
}

// push appends to an array, which stays one of terms for as long as it can.
func (v *value) push(item value) {
	if v.kind == termsKind && item.kind == termKind {
		if v.terms = append(v.terms, item.term); len(v.terms) == 1 {
			v.boolean = item.boolean
		}
		return
	}
	for _, term := range v.terms {
		v.items = append(v.items, value{term: term})
	}
	v.kind, v.terms, v.items = listKind, nil, append(v.items, item)
}

func (v *value) length() int { return len(v.terms) + len(v.items) }

func (v *value) hasFloat() bool {
	return v.kind == floatKind || slices.ContainsFunc(v.items, func(item value) bool { return item.kind == floatKind })
}

// parameter is a letter of a predicate's signature.
type parameter = byte

var parameterNames = map[parameter]string{
	'i': "an integer or a variable", 'I': "an array of integers or variables",
	'b': "a Boolean", 'B': "an array of Booleans",
	'c': "a constant", 'C': "an array of constants",
	's': "a set of integers", 'S': "an array of sets of integers",
}

func (v *value) fits(p parameter) bool {
	switch p {
	case 'i':
		return v.kind == termKind
	case 'b':
		return v.kind == termKind && isBoolean(v.term)
	case 'c':
		return v.kind == termKind && isConstant(v.term)
	case 'I':
		return v.kind == termsKind
	case 'B':
		return v.kind == termsKind && all(v.terms, isBoolean)
	case 'C':
		return v.kind == termsKind && all(v.terms, isConstant)
	case 's':
		return v.kind == setKind
	}
	return (v.kind == listKind || v.kind == termsKind && len(v.terms) == 0) && all(v.items, func(item value) bool { return item.kind == setKind })
}

func all[T any](list []T, test func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !test(item) })
}

func isConstant(e csp.Expr) bool {
	_, ok := e.(csp.Int)
	return ok
}

func isBoolean(e csp.Expr) bool { return spanOf(e, nil).within(interval{0, 1}) }

func (v *value) constant() int64 { return int64(v.term.(csp.Int)) }

func (v *value) constants() []int64 {
	numbers := make([]int64, len(v.terms))
	for i, term := range v.terms {
		numbers[i] = int64(term.(csp.Int))
	}
	return numbers
}
