package lower_test

import (
	"errors"
	"flag"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/testing/flattest"
)

var seeds = flag.Uint64("seeds", 2500, "number of random models")

// engine lowers a model, and then adapts it to an engine that takes less.
func engine(first, then lower.Options, halfReified bool) oracle.Engine {
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		first.Enumerate = enumerate
		meter := &work.Meter{}
		f, err := lower.Lower(m, first, meter)
		if err == nil {
			f, err = lower.Decompose(f, then, meter)
		}
		if err == nil && halfReified && !enumerate {
			f, err = lower.HalfReify(f, meter)
		}
		if err == nil && halfReified {
			f, err = lower.GroupChoices(f, meter)
		}
		if err != nil {
			return err
		}
		return flattest.Search(f, monitor)
	}
}

func TestLoweringAgainstEnumeration(t *testing.T) {
	skipped := uint64(0)
	for seed := range *seeds {
		first := lower.Options{
			NoSharing:     seed&6 == 0,
			Keep:          flat.AllGlobals * flat.Globals(seed>>3&1),
			TabulateLimit: 1000 * int64(seed>>4&1),
			Params:        params.Values{}.With(params.ListPairs.Tunable, 0),
		}
		then := first
		if seed>>5&1 == 0 {
			then = lower.Options{}
		}
		kinds := generate.Options{Corners: seed%3 != 0}
		if seed%5 < 2 {
			kinds.Kinds = []string{"intension"}
		}
		err := oracle.Verify(generate.Model(seed, kinds), engine(first, then, seed&1 != 0))
		if errors.Is(err, flattest.ErrTooSlow) || errors.Is(err, csp.ErrTooLarge) {
			skipped++
		} else if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, first, err)
		}
	}
	t.Logf("%d skipped", skipped)
	if skipped > *seeds/5 {
		t.Errorf("%d of %d models were out of reach", skipped, *seeds)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestADisjunctionOfTwoNeedsOneGateAndOneDirection(t *testing.T) {
	var m csp.Model
	x := m.NewArray("x", csp.Range(0, 99), 4)
	multiple := csp.Eq.Of(csp.Mod.Of(x[3], csp.Int(40)), csp.Int(7))
	m.Require(csp.Or.Of(csp.And.Of(csp.Lt.Of(x[0], x[1]), multiple), csp.Ne.Of(x[1], x[2])))
	functional := must(lower.Lower(&m, lower.Options{}, &work.Meter{}))
	before := len(functional.Constraints)
	f := must(lower.HalfReify(functional, &work.Meter{}))
	// Two comparisons, and the four gaps around 7, 47 and 87.
	if len(f.Constraints) != 6 || len(functional.Constraints) != before {
		t.Errorf("%d constraints are left of %d, want 6", len(f.Constraints), before)
	}
	open := slices.DeleteFunc(slices.Clone(f.Domains), func(d csp.Domain) bool { return d.Size() == 1 })
	if len(open) != len(x)+1 {
		t.Errorf("%d open variables, want %d", len(open), len(x)+1)
	}
}

func TestALargeTableIsDecomposedAndTheRestShared(t *testing.T) {
	var m csp.Model
	x := m.NewArray("x", csp.Range(0, 99), 3)
	m.Require(csp.Lt.Of(x[0], x[2]))
	m.Require(csp.Eq.Of(x[2], csp.Mul.Of(x[0], x[1])))
	tabulated := must(lower.Lower(&m, lower.Options{TabulateLimit: 20_000}, &work.Meter{}))
	f := must(lower.Decompose(tabulated, lower.Options{TabulateLimit: 2000}, &work.Meter{}))
	_, wasTable := tabulated.Constraints[1].(*flat.Table)
	_, isProduct := f.Constraints[1].(*flat.Product)
	if !wasTable || !isProduct || f.Constraints[0] != tabulated.Constraints[0] {
		t.Errorf("%T became %T", tabulated.Constraints[1], f.Constraints[1])
	}
}
