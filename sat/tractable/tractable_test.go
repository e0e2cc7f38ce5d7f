package tractable

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

// addParity adds the clauses that make an odd or even number of the literals true.
func addParity(f *dimacs.CNF, lits []dimacs.Lit, odd bool) {
	for row := range uint(1) << len(lits) {
		if (bits.OnesCount(row)%2 == 1) != odd {
			clause := slices.Clone(lits)
			for i := range clause {
				clause[i] *= 1 - 2*dimacs.Lit(row>>i&1)
			}
			f.Add(clause...)
		}
	}
}

func distinct(lits []dimacs.Lit) []dimacs.Lit {
	slices.SortFunc(lits, func(a, b dimacs.Lit) int { return a.Var() - b.Var() })
	return slices.CompactFunc(lits, func(a, b dimacs.Lit) bool { return a.Var() == b.Var() })
}

func randomFormula(rng *rand.Rand, class Class, vars, size int) *dimacs.CNF {
	f := &dimacs.CNF{Vars: vars}
	for f.Len() < size {
		clause := sattest.Clause(rng, vars, 1+rng.IntN(4))
		switch {
		case class == XOR:
			addParity(f, distinct(clause), true)
		case class == TwoSAT:
			f.Add(sattest.Clause(rng, vars, 2)...)
		case class == None, class == Horn && hasOneHead(clause, 1), class == DualHorn && hasOneHead(clause, -1):
			f.Add(clause...)
		}
	}
	return f
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(5000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		class := Class(seed % 5)
		f := randomFormula(rng, class, 1+rng.IntN(8), rng.IntN(25))
		spoilt := rng.IntN(5) == 0
		if spoilt {
			f.Add(sattest.Clause(rng, f.Vars, rng.IntN(4))...)
		}
		want := sattest.Count(f)
		status, model := Solve(t.Context(), f)
		count := Count(t.Context(), f)
		switch {
		case (status == dimacs.Unknown) != (Classify(f) == None), status == dimacs.Unknown && class != None && !spoilt:
			t.Fatalf("seed %d: status %v for %v, classified %v", seed, status, class, Classify(f))
		case status == dimacs.Unsatisfiable && want > 0, status == dimacs.Satisfiable && (f.Check(model) != nil || len(model) != f.Vars):
			t.Fatalf("seed %d: status %v, model %v, but %d models", seed, status, model, want)
		case count == nil && class == XOR && !spoilt, count != nil && count.Int64() != int64(want):
			t.Fatalf("seed %d: counted %v of %d", seed, count, want)
		}
	}
}

// expander returns Tseitin's formula on a random 4-regular graph, with a
// variable for each edge. It has 2^(nodes+1) models, or none with an odd charge.
func expander(nodes int, oddCharge bool) *dimacs.CNF {
	rng := rand.New(rand.NewPCG(1, 1))
	edges := make([][]dimacs.Lit, nodes)
	for cycle := range 2 {
		order := rng.Perm(nodes)
		for i, n := range order {
			edge, next := dimacs.Lit(cycle*nodes+i+1), order[(i+1)%nodes]
			edges[n], edges[next] = append(edges[n], edge), append(edges[next], edge)
		}
	}
	f := new(dimacs.CNF)
	for n, lits := range edges {
		addParity(f, lits, oddCharge && n == 0)
	}
	return f
}

func TestExpander(t *testing.T) {
	if count := Count(t.Context(), expander(3000, false)); count.Cmp(new(big.Int).Lsh(big.NewInt(1), 3001)) != 0 {
		t.Error("counted", count)
	}
	if status, _ := Solve(t.Context(), expander(3000, true)); status != dimacs.Unsatisfiable {
		t.Error("status", status)
	}
}

func TestSystemsThatNeedBitRows(t *testing.T) {
	const vars = 400
	for _, equations := range []int{380, 900} {
		rng := rand.New(rand.NewPCG(2, 2))
		planted := dimacs.NewModel(vars, func(dimacs.Lit) bool { return rng.IntN(2) == 0 })
		f := new(dimacs.CNF)
		for range equations {
			lits := distinct(sattest.Clause(rng, vars, 6))
			addParity(f, lits, len(slices.DeleteFunc(slices.Clone(lits), planted.Value))%2 != len(lits)%2)
		}
		if _, s := solveXOR(t.Context(), f); s.rank() == len(s.pivots) {
			t.Fatal("sparse rows did all the work")
		}
		if status, model := Solve(t.Context(), f); status != dimacs.Satisfiable || f.Check(model) != nil {
			t.Errorf("%d equations: %v, %v", equations, status, f.Check(model))
		}
	}
}

func TestDNFIsTheNegationOfCNF(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var terms [][]dimacs.Lit
		var mirror dimacs.CNF // its models, flipped, falsify the terms
		for range rng.IntN(4) {
			terms = append(terms, sattest.Clause(rng, 3, rng.IntN(8)))
			mirror.Add(terms[len(terms)-1]...)
		}
		status, model := SolveDNF(terms)
		flipped := dimacs.NewModel(len(model), func(l dimacs.Lit) bool { return model.Value(-l) })
		if want := sattest.Count(&mirror) < 1<<mirror.Vars; want != (status == dimacs.Satisfiable) || want && mirror.Check(flipped) == nil {
			t.Fatalf("%v: %v, %v", terms, status, model)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 3))
	run := func(name string, f *dimacs.CNF, decided bool) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if status, _ := Solve(b.Context(), f); (status != dimacs.Unknown) != decided {
					b.Fatal(status)
				}
			}
		})
	}
	chain := new(dimacs.CNF)
	order := rng.Perm(1e6)
	chain.Add(dimacs.Lit(order[0] + 1))
	for i := 1; i < len(order); i++ {
		chain.Add(dimacs.Lit(order[i]+1), -dimacs.Lit(order[i-1]+1), -dimacs.Lit(order[rng.IntN(i)]+1))
	}
	run("Horn-1M", chain, true)
	run("2SAT-1M", randomFormula(rng, TwoSAT, 1e6, 1e6), true)
	run("XOR-200", expander(100, true), true)
	run("XOR-1M", expander(125_000, true), true)
	run("None-1M", randomFormula(rng, None, 1e6, 1e6), false)
}

func Example() {
	var f dimacs.CNF
	f.Add(1)
	f.Add(-1, 2)
	f.Add(-1, -2, -3)
	_, model := Solve(context.Background(), &f)
	fmt.Println(Classify(&f), model)
	// Output: Horn [1 2 -3]
}
