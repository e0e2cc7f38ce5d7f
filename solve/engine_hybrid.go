package solve

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/hybrid"
)

func init() {
	engines["hybrid"] = func(ctx context.Context, j job, monitor csp.Monitor) error {
		return hybrid.Solve(ctx, j.model, hybrid.Options{Enumerate: j.enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, Memory: j.Memory, Audit: j.Audit}, monitor)
	}
}
