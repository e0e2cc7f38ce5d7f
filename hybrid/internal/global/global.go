// Package global holds the hybrid engine's explaining propagators. Each is set up through
// a [Registry], and from then on sees only an [lcg.Store]. docs/extending.md says how
// to write one.
package global

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// Registry is what a propagator needs of the solver to be set up, at the root.
type Registry interface {
	Add(p lcg.Propagator, tier lcg.Tier) lcg.ID

	OnMin(id lcg.ID, views ...lcg.View)
	OnBounds(id lcg.ID, views ...lcg.View)
	OnDomain(id lcg.ID, views ...lcg.View)
	OnFixed(id lcg.ID, views ...lcg.View)
	OnTrue(id lcg.ID, l lcg.Lit)

	Min(x lcg.View) int64
	Max(x lcg.View) int64
	Tunables() params.Values
	Allocate(bytes int)
	Charge(work int)
}
