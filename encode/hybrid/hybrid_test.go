package hybrid

import (
	"flag"
	"fmt"
	"runtime/debug"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
)

var seeds = flag.Uint64("seeds", 3000, "how many random models to try")

func engine(t *testing.T, opts Options) oracle.Engine {
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		opts.Enumerate = enumerate
		return Solve(t.Context(), m, opts, monitor)
	}
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range *seeds {
		m := generate.Model(seed, generate.Options{Corners: seed%3 == 0})
		for _, lazy := range []bool{false, true} {
			opts := Options{Seed: seed, Audit: true, lazy: lazy, NoPresolve: seed%2 == 0}
			if err := oracle.Verify(m, engine(t, opts)); err != nil {
				t.Fatalf("seed %d, %+v: %v", seed, opts, err)
			}
		}
	}
}
