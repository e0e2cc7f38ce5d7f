package parity

import (
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/xors"
)

// maxCountingWork is a fraction of a second. A count that needs the elimination takes far longer without.
const maxCountingWork = 1 << 28

// standing says what a count loses if a variable is solved for, and its equation dropped.
type standing uint8

const (
	// unseen variables are hidden and stand in equations only: nothing.
	unseen standing = iota
	// counted ones are shown and stand in equations only: nothing, if they are then fixed
	// and shown variables determined them.
	counted
	// needed ones have a weight, or stand in other clauses.
	needed
)

// Eliminate returns a formula with the same count, without the equations that can be
// solved for a variable which stands nowhere else. It returns f if that is no shorter.
func Eliminate(f *dimacs.CNF, asked dimacs.Counting) *dimacs.CNF {
	equations, positions := xors.Find(func(yield func([]uint32) bool) {
		var lits []uint32
		for _, clause := range f.Clauses() {
			lits = lits[:0]
			for _, l := range clause {
				lits = append(lits, uint32(2*(l.Var()-1))|uint32(l)>>31)
			}
			if !yield(lits) {
				return
			}
		}
	}, f.Len())
	if equations == nil {
		return f
	}
	t := NewTableau(equations, f.Vars, maxCountingWork)
	if t == nil {
		return f
	}
	rest := &dimacs.CNF{Vars: f.Vars}
	if t.Contradictory {
		rest.Add()
		return rest
	}
	slices.Sort(positions)
	for i, clause := range f.Clauses() {
		if _, spelt := slices.BinarySearch(positions, int32(i)); !spelt {
			rest.Add(clause...)
		}
	}
	if addRows(rest, t, asked, f.Len()); rest.Len() >= f.Len() {
		return f
	}
	return rest
}

// addRows adds what the count needs of the equations, until f has maxClauses.
func addRows(f *dimacs.CNF, t *Tableau, asked dimacs.Counting, maxClauses int) {
	standings, shown := classify(f, asked)
	for _, wanted := range []standing{unseen, counted} {
		t.Assume(func(v int32) int8 {
			if standings[v] <= wanted {
				return 0
			}
			return -1
		})
	}
	for row := 0; row < t.Len() && f.Len() < maxClauses; row++ {
		basic, determined := t.Basic(row), true
		lits := []dimacs.Lit{dimacs.Lit(basic + 1)}
		for v := range t.Others(row) {
			lits, determined = append(lits, dimacs.Lit(v+1)), determined && shown[v]
		}
		if !t.odd[row] {
			lits[0] = -lits[0]
		}
		switch {
		case standings[basic] == unseen:
		case standings[basic] == counted && determined:
			f.Add(lits[0])
		default:
			f.AddParity(lits...)
		}
	}
}

// classify takes the formula without its equations.
func classify(f *dimacs.CNF, asked dimacs.Counting) (standings []standing, shown []bool) {
	standings, shown = make([]standing, f.Vars), make([]bool, f.Vars)
	for v := range shown {
		shown[v] = asked.Shown == nil
	}
	for _, v := range asked.Shown {
		shown[v-1] = true
	}
	for v := range shown {
		if shown[v] {
			standings[v] = counted
		}
	}
	for l := range asked.Weights {
		standings[l.Var()-1] = needed
	}
	for _, clause := range f.Clauses() {
		for _, l := range clause {
			standings[l.Var()-1] = needed
		}
	}
	return standings, shown
}
