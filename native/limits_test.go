package native_test

import (
	"context"
	"errors"
	"runtime/debug"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/native/consistency"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/native/tree"
)

// Each of these is within its own options, but not within 128 MiB.
func TestTablesAreSizedAgainstTheMemoryLimit(t *testing.T) {
	clique := func(n int, values int64) *csp.Model {
		m := &csp.Model{}
		m.Add(&csp.AllDifferent{List: csp.Terms(m.NewArray("x", csp.Range(1, values), n)...)})
		return m
	}
	for name, compute := range map[string]func(ctx context.Context) error{
		"graph": func(ctx context.Context) error {
			_, err := structure.HypergraphOf(clique(7000, 7000)).GraphContext(ctx)
			return err
		},
		"closure": func(ctx context.Context) error {
			_, err := consistency.Enforce(ctx, clique(60, 60), consistency.Options{Level: "pc"})
			return err
		},
		"elimination": func(ctx context.Context) error {
			_, err := tree.Compile(ctx, clique(4, 170), tree.Options{MaxWork: 1e13})
			return err
		},
	} {
		// What earlier tests have left resident would count against the budget.
		debug.FreeOSMemory()
		ctx, release := machine.NewBudget(128 << 20).Enforce(t.Context())
		// The budget's own watch would stop the computation too, but only once it is built.
		if err := compute(ctx); !errors.Is(err, csp.ErrTooLarge) || ctx.Err() != nil {
			t.Errorf("%s: got %v", name, err)
		}
		release()
	}
}
