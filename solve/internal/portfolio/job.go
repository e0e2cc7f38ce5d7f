// Package portfolio says which workers race on a model, and runs the races that one
// question takes: for a solution, for the best, or for all.
package portfolio

import (
	"context"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// Job is a valid model with the user's choices, which package solve documents.
type Job struct {
	race.Rules
	Model *csp.Model
	// Enumerate asks for every solution, whatever its cost.
	Enumerate bool

	Engine                     string
	Seed                       uint64
	NoPresolve, Audit          bool
	Search, VarOrder, ValOrder string
	SATSolver, Encoding        string
	Proof, ProofCNF            io.Writer
	BinaryProof                bool

	// finder, if not nil, finds the shape of Model for all workers.
	finder *shape.Finder
}

// size is a rough measure of the job's model.
func (j Job) size() int64 { return int64(len(j.Model.Vars) + len(j.Model.Constraints)) }

// Engine keeps the contract of [csp.Monitor].
type Engine func(ctx context.Context, j Job, monitor csp.Monitor) error

// Entrant returns a worker that runs an engine on the job, with a share of 1.
func (j Job) Entrant(name string, run Engine) race.Entrant {
	return race.Entrant{
		Name: name, Engine: name, Params: j.Params, Finder: j.finder, Prior: effort.Prior{Share: 1},
		Run: func(ctx context.Context, monitor csp.Monitor) error { return run(ctx, j, monitor) },
	}
}

// Race runs workers on the job's model.
func (j Job) Race(ctx context.Context, referee race.Referee, entrants []race.Entrant) race.Outcome {
	return j.raceFor(ctx, j.Model, referee, entrants)
}

// raceFor holds solutions to another model than the one that the workers see.
func (j Job) raceFor(ctx context.Context, m *csp.Model, referee race.Referee, entrants []race.Entrant) race.Outcome {
	several := j.Engine == "auto" && slices.ContainsFunc(entrants, func(e race.Entrant) bool { return e.Engine != "tree" })
	return (&race.Race{Rules: j.Rules, Model: m, Referee: referee, PrefixStats: several}).Run(ctx, entrants)
}
