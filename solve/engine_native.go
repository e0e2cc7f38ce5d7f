package solve

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native"
)

func init() {
	engines["native"] = func(ctx context.Context, j job, monitor csp.Monitor) error {
		return native.Solve(ctx, j.model, native.Options{Enumerate: j.enumerate, Seed: j.Seed, NoPresolve: j.NoPresolve, VarOrder: j.VarOrder, ValOrder: j.ValOrder}, monitor)
	}
}
