package presolve

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/testing/flattest"
)

var seeds = flag.Uint64("seeds", 1000, "number of random models")

// only switches off all passes but the named ones.
func only(names ...string) params.Values {
	v := params.Values{}.With(params.PresolveHorizon.Tunable, 1).With(params.PresolveLatticeGain.Tunable, -100)
	for _, s := range passes() {
		if !slices.Contains(names, s.name) {
			v = v.With(s.enabled.Tunable, 0)
		}
	}
	return v
}

func lowered(m *csp.Model, seed uint64) (*flat.Model, error) {
	return lower.Lower(m, lower.Options{
		Keep: flat.AllGlobals, TabulateLimit: 100 * int64(seed%2), NoSharing: seed/2%2 == 0,
	}, &work.Meter{})
}

func cost(m *flat.Model, values []int64) int64 {
	if m.Objective == nil {
		return 0
	}
	return m.Objective.Offset + flattest.Sum(m.Objective.Terms, values)
}

// truth is what enumeration says of a model. Without a solution, best is MaxInt64.
type truth struct{ count, best int64 }

func solve(m *flat.Model, each func(values []int64) error) (truth, error) {
	t := truth{best: math.MaxInt64}
	var fault error
	err := flattest.Enumerate(m, func(values []int64) bool {
		t.count, t.best = t.count+1, min(t.best, cost(m, values))
		if each != nil {
			fault = each(values)
		}
		return fault == nil
	})
	if fault != nil {
		return t, fault
	}
	return t, err
}

func check(m *flat.Model, values []int64) error {
	for v, d := range m.Domains {
		if !d.Contains(values[v]) {
			return fmt.Errorf("%v has variable %d outside its domain", values, v)
		}
	}
	for _, c := range m.Constraints {
		if !flat.Holds(c, values) {
			return fmt.Errorf("%v violates %T %+v", values, c, c)
		}
	}
	return nil
}

// wellFormed checks the promises of package flat that a pass could break.
func wellFormed(m *flat.Model) error {
	distinct := func(vars []flat.Var) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(vars)))) == len(vars)
	}
	for _, c := range m.Constraints {
		ok := true
		switch c := c.(type) {
		case *flat.Linear:
			ok = len(c.Terms) > 0 && m.Domains.InRange(c) && distinct(c.Scope()[:len(c.Terms)]) &&
				!slices.ContainsFunc(c.Terms, func(t flat.Term) bool { return t.Coeff == 0 })
		case *flat.Table:
			ok = len(c.Vars) > 1 && distinct(c.Vars) && c.Tuples.Arity == len(c.Vars)
		case *flat.Bind:
			ok = m.Domains.Min(c.Bool) >= 0 && m.Domains.Max(c.Bool) <= 1
		}
		if !ok {
			return fmt.Errorf("malformed %T %+v", c, c)
		}
	}
	return nil
}

// verify holds a result to the truth about its input.
func verify(input *flat.Model, want truth, r *Result, keepsSolutions, listsDeclared bool) error {
	if err := wellFormed(r.Model); err != nil {
		return err
	}
	seen, restoreDeclared := map[string]bool{}, r.Restorer()
	restored := make([]int64, len(input.Domains))
	got, err := solve(r.Model, func(values []int64) error {
		value := func(v flat.Var) int64 { return values[v] }
		r.Restore(value, restored)
		seen[string(flat.Key{}.With(restored...))] = true
		if cost(input, restored) != cost(r.Model, values) {
			return fmt.Errorf("%v changes its cost", restored)
		}
		if listsDeclared {
			reduced, declared := r.Model.Project(value, nil), input.Project(func(v flat.Var) int64 { return restored[v] }, nil)
			if !slices.Equal(restoreDeclared(reduced), declared) || !slices.Equal(r.Reduce(declared), reduced) {
				return fmt.Errorf("%v and %v do not map to each other", declared, reduced)
			}
		}
		return check(input, restored)
	})
	switch {
	case err != nil:
		return err
	case got.best != want.best, keepsSolutions && (got.count != want.count || len(seen) != int(want.count)):
		return fmt.Errorf("got %+v, want %+v", got, want)
	}
	return nil
}

// eachModel skips the models that are out of reach.
func eachModel(t *testing.T, test func(seed uint64, m *csp.Model, f *flat.Model) error) {
	for seed := range *seeds {
		m := randomModel(seed)
		f, err := lowered(m, seed)
		if err == nil {
			err = test(seed, m, f)
		}
		if err != nil && !errors.Is(err, flattest.ErrTooSlow) && !errors.Is(err, csp.ErrTooLarge) {
			t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(m))
		}
	}
}

func TestEachPassAloneAndAllTogetherAgainstEnumeration(t *testing.T) {
	reduced := map[string]int{}
	eachModel(t, func(seed uint64, m *csp.Model, f *flat.Model) error {
		want, err := solve(f, nil)
		if err != nil {
			return err
		}
		try := func(name string, o Options, keepsSolutions bool) error {
			r, err := Run(f.Clone(), o, &work.Meter{})
			if err != nil || !slices.ContainsFunc(r.Tallies, func(t Tally) bool { return t.Earned > 0 }) {
				return err
			}
			reduced[name]++
			if o.KeepDeclared && slices.ContainsFunc(r.Model.Declared, func(v flat.Var) bool { return v == flat.Zero }) {
				return errors.New("a declared variable is gone")
			}
			if err := verify(f, want, r, keepsSolutions, true); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			return nil
		}
		faults := []error{
			try("all", Options{Source: m}, false),
			try("all that keep solutions", Options{Source: m, KeepSolutions: true, KeepDeclared: seed/4%2 == 0}, true),
			try("all, with no work to spare", Options{Source: m, Params: params.Values{}.With(params.PresolveEffort.Tunable, 0.003)}, false),
		}
		for _, s := range passes() {
			faults = append(faults, try(s.name, Options{Source: m, Params: only(s.name)}, s.traits&losesSolutions == 0))
		}
		for _, fault := range faults {
			if fault != nil {
				return fault
			}
		}
		return nil
	})
	t.Log(reduced)
	for _, s := range passes() {
		if reduced[s.name] < 5 {
			t.Errorf("%s reduced only %d models", s.name, reduced[s.name])
		}
	}
}

// narrowed fixes or halves some domains at random.
func narrowed(f *flat.Model, seed uint64) *flat.Model {
	random, restricted := rand.New(rand.NewPCG(seed, 2)), f.Clone()
	for _, v := range f.Declared {
		if d := f.Domains[v]; random.IntN(3) == 0 {
			restricted.Domains[v] = pick(&maker{Rand: random}, csp.Range(d.Min(), d.Min()), csp.Range(d.Max(), d.Max()), d[len(d)/2:])
		}
	}
	return restricted
}

func TestComponentsAgainstEnumeration(t *testing.T) {
	split := 0
	eachModel(t, func(seed uint64, _ *csp.Model, f *flat.Model) error {
		f = narrowed(f, seed)
		want, err := solve(f, nil)
		if err != nil {
			return err
		}
		parts, _ := Components(f, &work.Meter{})
		split += min(len(parts)-1, 1)
		got, whole := truth{count: 1}, make([]int64, len(f.Domains))
		for _, r := range parts {
			part, err := solve(r.Model, func(values []int64) error {
				r.Restore(func(v flat.Var) int64 { return values[v] }, whole)
				return nil
			})
			if err != nil {
				return err
			}
			got = truth{got.count * part.count, got.best + part.best}
		}
		switch {
		case got.count != want.count || got.count > 0 && got != want:
			return fmt.Errorf("got %+v, want %+v", got, want)
		case got.count == 0:
			return nil
		}
		return check(f, whole)
	})
	if split == 0 {
		t.Error("no model was split")
	}
}
