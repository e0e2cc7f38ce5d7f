package translate

import (
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Reading gives an integer as Base plus the weights of the literals that hold.
type Reading struct {
	Base    int64
	Lits    []lit
	Weights []int64
}

// Value evaluates the reading.
func (r Reading) Value(holds func(lit) bool) int64 {
	value := r.Base
	for i, l := range r.Lits {
		if holds(l) {
			value += r.Weights[i]
		}
	}
	return value
}

// Reading tells how to read a variable from a model of the clauses.
func (t *Translation) Reading(v flat.Var) Reading { return t.terms[v].reading() }

func (x term) reading() Reading {
	r := Reading{Base: x.base}
	add := func(l lit, weight int64) {
		r.Lits, r.Weights = append(r.Lits, l), append(r.Weights, x.scale*weight)
	}
	switch x.form {
	case byBits:
		for i, bit := range x.bits {
			add(bit, 1<<i)
		}
	case byEquality:
		// With no true literal, the value is the first that has none.
		var spare int64
		for x.equal.count < x.size && x.equal.get(spare) != 0 {
			spare++
		}
		r.Base += x.scale * x.valueAt(spare)
		for rank, l := range x.equal.all {
			add(l, x.valueAt(rank)-x.valueAt(spare))
		}
	default:
		var reached int64
		for rank, l := range x.atMost.all {
			add(-l, x.valueAt(rank+1)-reached)
			reached = x.valueAt(rank + 1)
		}
	}
	return r
}

// Spell calls visit with each literal of v that holds when it has the value.
func (t *Translation) Spell(v flat.Var, value int64, visit func(lit)) {
	x := t.terms[v]
	at, ok := x.find(value)
	if !ok {
		return
	}
	for rank, l := range x.atMost.all {
		visit(signed(l, at <= rank))
	}
	for rank, l := range x.equal.all {
		visit(signed(l, at == rank))
	}
	if x.size > 2 {
		for i, bit := range x.bits {
			visit(signed(bit, x.valueAt(at)>>i&1 == 1))
		}
	}
}

// AppendDiffers appends literals, one of which holds unless v has the value. It
// needs Config.Distinct.
func (t *Translation) AppendDiffers(clause []logic.Lit, v flat.Var, value int64) []logic.Lit {
	x := t.terms[v]
	if x.size <= 2 || x.equal.count == x.size {
		return append(clause, -t.equals(x, value))
	}
	n := (value - x.base) / x.scale
	for i, bit := range x.bits {
		clause = append(clause, signed(bit, n>>i&1 == 0))
	}
	return clause
}
