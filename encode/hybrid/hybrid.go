// Package hybrid forwards to the hybrid engine.
//
// Deprecated: use [github.com/tandem-csp/tandem/hybrid].
package hybrid

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
)

// Options steers [Solve].
//
// Deprecated: use [hybrid.Options].
type Options struct {
	Enumerate  bool
	Seed       uint64
	NoPresolve bool
	Memory     int64
	Audit      bool
}

// Solve runs the hybrid engine.
//
// Deprecated: use [hybrid.Solve].
func Solve(ctx context.Context, m *csp.Model, opts Options, monitor csp.Monitor) error {
	return hybrid.Solve(ctx, m, hybrid.Options{
		Enumerate: opts.Enumerate, Seed: opts.Seed, NoPresolve: opts.NoPresolve, Memory: opts.Memory, Audit: opts.Audit,
	}, monitor)
}
