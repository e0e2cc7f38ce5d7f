// Package dimacs holds formulas in conjunctive normal form, and reads and
// writes them and their models in the DIMACS formats.
package dimacs

import (
	"iter"

	"github.com/tandem-csp/tandem/internal/system/grow"
)

// Lit is a literal as DIMACS writes it: variable v, counted from 1, is v when
// true and -v when false.
type Lit int32

// Var returns the literal's variable.
func (l Lit) Var() int {
	return int(max(l, -l))
}

// CNF is a conjunction of clauses. The zero value is the empty formula.
type CNF struct {
	// Vars is the number of variables, whether or not a clause uses them.
	Vars int

	lits []Lit
	ends []int
}

// Add appends a copy of a clause, and raises Vars to cover it.
func (f *CNF) Add(clause ...Lit) {
	for _, l := range clause {
		f.Vars = max(f.Vars, l.Var())
	}
	f.lits = append(grow.Room(f.lits, len(clause)), clause...)
	f.ends = append(grow.Room(f.ends, 1), len(f.lits))
}

// Len returns the number of clauses.
func (f *CNF) Len() int {
	return len(f.ends)
}

// Clause returns the clause at position i, counted from 0. The slice belongs to f.
func (f *CNF) Clause(i int) []Lit {
	start := 0
	if i > 0 {
		start = f.ends[i-1]
	}
	return f.lits[start:f.ends[i]:f.ends[i]]
}

// Clauses yields each clause with its position. The slices belong to f.
func (f *CNF) Clauses() iter.Seq2[int, []Lit] {
	return func(yield func(int, []Lit) bool) {
		start := 0
		for i, end := range f.ends {
			if !yield(i, f.lits[start:end:end]) {
				return
			}
			start = end
		}
	}
}

// Status is a SAT solver's verdict.
type Status uint8

// The verdicts. Unknown means that the solver was stopped.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)
