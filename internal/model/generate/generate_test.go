package generate_test

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

func TestEachKindIsSmallAndNearTheBorder(t *testing.T) {
	const seeds = 100
	for _, kind := range generate.Kinds() {
		satisfiable := 0
		for seed := range uint64(seeds) {
			m := generate.Model(seed, generate.Options{Kinds: []string{kind}, Corners: seed%2 == 0})
			if oracle.Space(m) > 10000 || m.Constraints[0].Kind() != kind {
				t.Fatalf("%s, seed %d:\n%s", kind, seed, oracle.Describe(m))
			}
			if oracle.Solve(m).Count > 0 {
				satisfiable++
			}
		}
		if satisfiable < seeds/3 || satisfiable == seeds {
			t.Errorf("%s: %d of %d models are satisfiable", kind, satisfiable, seeds)
		}
	}
}

func TestShapesAreSmallAndMostlySatisfiable(t *testing.T) {
	const seeds = 100
	for _, shape := range generate.Shapes() {
		satisfiable, huge := 0, 0
		for seed := range uint64(seeds) {
			generate.Model(seed, generate.Options{Shape: shape, Large: true})
			m := generate.Model(seed, generate.Options{Shape: shape})
			if oracle.Space(m) > 10000 || m.Objective == nil && shape != generate.HugeLinear {
				t.Fatalf("shape %d, seed %d:\n%s", shape, seed, oracle.Describe(m))
			}
			answer := oracle.Solve(m)
			if answer.Count > 0 {
				satisfiable++
			}
			if answer.Optimum != nil && max(answer.Optimum[0], -answer.Optimum[0]) > 1<<59 {
				huge++
			}
		}
		if satisfiable < seeds/2 || (huge > 0) != (shape == generate.HugeLinear) {
			t.Errorf("shape %d: %d of %d models are satisfiable, and %d have a huge optimum", shape, satisfiable, seeds, huge)
		}
	}
}

func TestSeedDecidesTheModel(t *testing.T) {
	for seed := range uint64(1000) {
		o := generate.Options{Corners: seed%2 == 0, Large: seed%5 == 0}
		model := oracle.Describe(generate.Model(seed, o))
		if model != oracle.Describe(generate.Model(seed, o)) || model == oracle.Describe(generate.Model(seed+1, o)) {
			t.Fatalf("seed %d:\n%s", seed, model)
		}
	}
}
