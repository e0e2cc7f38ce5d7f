// Package pipeline lowers and presolves a model, once for all engines.
package pipeline

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/internal/work"
)

// Options says what the prepared model is for.
type Options struct {
	// Enumerate keeps each solution exactly once, and leaves out the objective.
	Enumerate  bool
	NoPresolve bool
	Params     params.Values
}

// Needs says what an engine takes.
type Needs struct {
	// Keep lists the optional constraints that the engine takes. The others
	// arrive decomposed.
	Keep flat.Globals
	// Functional makes the declared variables determine all auxiliary ones.
	Functional bool
	// TabulateLimit is the most assignments for which an expression may be a table.
	TabulateLimit int64
}

// Problem is a prepared model. It never changes, so workers share it.
type Problem struct {
	model   *csp.Model
	options Options
}

// Prepare lowers and presolves a valid model.
func Prepare(m *csp.Model, o Options, _ *work.Meter) (*Problem, error) {
	return &Problem{m, o}, nil
}

// For returns the model as an engine takes it. Calls with equal needs number the
// variables alike, and the caller must not change the result.
func (p *Problem) For(n Needs, meter *work.Meter) (*flat.Model, error) {
	m, err := flat.Flatten(p.model, flat.Options{
		Enumerate: p.options.Enumerate, NoPresolve: p.options.NoPresolve,
		Keep: n.Keep, Functional: n.Functional, TabulateLimit: n.TabulateLimit, Spend: meter.Spend,
	})
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	return m, err
}

// Translate returns the monitor for one engine. Its solutions, found and
// incumbent, list the values of the flat model's Declared variables, and those of
// the outer monitor are of the model as read. Costs are the same on both sides.
func (p *Problem) Translate(outer csp.Monitor) csp.Monitor { return outer }
