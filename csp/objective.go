package csp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Aggregate says how an objective combines its terms.
type Aggregate uint8

// The aggregates. A lone expression is the SumOf one term. LexOf keeps the
// terms apart, as a vector that is compared lexicographically.
const (
	SumOf Aggregate = iota
	ProductOf
	MinimumOf
	MaximumOf
	NValuesOf
	LexOf
)

// Objective is what an optimisation problem minimises or maximises.
type Objective struct {
	Source
	Maximize  bool
	Aggregate Aggregate
	List      []Expr
	// Coeffs, if not nil, multiplies each term before they are combined.
	Coeffs []Expr
	// Reversed, if not nil, marks the terms of a LexOf objective that are
	// optimised in the direction opposite to Maximize. The first is never marked.
	Reversed []bool
}

// Maximizes reports whether a greater value is better at position i of a cost.
func (o *Objective) Maximizes(i int) bool {
	return o.Maximize != (i < len(o.Reversed) && o.Reversed[i])
}

// Cost returns the objective's value under an assignment: one number, or one
// per term for LexOf. It returns nil if a term divides by zero.
func (o *Objective) Cost(values []int64) []int64 {
	terms := make([]int64, len(o.List))
	for i, e := range o.List {
		value, defined := e.eval(values)
		if defined && o.Coeffs != nil {
			var coeff int64
			coeff, defined = o.Coeffs[i].eval(values)
			value *= coeff
		}
		if !defined {
			return nil
		}
		terms[i] = value
	}
	var cost int64
	switch o.Aggregate {
	case SumOf:
		cost, _ = arithmetic(Add, terms)
	case ProductOf:
		cost, _ = arithmetic(Mul, terms)
	case MinimumOf:
		cost = slices.Min(terms)
	case MaximumOf:
		cost = slices.Max(terms)
	case NValuesOf:
		cost = Values(terms...).Size()
	case LexOf:
		return terms
	}
	return []int64{cost}
}

// Better reports whether cost a is strictly better than cost b.
func (o *Objective) Better(a, b []int64) bool {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return (a[i] > b[i]) == o.Maximizes(i)
		}
	}
	return len(a) != len(b) && (len(a) > len(b)) == o.Maximize
}

// Scope returns the objective's variables, each once.
func (o *Objective) Scope() []*Var {
	return VarsOf(slices.Concat(o.List, o.Coeffs)...)
}

func (o *Objective) validate() error {
	switch {
	case o.Aggregate > LexOf:
		return fmt.Errorf("unknown aggregate %d", o.Aggregate)
	case len(o.List) == 0:
		return errEmptyList
	case o.Reversed != nil && (o.Aggregate != LexOf || len(o.Reversed) != len(o.List) || o.Reversed[0]):
		return errors.New("only a lex objective has reversed terms: a mark for each, and none on the first")
	case o.Aggregate == SumOf || o.Coeffs != nil && len(o.Coeffs) != len(o.List):
		return validateSum(o.List, o.Coeffs)
	}
	var err error
	product := int64(1)
	for i := range o.List {
		m := weightedMagnitude(o.List, o.Coeffs, i)
		if o.Aggregate == ProductOf {
			product = cappedMul(product, max(m, 1))
		}
		err = cmp.Or(err, validateMagnitude(max(m, product)))
	}
	return err
}
