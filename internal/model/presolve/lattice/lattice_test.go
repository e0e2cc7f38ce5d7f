package lattice

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/internal/search/work"
)

func never() bool { return false }

// coordinates returns those of x, and whether they lead back to it.
func (l *Lattice) coordinates(x []int64) (t Vector, member bool) {
	rest := NewVector(x)
	rest.subtract(big.NewInt(1), l.Origin)
	for _, dual := range l.duals {
		t = append(t, dual.dot(rest))
	}
	for j, b := range l.Basis {
		rest.subtract(t[j], b)
	}
	return t, leastNonzero(rest) < 0
}

func TestLatticeAgainstEnumeration(t *testing.T) {
	const vars, values = 4, 4
	solutions := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 0))
		low, size := rng.Int64N(7)-3, []int64{3, 30, 1 << 55}[seed%3]
		point := func(number int) (x []int64) {
			for ; len(x) < vars; number /= values {
				x = append(x, low+int64(number%values))
			}
			return x
		}
		l := New(slices.Repeat([]int64{low}, vars), slices.Repeat([]int64{low + values - 1}, vars), &work.Meter{})
		fails, solvable, planted := make([]bool, values*values*values*values), true, point(rng.IntN(256))
		for k := rng.IntN(3); k >= 0 && solvable; k-- {
			var coeffs []int64
			for range vars {
				coeffs = append(coeffs, rng.Int64N(2*size)-size)
			}
			total := NewVector(coeffs).dot(NewVector(planted)).Int64() + rng.Int64N(4)/3
			for number := range fails {
				fails[number] = fails[number] || NewVector(coeffs).dot(NewVector(point(number))).Int64() != total
			}
			solvable = l.Require(coeffs, total)
			l.Reduce(never)
		}
		for number, failed := range fails {
			coordinates, member := l.coordinates(point(number))
			if failed == (member && solvable) {
				t.Fatalf("seed %d: %v is on the wrong side", seed, point(number))
			}
			for j := 0; j < len(coordinates) && !failed; j++ {
				solutions++
				if lo, hi := l.Range(j); coordinates[j].Cmp(lo) < 0 || coordinates[j].Cmp(hi) > 0 {
					t.Fatalf("seed %d: %v lies outside %v..%v", seed, coordinates[j], lo, hi)
				}
			}
		}
	}
	if solutions < 100 {
		t.Errorf("only %d coordinates were checked", solutions)
	}
}

// The coefficients are near 1, 2 and 3 times 10,000, so x + 2y + 3z is nearly fixed.
func TestReducingFindsTheThinDirection(t *testing.T) {
	l := New([]int64{0, 0, 0}, []int64{1000, 1000, 1000}, &work.Meter{})
	l.Require([]int64{10_000, 20_001, 30_005}, 9_001_000)
	l.Reduce(never)
	if lo, hi := l.Range(1); lo.Cmp(hi) != 0 {
		t.Errorf("the last coordinate lies in %v..%v, want one value", lo, hi)
	}
}
