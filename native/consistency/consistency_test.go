package consistency_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/native/backtrack"
	"github.com/tandem-csp/tandem/native/consistency"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

func allLevels() []string {
	return strings.Fields("nc fc ac1 ac3 gac bc pc k:1 k:2 k:3 k:4 sac dac dpc dic:2 dic:3 dic:4 adc")
}

// randomNetwork has five variables, and tables on up to three of them.
func randomNetwork(random *rand.Rand) *csp.Model {
	m := &csp.Model{}
	for i := range 5 {
		m.NewVar(fmt.Sprint("x", i), csp.Range(0, 3).Without(csp.Values(random.Int64N(6))))
	}
	for range 3 + random.IntN(6) {
		scope := shuffled(m.Vars, random)[:[]int{1, 2, 2, 2, 2, 3}[random.IntN(6)]]
		table := &csp.Table{Arity: len(scope)}
		tightness := 0.15 * float64(len(scope))
		for values := range assignments(scope, whole, make([]int64, 5)) {
			if random.Float64() < tightness*1.3 {
				for _, v := range scope {
					table.Cells = append(table.Cells, values[v.Index])
				}
			}
		}
		m.Add(&csp.Extension{List: csp.Terms(scope...), Table: table, Conflicts: true})
	}
	return m
}

func shuffled(vars []*csp.Var, random *rand.Rand) []*csp.Var {
	vars = slices.Clone(vars)
	random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	return vars
}

func optionsFor(level string, m *csp.Model, random *rand.Rand) consistency.Options {
	o := consistency.Options{Level: level}
	if level[0] == 'd' || level == "adc" {
		o.Order = shuffled(m.Vars, random)
	}
	if level == "fc" || random.IntN(4) == 0 {
		o.Assign = map[*csp.Var]int64{}
		for _, v := range shuffled(m.Vars, random)[:min(len(m.Vars), 1+random.IntN(2))] {
			o.Assign[v] = v.Domain.Max()
		}
	}
	return o
}

func assigned(m *csp.Model, o consistency.Options) *csp.Model {
	m = remodel.WithConstraints(m, m.Constraints)
	for v, value := range o.Assign {
		m.Vars[v.Index].Domain = csp.Values(value)
	}
	return m
}

func TestEachLevelIsItsDefinition(t *testing.T) {
	for _, level := range allLevels() {
		tightened := 0
		for seed := range uint64(60) {
			random := rand.New(rand.NewPCG(seed, 1))
			m := randomNetwork(random)
			o := optionsFor(level, m, random)
			o.Trace = func(consistency.Removal) { tightened++ }
			got, err := consistency.Enforce(t.Context(), m, o)
			if err != nil {
				t.Fatal(err)
			}
			if err := matchesDefinition(m, o, got); err != nil {
				t.Fatalf("%s, seed %d: %v\n%s", level, seed, err, oracle.Describe(m))
			}
		}
		if tightened < 20 {
			t.Errorf("%s removed only %d values and tuples", level, tightened)
		}
	}
}

func TestNoLevelLosesASolution(t *testing.T) {
	for seed := range uint64(540) {
		m := generate.Model(seed, generate.Options{Corners: seed%5 == 0})
		o := optionsFor(allLevels()[seed%uint64(len(allLevels()))], m, rand.New(rand.NewPCG(seed, 2)))
		got, err := consistency.Enforce(t.Context(), m, o)
		if err == nil {
			err = got.Model.Validate()
		}
		if err == nil && (o.Level == "gac" || o.Level == "fc") {
			err = matchesDefinition(m, o, got)
		}
		if err != nil {
			t.Fatalf("%s, seed %d: %v\n%s", o.Level, seed, err, oracle.Describe(m))
		}
		if after, before := oracle.Solve(got.Model).Count, oracle.Solve(assigned(m, o)).Count; after != before {
			t.Fatalf("%s, seed %d: %d solutions became %d", o.Level, seed, before, after)
		}
	}
}

func TestSearchAfterAdaptiveConsistencyMeetsNoDeadEnd(t *testing.T) {
	spared := 0
	for seed := range uint64(400) {
		m := randomNetwork(rand.New(rand.NewPCG(seed, 3)))
		got, err := consistency.Enforce(t.Context(), m, consistency.Options{Level: "adc", Order: m.Vars})
		if err != nil {
			t.Fatal(err)
		}
		before, after := &oracle.Recorder{Model: m, Enumerate: true}, &oracle.Recorder{Model: got.Model, Enumerate: true}
		for _, r := range []*oracle.Recorder{before, after} {
			if err := backtrack.Solve(t.Context(), r.Model, backtrack.Options{Enumerate: true}, r); err != nil {
				t.Fatal(err)
			}
		}
		if got.Refuted != (before.Count == 0) || !got.Refuted && after.Stats["failures"] > 0 {
			t.Fatalf("seed %d: refuted %v with %d solutions and %v", seed, got.Refuted, before.Count, after.Stats)
		}
		if !got.Refuted && before.Stats["failures"] > 0 {
			spared++
		}
	}
	if spared < 50 {
		t.Errorf("only %d networks had dead ends to spare", spared)
	}
}

func TestLargeConstraintsAreExact(t *testing.T) {
	wide, hall, parity := &csp.Model{}, &csp.Model{}, &csp.Model{}
	x := wide.NewArray("x", csp.Range(0, 1e9), 2)
	wide.Require(csp.Ge.Of(csp.Add.Of(x[0], x[1]), csp.Int(1.5e9)))
	x = hall.NewArray("x", csp.Range(1, 24), 25)
	x[0].Domain = csp.Range(1, 26)
	hall.Add(&csp.AllDifferent{List: csp.Terms(x...)})
	x = parity.NewArray("x", csp.Values(0, 3, 6), 40)
	x[0].Domain = csp.Range(0, 6)
	parity.Require(csp.Eq.Of(csp.Add.Of(csp.Terms(x...)...), csp.Int(100)))
	for _, c := range []struct {
		m           *csp.Model
		level, want string
	}{{wide, "bc", "500000000..1000000000"}, {hall, "gac", "25 26"}, {parity, "gac", "1 4"}} {
		got, err := consistency.Enforce(t.Context(), c.m, consistency.Options{Level: c.level})
		if err != nil || got.Model.Vars[0].Domain.String() != c.want {
			t.Errorf("%s: got %+v, %v; want %s", c.level, got, err, c.want)
		}
	}
}

func TestAClosureThatCannotFitIsRefused(t *testing.T) {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(1, 30), 30)
	for j := range x {
		for i := range j {
			m.Require(csp.Ne.Of(x[i], x[j]))
		}
	}
	for level, width := range map[string]string{"adc": "width 29", "dic:9": "width 29", "k:9": "width 8"} {
		_, err := consistency.Enforce(t.Context(), m, consistency.Options{Level: level})
		if !errors.Is(err, csp.ErrTooLarge) || !strings.Contains(err.Error(), width) {
			t.Errorf("%s: got %v", level, err)
		}
	}
}

func ExampleEnforce() {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(1, 5)), m.NewVar("y", csp.Range(1, 5))
	m.Require(csp.Lt.Of(csp.Mul.Of(csp.Int(2), x), y))
	closure, _ := consistency.Enforce(context.Background(), m, consistency.Options{Level: "ac3"})
	for _, v := range closure.Model.Vars {
		fmt.Println(v.Name, v.Domain)
	}
	// Output:
	// x 1 2
	// y 3..5
}
