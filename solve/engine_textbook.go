package solve

import (
	"cmp"
	"context"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/native/backtrack"
)

// textbookSearch is the engine "native" under a search other than "mac".
func textbookSearch(ctx context.Context, j job, monitor csp.Monitor) error {
	o := backtrack.Options{Search: j.Search, VarOrder: j.VarOrder, ValOrder: j.ValOrder, Enumerate: j.enumerate}
	if o.VarOrder == "adaptive" {
		// Without restarts, there is no turn at which to change the heuristic.
		o.VarOrder = "dom/wdeg"
	}
	return backtrack.Solve(ctx, j.model, o, monitor)
}

// validateSearch also puts the names in lower case, as textbooks write MRV.
func (o *Options) validateSearch() error {
	check := func(what string, name *string, choices ...string) error {
		*name = strings.ToLower(*name)
		return suggest.OneOf(what, cmp.Or(*name, choices[0]), choices)
	}
	return cmp.Or(
		check("search", &o.Search, "bt", "bj", "cbj", "fc", "mac"),
		check("variable order", &o.VarOrder, "input", "mrv", "degree", "dom/wdeg", "adaptive"),
		check("value order", &o.ValOrder, "min", "max", "lcv"),
	)
}
