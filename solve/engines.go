package solve

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
)

// job is one run of one engine.
type job struct {
	Options
	model     *csp.Model
	enumerate bool
}

// engine keeps the contract of [csp.Monitor].
type engine func(ctx context.Context, j job, monitor csp.Monitor) error

// engines is filled by each engine's file, from its init function.
var engines = map[string]engine{}

// entrant is an engine in a race, with its share of the time.
type entrant struct {
	name  string
	run   engine
	share float64
	job   job
}

// lineUp chooses the engines for a job.
func lineUp(j job) []entrant {
	if j.Search != "" && j.Search != "mac" {
		return []entrant{{j.Engine, textbookSearch, 1, j}}
	}
	if j.Engine != "auto" {
		return []entrant{{j.Engine, engines[j.Engine], 1, j}}
	}
	return portfolio(j)
}
