// Package sattest makes formulas for tests, and solves small ones by enumeration.
package sattest

import (
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

// Clause returns random literals of the first vars variables, perhaps with repeats.
func Clause(rng *rand.Rand, vars, size int) []dimacs.Lit {
	clause := make([]dimacs.Lit, size)
	for i := range clause {
		clause[i] = dimacs.Lit((1 + rng.IntN(vars)) * (1 - 2*rng.IntN(2)))
	}
	return clause
}

// Count returns the number of models of f in which the given literals are true.
func Count(f *dimacs.CNF, given ...dimacs.Lit) int {
	count := 0
	for bits := range 1 << f.Vars {
		isTrue := func(l dimacs.Lit) bool { return (bits>>(l.Var()-1)&1 == 1) == (l > 0) }
		holds := !slices.ContainsFunc(given, func(l dimacs.Lit) bool { return !isTrue(l) })
		for i := 0; holds && i < f.Len(); i++ {
			holds = slices.ContainsFunc(f.Clause(i), isTrue)
		}
		if holds {
			count++
		}
	}
	return count
}

// Pigeons returns the unsatisfiable formula that puts holes+1 pigeons in separate holes.
func Pigeons(holes int) *dimacs.CNF {
	f := new(dimacs.CNF)
	in := func(pigeon, hole int) dimacs.Lit { return dimacs.Lit(pigeon*holes + hole + 1) }
	for pigeon := range holes + 1 {
		var somewhere []dimacs.Lit
		for hole := range holes {
			somewhere = append(somewhere, in(pigeon, hole))
			for other := range pigeon {
				f.Add(-in(pigeon, hole), -in(other, hole))
			}
		}
		f.Add(somewhere...)
	}
	return f
}
