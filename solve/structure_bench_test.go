package solve_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// The benchmarks start from the text of a file, and run on default options.

func ladder(rungs int) (edges [][2]int) {
	for v := range 2 * rungs {
		if v%2 == 1 {
			edges = append(edges, [2]int{v - 1, v})
		}
		if v >= 2 {
			edges = append(edges, [2]int{v - 2, v})
		}
	}
	return edges
}

func randomTree(vertices int) (edges [][2]int) {
	random := rand.New(rand.NewPCG(1, 1))
	for v := 1; v < vertices; v++ {
		edges = append(edges, [2]int{random.IntN(v), v})
	}
	return edges
}

// colouring spells the 4-colouring of a graph, with its vertices shuffled.
func colouring(vertices int, edges [][2]int) string {
	var text strings.Builder
	fmt.Fprintf(&text, `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[%d]"> 1..4 </array></variables>`, vertices)
	text.WriteString("<constraints><group><intension> ne(%0,%1) </intension>\n")
	place := rand.New(rand.NewPCG(2, 2)).Perm(vertices)
	for _, e := range edges {
		fmt.Fprintf(&text, "<args> x[%d] x[%d] </args>\n", place[e[0]], place[e[1]])
	}
	return text.String() + "</group></constraints></instance>\n"
}

func problemOf(tb testing.TB, text string) *solve.Problem {
	tb.Helper()
	p, err := solve.Read(tb.Context(), "generated", strings.NewReader(text))
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func benchmarkAnswer(b *testing.B, text string, want csp.Status) {
	for b.Loop() {
		startCold(b)
		if result, err := solve.Solve(b.Context(), problemOf(b, text), solve.Options{}); err != nil || result.Status != want {
			b.Fatalf("got %v, %v", result.Status, err)
		}
	}
}

// ladderColourings is 12 for the first rung, times 7 for each other.
func ladderColourings(rungs int64) *big.Int {
	n := new(big.Int).Exp(big.NewInt(7), big.NewInt(rungs-1), nil)
	return n.Mul(n, big.NewInt(12))
}

func BenchmarkStructureCountLadder(b *testing.B) {
	text := colouring(10_000, ladder(5000))
	for b.Loop() {
		if n, err := solve.Count(b.Context(), problemOf(b, text), solve.Options{}); err != nil || n.Cmp(ladderColourings(5000)) != 0 {
			b.Fatalf("got %v, %v", n, err)
		}
	}
}

func BenchmarkStructureSolveLadder(b *testing.B) {
	for _, rungs := range []int{5000, 50_000} {
		b.Run(fmt.Sprint(rungs), func(b *testing.B) { benchmarkAnswer(b, colouring(2*rungs, ladder(rungs)), csp.Satisfiable) })
	}
}

func BenchmarkStructureSolveTree(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkAnswer(b, colouring(n, randomTree(n)), csp.Satisfiable) })
	}
}

// millionClauses spells a formula in which clause i is what clause returns.
func millionClauses(vars int, clause func(i int) string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "p cnf %d 1000000\n", vars)
	for i := range 1_000_000 {
		text.WriteString(clause(i) + " 0\n")
	}
	return text.String()
}

// Each variable follows from two earlier ones, so that propagation reaches all.
func BenchmarkStructureHorn(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 3))
	name := random.Perm(1_000_000)
	benchmarkAnswer(b, millionClauses(len(name), func(i int) string {
		if i == 0 {
			return fmt.Sprint(name[0] + 1)
		}
		return fmt.Sprint(-name[random.IntN(i)]-1, -name[i-1]-1, name[i]+1)
	}), csp.Satisfiable)
}

// Each clause has a literal of a hidden solution, in which the even variables hold.
func BenchmarkStructureTwoSAT(b *testing.B) {
	const vars = 500_000
	random := rand.New(rand.NewPCG(4, 4))
	benchmarkAnswer(b, millionClauses(vars, func(int) string {
		v := 1 + random.IntN(vars)
		return fmt.Sprint(v*(1-2*(v%2)), (1+random.IntN(vars))*(1-2*random.IntN(2)))
	}), csp.Satisfiable)
}

// parities spells Tseitin's formula for a random 4-regular graph, which is an
// expander: a variable for each of 200 edges, and an odd parity at odd vertices.
func parities(oddVertices int) string {
	const vertices = 100
	random := rand.New(rand.NewPCG(5, 5))
	incident := make([][]int, vertices)
	for cycle := range 2 {
		tour := random.Perm(vertices)
		for i, v := range tour {
			edge, next := cycle*vertices+i+1, tour[(i+1)%vertices]
			incident[v], incident[next] = append(incident[v], edge), append(incident[next], edge)
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "p cnf %d %d\n", 2*vertices, 8*vertices)
	for v, edges := range incident {
		for signs := range 16 {
			if odd := (signs^signs>>1^signs>>2^signs>>3)&1 == 1; odd == (v < oddVertices) {
				continue
			}
			for i, edge := range edges {
				fmt.Fprint(&text, edge*(1-2*(signs>>i&1)), " ")
			}
			text.WriteString("0\n")
		}
	}
	return text.String()
}

func BenchmarkStructureXOR(b *testing.B) { benchmarkAnswer(b, parities(1), csp.Unsatisfiable) }
