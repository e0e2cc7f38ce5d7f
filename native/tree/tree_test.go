package tree_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/native/tree"
)

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(700) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		err := oracle.Verify(m, func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
			return tree.Solve(t.Context(), m, tree.Options{Enumerate: enumerate, NoPresolve: seed%3 == 0}, monitor)
		})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// The small budgets force a cutset on some of the models.
func TestQueriesAgreeWithEnumeration(t *testing.T) {
	conditioned := 0
	for seed := range uint64(700) {
		m := generate.Model(seed, generate.Options{})
		if m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
			continue
		}
		network, err := tree.Compile(t.Context(), m, tree.Options{Memory: 2000 << (seed % 5), NoPresolve: seed%2 == 0})
		if errors.Is(err, csp.ErrTooLarge) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		if cutset := network.Stats()["cutset"]; cutset > 8 {
			continue
		} else if cutset > 0 {
			conditioned++
		}
		random := rand.New(rand.NewPCG(seed, 0))
		for _, size := range []int{1, 0, 2} {
			given := tree.Assignment{}
			for range size {
				v := m.Vars[random.IntN(len(m.Vars))]
				given[v] = v.Domain.Min() + random.Int64N(3)
			}
			if err := checkQueries(t.Context(), m, network, given); err != nil && !errors.Is(err, csp.ErrTooLarge) {
				t.Fatalf("seed %d, given %v: %v\n%s", seed, given, err, oracle.Describe(m))
			}
		}
	}
	if conditioned < 8 {
		t.Errorf("only %d models had a cutset", conditioned)
	}
}

func checkQueries(ctx context.Context, m *csp.Model, network *tree.Network, given tree.Assignment) error {
	narrowed := *m
	narrowed.Constraints = slices.Clone(m.Constraints)
	for v, value := range given {
		narrowed.Require(csp.Eq.Of(v, csp.Int(value)))
	}
	want := oracle.Solve(&narrowed)
	count, err1 := network.Count(ctx, given)
	best, err2 := network.Best(ctx, given)
	found, err3 := network.Sample(ctx, given, 3, 1)
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	if count.Int64() != want.Count || (best != nil) != (want.Count > 0) || len(found) != 3*int(min(want.Count, 1)) {
		return fmt.Errorf("count %v, best %v and samples %v for %d solutions", count, best, found, want.Count)
	}
	if best != nil {
		found = append(found, best)
		if m.Objective != nil && !slices.Equal(m.Objective.Cost(best), want.Optimum) {
			return fmt.Errorf("%v does not cost %v", best, want.Optimum)
		}
	}
	listed := map[string]bool{}
	for values, err := range network.Solutions(ctx, given) {
		if err != nil {
			return err
		}
		found = append(found, values)
		listed[fmt.Sprint(values)] = true
	}
	for _, values := range found {
		if len(csp.Check(&narrowed, values)) > 0 || int64(len(listed)) != want.Count {
			return fmt.Errorf("%v among %d of %d solutions", values, len(listed), want.Count)
		}
	}
	return nil
}

func compile(t *testing.T, m *csp.Model, options tree.Options) *tree.Network {
	t.Helper()
	network, err := tree.Compile(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

// ascending has the 35 sorted lists of four values below 4, most of which start
// with 0.
func ascending() *csp.Model {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 3), 4)
	for j := range x {
		for i := range j {
			m.Require(csp.Le.Of(x[i], x[j]))
		}
	}
	return m
}

func TestSamplesAreUniform(t *testing.T) {
	for _, memory := range []int64{0, 3000} {
		network := compile(t, ascending(), tree.Options{Memory: memory})
		if conditioned := network.Stats()["cutset"] > 0; conditioned != (memory > 0) {
			t.Fatalf("memory %d: %v", memory, network.Stats())
		}
		samples, err := network.Sample(t.Context(), nil, 35*400, 1)
		seen := map[string]float64{}
		for _, values := range samples {
			seen[fmt.Sprint(values)]++
		}
		chiSquared := 0.0
		for _, n := range seen {
			chiSquared += (n - 400) * (n - 400) / 400
		}
		// Uniform draws exceed 65 once in a thousand runs.
		if err != nil || len(seen) != 35 || chiSquared > 65 {
			t.Errorf("memory %d: %d solutions, chi-squared %.0f, error %v", memory, len(seen), chiSquared, err)
		}
	}
}

func TestWideConstraintsAreChains(t *testing.T) {
	half, permutations := &csp.Model{}, &csp.Model{}
	half.Require(csp.Eq.Of(csp.Add.Of(csp.Terms(half.NewArray("x", csp.Range(0, 1), 200)...)...), csp.Int(100)))
	permutations.Add(&csp.AllDifferent{List: csp.Terms(permutations.NewArray("x", csp.Range(1, 12), 12)...)})
	for m, want := range map[*csp.Model]*big.Int{half: new(big.Int).Binomial(200, 100), permutations: new(big.Int).MulRange(1, 12)} {
		network := compile(t, m, tree.Options{})
		if got, err := network.Count(t.Context(), nil); err != nil || got.Cmp(want) != 0 || network.Stats()["width"] != 2 {
			t.Errorf("got %v, %v, %v; want %v at width 2", got, err, network.Stats(), want)
		}
	}
}

func TestMaxWorkRefusesAClique(t *testing.T) {
	m := &csp.Model{}
	m.Add(&csp.AllDifferent{List: csp.Terms(m.NewArray("x", csp.Range(1, 40), 40)...)})
	if _, err := tree.Compile(t.Context(), m, tree.Options{MaxWork: 1e9}); !errors.Is(err, csp.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestAStoppedQueryLeavesTheNetworkSound(t *testing.T) {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 199), 4)
	for i := range 3 {
		m.Require(csp.Ne.Of(x[i], x[i+1]))
	}
	network, given := compile(t, m, tree.Options{}), tree.Assignment{x[1]: 5}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := network.Count(stopped, given); !errors.Is(err, csp.ErrStopped) {
		t.Errorf("got %v", err)
	}
	if got, err := network.Count(t.Context(), given); err != nil || got.Int64() != 199*199*199 {
		t.Errorf("got %v, %v", got, err)
	}
}

func ExampleCompile() {
	m := &csp.Model{}
	ring := m.NewArray("x", csp.Range(1, 3), 70)
	for i, v := range ring {
		m.Require(csp.Ne.Of(v, ring[(i+1)%len(ring)]))
	}
	ctx := context.Background()
	network, _ := tree.Compile(ctx, m, tree.Options{})
	fmt.Println(network.Count(ctx, nil))
	fmt.Println(network.Count(ctx, tree.Assignment{ring[0]: 1, ring[2]: 1}))
	// Output:
	// 1180591620717411303426 <nil>
	// 196765270119568550572 <nil>
}

// A product's result spans a wide interval, of which only a few values can occur.
func TestNestedProductsStaySparse(t *testing.T) {
	var m csp.Model
	x, y, z := m.NewVar("x", csp.Values(-2, 4)), m.NewVar("y", csp.Values(4, 6)), m.NewVar("z", csp.Values(7, 10))
	m.Objective = &csp.Objective{Maximize: true, Aggregate: csp.ProductOf, List: csp.Terms(y, z, y), Coeffs: csp.Terms(y, x, z)}
	network, err := tree.Compile(t.Context(), &m, tree.Options{MaxWork: 10_000_000})
	if err != nil {
		t.Fatal(err)
	}
	if best, err := network.Best(t.Context(), nil); err != nil || m.Objective.Cost(best)[0] != 86400 {
		t.Errorf("got %v, %v", best, err)
	}
}

// A power with a variable exponent is a chain of choices among products, whose few
// values lie far apart.
func TestSparsePowerTakesLittleWork(t *testing.T) {
	var m csp.Model
	base, exponent, y := m.NewVar("base", csp.Values(-1, 0, 3, 5, 6, 7, 8)), m.NewVar("exponent", csp.Range(-2, 3)), m.NewVar("y", csp.Range(6, 9))
	power := csp.Pow.Of(csp.Mul.Of(csp.Int(9), base), exponent)
	m.Add(&csp.Precedence{List: []csp.Expr{y, power, y}, Values: []int64{7, 9}})
	network, err := tree.Compile(t.Context(), &m, tree.Options{MaxWork: 100_000_000})
	if err != nil {
		t.Fatal(err)
	}
	if n, err := network.Count(t.Context(), nil); err != nil || n.Int64() != oracle.Solve(&m).Count {
		t.Errorf("got %v, %v", n, err)
	}
}
