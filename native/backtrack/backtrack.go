// Package backtrack holds the textbook searches: chronological backtracking,
// backjumping, conflict-directed backjumping and forward checking. They count
// their nodes and constraint checks, so that they can be compared.
//
// They test a constraint once all its variables have values, and know nothing
// else about it, except that an allDifferent stands for its pairs.
package backtrack

import (
	"cmp"
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/suggest"
)

// Options steers [Solve]. An empty name means the first that is listed.
type Options struct {
	// Search is "bt", "bj" (Gaschnig's), "cbj" (Prosser's) or "fc".
	Search string
	// VarOrder is "input", "mrv" (fewest remaining values), "degree" (most
	// constraints with unassigned variables) or "dom/wdeg". Ties go to the
	// variable that was declared first.
	VarOrder string
	// ValOrder is "min", "max" or "lcv" (least constraining value).
	ValOrder string
	// Enumerate reports each solution, whatever its cost.
	Enumerate bool
}

// Solve searches a valid model, under the contract of [csp.Monitor]. Its
// statistics are "nodes" (values tried), "checks" (constraints tested) and
// "failures" (variables none of whose values passed).
func Solve(ctx context.Context, m *csp.Model, o Options, monitor csp.Monitor) error {
	o.Search, o.VarOrder, o.ValOrder = cmp.Or(o.Search, "bt"), cmp.Or(o.VarOrder, "input"), cmp.Or(o.ValOrder, "min")
	if err := cmp.Or(
		suggest.OneOf("search", o.Search, []string{"bt", "bj", "cbj", "fc"}),
		suggest.OneOf("variable order", o.VarOrder, []string{"input", "mrv", "degree", "dom/wdeg"}),
		suggest.OneOf("value order", o.ValOrder, []string{"min", "max", "lcv"}),
	); err != nil {
		return err
	}
	s := &search{Options: o, Meter: worker.Start(ctx, monitor).Meter, model: m, monitor: monitor}
	if s.load() {
		s.extend(0)
	}
	s.report()
	return s.Err()
}

func (s *search) report() {
	s.monitor.Stat("nodes", s.nodes)
	s.monitor.Stat("checks", s.checks)
	s.monitor.Stat("failures", s.failures)
}
