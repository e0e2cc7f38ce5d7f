package generate_test

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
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

func TestSeedDecidesTheModel(t *testing.T) {
	for seed := range uint64(1000) {
		o := generate.Options{Corners: seed%2 == 0, Large: seed%5 == 0}
		model := oracle.Describe(generate.Model(seed, o))
		if model != oracle.Describe(generate.Model(seed, o)) || model == oracle.Describe(generate.Model(seed+1, o)) {
			t.Fatalf("seed %d:\n%s", seed, model)
		}
	}
}
