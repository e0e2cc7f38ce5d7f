// Package pipeline lowers and presolves a model, once for all engines.
package pipeline

import (
	"sync"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/model/presolve"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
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
	// Functional makes the declared variables determine all auxiliary ones. Without
	// it, a subexpression that matters in one direction is defined in that one only.
	Functional bool
	// TabulateLimit is the most assignments for which an expression may be a table.
	TabulateLimit int64
	// GroupChoices asks for [lower.GroupChoices], unless presolve is off.
	GroupChoices bool
}

// widest is what the shared model keeps for any engine that may want it. Counts
// become sums at once, which presolve can work on. An expression of up to 20,000 assignments
// takes about a millisecond to tabulate.
var widest = Needs{Keep: flat.AllGlobals &^ flat.CountGlobal, TabulateLimit: 20_000}

// Problem is a prepared model. Workers share it.
type Problem struct {
	options Options
	model   *flat.Model
	// presolved is nil if presolve is off.
	presolved *presolve.Result

	mutex       sync.Mutex
	adaptations map[Needs]*work.Shared[flat.Model]
}

// Prepare lowers and presolves a valid model. The error is the meter's, or a *csp.Error.
func Prepare(m *csp.Model, o Options, meter *work.Meter) (*Problem, error) {
	return prepare(m, o, widest, presolve.Options{KeepSolutions: o.Enumerate, Source: m}, meter)
}

// Flatten returns a model for one reader alone, which needs no translation: its
// Declared variables have just the solutions of m. It does without probing, which can
// solve a puzzle outright, and would leave nothing of it in a converted file.
func Flatten(m *csp.Model, o Options, n Needs, meter *work.Meter) (*flat.Model, error) {
	o.Params = o.Params.With(params.PresolveProbing.Tunable, 0)
	p, err := prepare(m, o, n, presolve.Options{KeepSolutions: true, KeepDeclared: true}, meter)
	if err != nil {
		return nil, err
	}
	return p.adapt(n, meter)
}

func prepare(m *csp.Model, o Options, n Needs, keep presolve.Options, meter *work.Meter) (*Problem, error) {
	p := &Problem{options: o, adaptations: map[Needs]*work.Shared[flat.Model]{}}
	var err error
	p.model, err = lower.Lower(m, p.lowering(n), meter)
	if err != nil {
		return nil, err
	}
	if o.NoPresolve {
		return p, nil
	}
	keep.Params = o.Params
	p.presolved, err = presolve.Run(p.model, keep, meter)
	if err != nil {
		return nil, err
	}
	p.model = p.presolved.Model
	return p, nil
}

func (p *Problem) lowering(n Needs) lower.Options {
	return lower.Options{
		Enumerate: p.options.Enumerate, NoSharing: p.options.NoPresolve, Params: p.options.Params,
		Keep: n.Keep, TabulateLimit: n.TabulateLimit,
	}
}

// Passes returns what each pass of presolve has cost and earned.
func (p *Problem) Passes() []presolve.Tally {
	if p.presolved == nil {
		return nil
	}
	return p.presolved.Tallies
}

// For returns the model as an engine takes it. Calls with equal needs get one model,
// so the caller must not change it.
func (p *Problem) For(n Needs, meter *work.Meter) (*flat.Model, error) {
	p.mutex.Lock()
	a := p.adaptations[n]
	if a == nil {
		a = &work.Shared[flat.Model]{Build: func(meter *work.Meter) (*flat.Model, error) { return p.adapt(n, meter) }}
		p.adaptations[n] = a
	}
	p.mutex.Unlock()
	return a.Get(meter)
}

func (p *Problem) adapt(n Needs, meter *work.Meter) (*flat.Model, error) {
	m, err := lower.Decompose(p.model, p.lowering(n), meter)
	if err == nil && !n.Functional && !p.options.Enumerate {
		m, err = lower.HalfReify(m, meter)
	}
	if err == nil && n.GroupChoices && !p.options.NoPresolve {
		m, err = lower.GroupChoices(m, meter)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// Translate returns the monitor for one engine. Its solutions, found and
// incumbent, list the values of the flat model's Declared variables, and those of
// the outer monitor are of the model as read. Costs are the same on both sides.
func (p *Problem) Translate(outer csp.Monitor) csp.Monitor {
	if p.presolved == nil || outer == nil {
		return outer
	}
	return &translator{Monitor: outer, presolved: p.presolved, restore: p.presolved.Restorer()}
}

type translator struct {
	csp.Monitor
	presolved *presolve.Result
	restore   func([]int64) []int64
	// reduced is the translation of the incumbent last seen.
	incumbent, reduced []int64
}

func (t *translator) Found(values []int64) bool { return t.Monitor.Found(t.restore(values)) }

func (t *translator) Incumbent() ([]int64, int64) {
	values, cost := t.Monitor.Incumbent()
	if len(values) == 0 {
		return values, cost
	}
	if t.incumbent == nil || &t.incumbent[0] != &values[0] {
		t.incumbent, t.reduced = values, t.presolved.Reduce(values)
	}
	return t.reduced, cost
}
