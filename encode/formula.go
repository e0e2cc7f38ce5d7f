package encode

import (
	"context"
	"errors"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode/internal/translate"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Formula is a model in clauses.
type Formula struct {
	*dimacs.CNF
	// Variables tells how to read each of the model's variables, by its Index.
	Variables []Reading
	// Penalty has positive weights. Where it is least, the solution is optimal,
	// and its value is the cost or, for a maximisation, minus the cost. The terms
	// of a lex objective are weighted into one.
	Penalty Reading
	// Stats counts "variables" and "clauses", in all and by kind of constraint.
	Stats map[string]int64
}

// Reading gives an integer as Base plus Weights[i] for each true Lits[i].
type Reading struct {
	Base    int64
	Lits    []dimacs.Lit
	Weights []int64
}

// Value evaluates the reading, given the true literals of a model of the formula.
func (r Reading) Value(holds func(dimacs.Lit) bool) int64 { return translate.Reading(r).Value(holds) }

// Translate returns a formula that is satisfiable if the valid model is. A model
// whose formula would pass the size limit gets a *csp.Error that wraps
// csp.ErrTooLarge. When ctx ends first, the error is csp.ErrStopped.
func Translate(ctx context.Context, m *csp.Model, opts Options) (*Formula, error) {
	if o := m.Objective; o != nil && o.Aggregate == csp.LexOf && !opts.Enumerate {
		var err error
		if m, err = weighLex(m); err != nil {
			return nil, err
		}
	}
	return opts.formula(ctx, m, func(f *Formula, o *flat.Objective, t *translate.Translation) error {
		f.Penalty.Base = o.Offset
		for _, cost := range t.Costs() {
			f.Penalty.add(cost)
		}
		return nil
	})
}

// TranslateBounded is like [Translate], but the formula demands a cost of bound
// or better, and has no penalty.
func TranslateBounded(ctx context.Context, m *csp.Model, bound int64, opts Options) (*Formula, error) {
	switch o := m.Objective; {
	case o == nil || opts.Enumerate:
		return nil, &csp.Error{Err: errors.New("there is no objective to bound")}
	case o.Aggregate == csp.LexOf && len(o.List) > 1:
		return nil, &csp.Error{Line: o.Line, Err: errors.New("one number cannot bound a lex objective")}
	}
	return opts.formula(ctx, m, func(_ *Formula, o *flat.Objective, t *translate.Translation) error {
		limit := min(max(bound, -csp.MaxValue-1), csp.MaxValue+1)
		if o.Negated {
			limit = -limit
		}
		within, err := t.CostAtMost(limit - o.Offset)
		if err == nil {
			t.Add(within)
		}
		return err
	})
}

// formula translates the constraints, and leaves an objective to the caller.
func (o Options) formula(ctx context.Context, m *csp.Model, objective func(*Formula, *flat.Objective, *translate.Translation) error) (*Formula, error) {
	if err := o.checkEncoding(); err != nil {
		return nil, err
	}
	// A variable map reads each variable off the formula, so none may be presolved away.
	meter := worker.Start(ctx, nil).Meter
	model, err := pipeline.Flatten(m, o.preparation(), needs, meter)
	if err != nil {
		return nil, err
	}
	f := &Formula{CNF: &dimacs.CNF{}, Stats: map[string]int64{}}
	t, err := translate.New(model, o.config(m, func(clause []dimacs.Lit) { f.Add(clause...) }, meter))
	if err == nil && model.Objective != nil {
		err = objective(f, model.Objective, t)
	}
	if err != nil {
		return nil, err
	}
	f.Vars = int(t.Vars)
	for _, r := range readingsOf(model, t) {
		f.Variables = append(f.Variables, Reading(r))
	}
	reportSizes(t, func(name string, value int64) { f.Stats[name] = value })
	return f, nil
}

// add keeps the weights positive.
func (r *Reading) add(other translate.Reading) {
	r.Base += other.Base
	for i, l := range other.Lits {
		weight := other.Weights[i]
		if weight < 0 {
			r.Base, l, weight = r.Base+weight, -l, -weight
		}
		if weight > 0 {
			r.Lits, r.Weights = append(r.Lits, l), append(r.Weights, weight)
		}
	}
}
