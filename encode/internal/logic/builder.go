// Package logic writes gates, binary and unary arithmetic, and decision
// diagrams as clauses. It knows nothing of constraints or their variables.
package logic

import "github.com/tandem-csp/tandem/dimacs"

// Lit is a literal. Minus negates it.
type Lit = dimacs.Lit

// The constants. Variable 1 is true in every formula.
const (
	True  Lit = 1
	False Lit = -1
)

// Builder numbers variables, and streams clauses to a sink.
type Builder struct {
	Vars, Clauses int64

	sink   func(clause []Lit)
	gates  map[gate]Lit
	buffer []Lit
}

// NewBuilder returns a builder whose sink must not keep the slices it is given.
func NewBuilder(sink func(clause []Lit)) *Builder {
	sink([]Lit{True})
	return &Builder{Vars: 1, Clauses: 1, sink: sink, gates: map[gate]Lit{}}
}

// New returns a fresh variable. Solvers try true first, so callers negate it
// where false is the harmless value.
func (b *Builder) New() Lit {
	b.Vars++
	return Lit(b.Vars)
}

// Add adds a clause, without its constants.
func (b *Builder) Add(clause ...Lit) {
	kept := b.buffer[:0]
	for _, l := range clause {
		if l == True {
			return
		}
		if l != False {
			kept = append(kept, l)
		}
	}
	if len(kept) == 0 {
		kept = append(kept, False)
	}
	b.buffer = kept
	b.Clauses++
	b.sink(kept)
}

// Equate makes x and y equal whenever cond holds.
func (b *Builder) Equate(cond, x, y Lit) {
	if x != y {
		b.Add(-cond, -x, y)
		b.Add(-cond, x, -y)
	}
}

// Constant returns True or False.
func Constant(value bool) Lit {
	if value {
		return True
	}
	return False
}
