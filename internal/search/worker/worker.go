// Package worker is what an engine gets from the portfolio beyond [csp.Monitor]:
// a role, the tunables, the prepared model, its shape, and a journal. An engine that
// runs under somebody else's monitor gets the defaults, and prepares the model itself.
package worker

import (
	"context"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/system/machine"
)

// Brief is a worker's part in a portfolio. The zero value is that of a lone engine.
type Brief struct {
	Role   Role
	Params params.Values
	// Problem, if not nil, is the engine's model, already prepared.
	Problem *pipeline.Problem
	// Finder, if not nil, is that of the model, which other workers ask too.
	Finder *shape.Finder
	// Exchange, if not nil, links the workers that share Problem.
	Exchange *Exchange
	Journal  Journal
	// Reserve, if not nil, is [work.Supervisor]'s.
	Reserve func(bytes int64) error
	// Describe tells the user of one part of the model's shape.
	Describe func(line string)
	// ScaleShare multiplies the worker's prior share from its next turn on.
	ScaleShare func(factor float64)
}

// Briefed is a monitor that carries a brief.
type Briefed interface {
	csp.Monitor
	Brief() Brief
}

// WithBrief attaches a brief to a monitor.
func WithBrief(monitor csp.Monitor, b Brief) Briefed { return briefed{monitor, b} }

type briefed struct {
	csp.Monitor
	brief Brief
}

func (b briefed) Brief() Brief { return b.brief }

// Worker is one run of an engine. Its Journal, Describe and ScaleShare are never nil.
type Worker struct {
	Brief
	Meter *work.Meter
	// Monitor takes solutions and bounds. Work goes to Meter instead.
	Monitor csp.Monitor
	// Shape is the shape in the variables of the flat model that the worker searches.
	Shape shape.View
}

// Start begins a run under a monitor, which may be nil if only Meter is used.
func Start(ctx context.Context, monitor csp.Monitor) *Worker {
	w := &Worker{Monitor: monitor, Brief: Brief{Params: params.FromContext(ctx)}}
	if b, ok := monitor.(Briefed); ok {
		w.Brief = b.Brief()
	}
	if w.Journal == nil {
		w.Journal = unread{}
	}
	if w.Describe == nil {
		w.Describe = func(string) {}
	}
	if w.ScaleShare == nil {
		w.ScaleShare = func(float64) {}
	}
	if budget, limited := machine.BudgetOf(ctx); limited && w.Reserve == nil {
		w.Reserve = reserveWithin(budget)
	}
	w.Meter = work.NewMeter(supervisor{ctx, monitor, w.Reserve})
	return w
}

// FinderOf returns the finder of the model's shape.
func (w *Worker) FinderOf(m *csp.Model) *shape.Finder {
	if w.Finder == nil {
		w.Finder = shape.NewFinder(m)
	}
	return w.Finder
}

// Lowered returns the flat model to search. From then on, the solutions of
// Monitor are those of that model's Declared variables, and Shape is set.
func (w *Worker) Lowered(m *csp.Model, o pipeline.Options, needs pipeline.Needs) (*flat.Model, error) {
	if w.Problem == nil {
		o.Params = w.Params
		problem, err := pipeline.Prepare(m, o, w.Meter)
		if err != nil {
			return nil, err
		}
		w.Problem = problem
	}
	w.Monitor = w.Problem.Translate(w.Monitor)
	lowered, err := w.Problem.For(needs, w.Meter)
	if err == nil {
		w.Shape = w.FinderOf(m).In(lowered)
	}
	return lowered, err
}

func reserveWithin(budget machine.Budget) func(bytes int64) error {
	return func(bytes int64) error {
		if budget.Fits(bytes) {
			return nil
		}
		return &csp.Error{Err: &machine.LimitError{Who: "the problem", Budget: budget}}
	}
}

type supervisor struct {
	ctx     context.Context
	monitor csp.Monitor
	reserve func(bytes int64) error
}

func (s supervisor) Spend(work int64) error {
	wanted := s.monitor == nil || s.monitor.Spend(work)
	switch {
	case s.ctx.Err() != nil:
		return fmt.Errorf("%w: %w", csp.ErrStopped, context.Cause(s.ctx))
	case !wanted:
		return csp.ErrStopped
	}
	return nil
}

func (s supervisor) Reserve(bytes int64) error {
	if s.reserve == nil {
		return nil
	}
	return s.reserve(bytes)
}
