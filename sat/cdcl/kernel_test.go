package cdcl_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/sat/cdcl"
)

// holds reads bit i of an assignment as variable i+1, since variable 0 is Blank's.
func holds(assignment uint, l cdcl.Literal) bool { return assignment>>(l/2-1)&1 != uint(l&1) }

func TestKernelCountsAsEnumerationDoes(t *testing.T) {
	const vars = 11
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, consistent := newAtMost(2+random.IntN(5), vars), true
		clauses := make([][]cdcl.Literal, 10+random.IntN(25))
		for i := range clauses {
			for range 2 + random.IntN(3) {
				clauses[i] = append(clauses[i], p.lits[random.IntN(vars)]^cdcl.Literal(random.IntN(3)/2))
			}
			consistent = p.kernel.Add(slices.Clone(clauses[i]))
		}
		want := 0
		for a := range uint(1 << vars) {
			violated := func(clause []cdcl.Literal) bool {
				return !slices.ContainsFunc(clause, func(l cdcl.Literal) bool { return holds(a, l) })
			}
			if bits.OnesCount(a) <= p.limit && !slices.ContainsFunc(clauses, violated) {
				want++
			}
		}
		got := 0
		for ; consistent && p.solve(); got++ {
			var other []cdcl.Literal
			for _, l := range p.decisions {
				other = append(other, l^1)
			}
			p.kernel.Backtrack(0)
			consistent = p.kernel.Add(other) && p.propagate() == nil
			if consistent && got%8 == 0 {
				p.kernel.Reduce(func(cdcl.Literal) bool { return false })
			}
		}
		if got != want {
			t.Errorf("seed %d: got %d solutions, want %d", seed, got, want)
		}
	}
}

func TestKernelCoreFollowsLazyReasons(t *testing.T) {
	p := newAtMost(2, 4)
	for _, l := range []cdcl.Literal{p.lits[0], p.lits[1] ^ 1, p.lits[2]} {
		p.decide(l)
		p.propagate()
	}
	if got := p.kernel.Core(p.lits[3] ^ 1); !slices.Equal(got, []int{3, 1}) {
		t.Errorf("got levels %v", got)
	}
}

func TestKernelReusesReleasedVariables(t *testing.T) {
	p := newAtMost(3, 3)
	p.kernel.Add([]cdcl.Literal{p.lits[0], p.lits[2]})
	p.propagate()
	p.kernel.Reduce(func(cdcl.Literal) bool { return true })
	if !p.solve() || p.kernel.Values()[p.lits[1]] != 0 {
		t.Error("the search touched a released variable")
	}
	if got := p.kernel.NewLiteral(); got != p.lits[1] {
		t.Errorf("got literal %d, want %d again", got, p.lits[1])
	}
}

func TestKernelDecidesByTheActivitySet(t *testing.T) {
	p := newAtMost(8, 8)
	for i, l := range p.lits {
		p.kernel.SetActivity(l, float64(i))
	}
	p.kernel.SetActivity(p.lits[7], 2.5)
	for _, i := range []int{6, 5, 4, 3, 7, 2, 1, 0} {
		l, _ := p.kernel.Next(false)
		if l&^1 != p.lits[i] {
			t.Fatalf("decided %d, want the variable of %d", l, p.lits[i])
		}
		p.decide(l)
	}
}
