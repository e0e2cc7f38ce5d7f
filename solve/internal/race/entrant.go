package race

import (
	"context"
	"math/big"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Engine keeps the contract of [csp.Monitor].
type Engine func(ctx context.Context, monitor csp.Monitor) error

// Entrant is a worker that is lined up for a race.
type Entrant struct {
	// Name tells it from the other workers of its engine.
	Name, Engine string
	Run          Engine
	Role         worker.Role
	Params       params.Values
	// Prepared is nil for an engine that prepares the model itself.
	Prepared *Prepared
	// Finder is nil for an engine that finds the shape itself.
	Finder *shape.Finder
	// Exchange, if not nil, carries clauses between it and others.
	Exchange *worker.Exchange

	// Prior is its share of the time, before the allocator follows its gains.
	effort.Prior
	// UnsolvedFloor raises the prior's floor until there is a solution.
	UnsolvedFloor float64
	// Delay is the work that a worker of share 1 does before this one starts.
	Delay float64
	// Followers are started when it ends well, which then settles nothing.
	Followers []Entrant
	// Spare marks the further workers of an engine, which are evicted first.
	Spare, EvictLast bool
	// Count, if not nil, is where an engine that counts without listing leaves its result.
	Count *big.Int

	restarts int
}

// Prepared is where one worker leaves the presolved model for its followers.
type Prepared struct{ Problem *pipeline.Problem }

// title is what a message calls the worker.
func (e Entrant) title() string {
	if e.Followers != nil {
		return e.Name
	}
	return "the engine " + e.Engine
}
