package parity

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/xors"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

func randomEquations(rng *rand.Rand, vars, count int) (equations []xors.Equation) {
	for range count {
		e := xors.Equation{Odd: rng.IntN(2) == 0}
		for _, v := range rng.Perm(vars)[:1+rng.IntN(4)] {
			e.Vars = append(e.Vars, int32(v))
		}
		equations = append(equations, e)
	}
	return equations
}

func holds(e xors.Equation, ones int) bool {
	odd := false
	for _, v := range e.Vars {
		odd = odd != (ones>>v&1 == 1)
	}
	return odd == e.Odd
}

// Under any assignment, the rows find a conflict if there is one, and else just the
// values that all solutions share.
func TestTableauAgainstEnumeration(t *testing.T) {
	const vars = 8
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		equations := randomEquations(rng, vars, 1+rng.IntN(7))
		tableau := NewTableau(equations, vars, 1<<30)
		for range 5 {
			assigned, ones := rng.IntN(1<<vars)&rng.IntN(1<<vars), rng.IntN(1<<vars)
			always, ever, solvable := 1<<vars-1, 0, false
			for all := range 1 << vars {
				if (all^ones)&assigned == 0 && !slices.ContainsFunc(equations, func(e xors.Equation) bool { return !holds(e, all) }) {
					always, ever, solvable = always&all, ever|all, true
				}
			}
			known, knownOnes, conflict := consequences(tableau, assigned, ones&assigned)
			if conflict == solvable || solvable && (known != always|(1<<vars-1)&^ever || knownOnes != always) {
				t.Fatalf("seed %d: %v with %08b of %08b gives %08b of %08b, conflict %v", seed, equations, ones, assigned, knownOnes, known, conflict)
			}
		}
	}
}

func consequences(t *Tableau, assigned, ones int) (known, knownOnes int, conflict bool) {
	if t.Contradictory {
		return 0, 0, true
	}
	t.Assume(func(v int32) int8 { return int8((assigned >> v & 1) * (2*(ones>>v&1) - 1)) })
	for row := range t.Len() {
		bit := 1 << t.Basic(row)
		if value, ok := t.Implied(row); ok {
			conflict = conflict || assigned&bit != 0 && value != (ones&bit != 0)
			if assigned |= bit; value {
				ones |= bit
			}
		}
	}
	return assigned, ones, conflict
}

func TestTangledKeepsOnlyCycles(t *testing.T) {
	twoCycles := []xors.Equation{{Vars: []int32{0, 1, 2}}, {Vars: []int32{0, 1, 3}}, {Vars: []int32{2, 3, 4}}}
	tail := []xors.Equation{{Vars: []int32{4, 5, 6}}, {Vars: []int32{6, 7, 8}}}
	for minCycles, want := range map[int]int{2: len(twoCycles), 3: 0} {
		if got := Tangled(slices.Concat(tail, twoCycles), 9, minCycles); len(got) != want {
			t.Errorf("%d cycles: got %v", minCycles, got)
		}
	}
}

// count enumerates, and doubles for each true variable that has a weight.
func count(f *dimacs.CNF, asked dimacs.Counting) (total int) {
	shown, weighted := 0, 0
	if asked.Shown == nil {
		shown = -1
	}
	for _, v := range asked.Shown {
		shown |= 1 << (v - 1)
	}
	for l := range asked.Weights {
		weighted |= 1 << (l.Var() - 1)
	}
	seen := map[int]bool{}
next:
	for ones := range 1 << f.Vars {
		for _, clause := range f.Clauses() {
			if !slices.ContainsFunc(clause, func(l dimacs.Lit) bool { return (ones>>(l.Var()-1)&1 == 1) == (l > 0) }) {
				continue next
			}
		}
		if !seen[ones&shown] {
			seen[ones&shown] = true
			total += 1 << bits.OnesCount(uint(ones&shown&weighted))
		}
	}
	return total
}

func TestEliminateKeepsTheCount(t *testing.T) {
	const vars = 9
	shortened := 0
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f, asked := &dimacs.CNF{Vars: vars}, dimacs.Counting{}
		for range 1 + rng.IntN(5) {
			f.AddParity(sattest.Clause(rng, vars, 3+rng.IntN(3))...)
		}
		for range rng.IntN(4) {
			f.Add(sattest.Clause(rng, vars, 1+rng.IntN(3))...)
		}
		for _, v := range rng.Perm(vars)[:rng.IntN(2)*rng.IntN(vars)] {
			asked.Shown = append(asked.Shown, v+1)
		}
		if l := dimacs.Lit(1 + rng.IntN(vars)); seed%2 == 0 {
			asked.Weights = map[dimacs.Lit]*big.Rat{l: big.NewRat(2, 1), -l: big.NewRat(1, 1)}
		}
		if rest := Eliminate(f, asked); rest != f {
			shortened++
			if got, want := count(rest, asked), count(f, asked); got != want {
				t.Fatalf("seed %d: got %d, want %d", seed, got, want)
			}
		}
	}
	if shortened < 300 {
		t.Errorf("only %d formulas got shorter", shortened)
	}
}
