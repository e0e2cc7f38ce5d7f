// Package logic writes gates, and binary and unary arithmetic, as clauses.
// It knows nothing of constraints or their variables.
package logic

import (
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/clausal"
)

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
	// Writer adds the encodings that the hybrid engine has too.
	*clausal.Writer[Lit]

	sink   func(clause []Lit)
	gates  map[gate]Lit
	buffer []Lit
}

// NewBuilder returns a builder whose sink must not keep the slices it is given.
func NewBuilder(sink func(clause []Lit)) *Builder {
	sink([]Lit{True})
	b := &Builder{Vars: 1, Clauses: 1, sink: sink, gates: map[gate]Lit{}}
	b.Writer = clausal.NewWriter[Lit](clausalSink{b}, True)
	return b
}

type clausalSink struct{ builder *Builder }

func (s clausalSink) NewLit() Lit        { return -s.builder.New() }
func (clausalSink) Not(l Lit) Lit        { return -l }
func (clausalSink) IsFalse(l Lit) bool   { return l == False }
func (s clausalSink) Write(clause []Lit) { s.builder.Add(clause...) }

// New returns a fresh variable. Solvers try true first, so callers negate it
// where false is the harmless value.
func (b *Builder) New() Lit {
	b.Vars++
	return Lit(b.Vars)
}

// NewLits returns n fresh literals that solvers try false first.
func (b *Builder) NewLits(n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = -b.New()
	}
	return lits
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
