package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/sat"
	"github.com/tandem-csp/tandem/sat/tractable"
	"github.com/tandem-csp/tandem/solve/internal/guard"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// formulaRun is one search for a model of a formula.
type formulaRun struct {
	settings
	formula *dimacs.CNF

	status dimacs.Status
	model  dimacs.Model
	// decidedBy is "hint", "tractable" or "sat".
	decidedBy string
	conflict  []Assignment
	stats     map[string]int64
	work      int64
}

// solveCNF gives a problem's formula straight to a SAT solver.
func solveCNF(ctx context.Context, p *Problem, formula *dimacs.CNF, options settings) (Result, error) {
	run, err := guard.Promptly(ctx, func() (*formulaRun, error) {
		// With parities, a proof is of other clauses than the file has.
		if options.ProofCNF != nil && p.Model != nil {
			if err := dimacs.Write(options.ProofCNF, formula); err != nil {
				return nil, err
			}
		}
		run := &formulaRun{settings: options, formula: formula, stats: map[string]int64{}}
		return run, run.decide(params.NewContext(ctx, options.params))
	})
	if run != nil && options.Stats != nil {
		maps.Copy(options.Stats, run.stats)
	}
	if run != nil && options.OnAccount != nil {
		options.OnAccount(Account{Worker: run.decidedBy, Kind: "worker", Work: run.work, Memory: machine.ReadHeap().Live})
	}
	switch {
	case err != nil:
		return stoppedOrFailed(ctx, p.blame(err))
	case run.status == dimacs.Unknown:
		return Result{Stopped: cmp.Or(context.Cause(ctx), errors.New("the SAT solver gave no answer"))}, nil
	case run.status == dimacs.Unsatisfiable:
		return Result{Status: csp.Unsatisfiable, Provers: []string{run.decidedBy}, Conflict: run.conflict}, nil
	}
	solution := Solution{Values: make([]int64, p.variables()), Engine: "sat"}
	for i := range solution.Values {
		if run.model[i] > 0 {
			solution.Values[i] = 1
		}
	}
	if err := run.check(p, solution.Values); err != nil {
		return Result{Stopped: err}, guard.InvalidSolution("sat", err.Error())
	}
	if options.OnEvent != nil {
		options.OnEvent(Event{Kind: SolutionEvent, Worker: run.decidedBy})
	}
	if options.OnSolution != nil {
		options.OnSolution(solution)
	}
	return Result{Status: csp.Satisfiable, Solution: solution}, nil
}

// check holds a model to the problem as read.
func (r *formulaRun) check(p *Problem, values []int64) error {
	for _, a := range r.Assume {
		if values[a.Var] != a.Value {
			return fmt.Errorf("variable %d does not have its assumed value", a.Var+1)
		}
	}
	if p.CNF != nil {
		return p.CNF.Check(r.model)
	}
	if violations := csp.Check(p.Model, values); violations != nil {
		return errors.New(violations[0].Message)
	}
	return nil
}

func (r *formulaRun) decide(ctx context.Context) error {
	r.decidedBy = "sat"
	if at := slices.IndexFunc(r.Assume, func(a Assignment) bool { return a.Value != 0 && a.Value != 1 }); at >= 0 {
		r.status, r.conflict = dimacs.Unsatisfiable, r.Assume[at:at+1]
		return nil
	}
	if model := r.hintedModel(); model != nil {
		r.status, r.model, r.decidedBy = dimacs.Satisfiable, model, "hint"
		return nil
	}
	if r.Engine == "auto" && len(r.Assume) == 0 {
		r.status, r.model = tractable.Solve(ctx, r.formula)
	}
	if r.status != dimacs.Unknown {
		r.decidedBy = "tractable"
		return nil
	}
	return r.search(ctx)
}

// hintedModel returns the hint if it is a model that keeps the assumptions, or nil.
func (r *formulaRun) hintedModel() dimacs.Model {
	if len(r.Hint) == 0 {
		return nil
	}
	model := dimacs.NewModel(r.formula.Vars, func(dimacs.Lit) bool { return false })
	for _, a := range slices.Concat(r.Hint, r.Assume) {
		if a.Value == 0 || a.Value == 1 {
			model[a.Var] = a.literal()
		}
	}
	if r.formula.Check(model) != nil || slices.ContainsFunc(r.Assume, func(a Assignment) bool { return !model.Value(a.literal()) }) {
		return nil
	}
	return model
}

func (r *formulaRun) search(ctx context.Context) error {
	var solver sat.Solver
	collectStats := func() { sat.Stats(solver, func(name string, value int64) { r.stats[name] = value }) }
	reported := time.Now()
	solver, err := sat.New(r.SATSolver, sat.Config{
		Seed: r.Seed, Threads: r.Threads, Proof: r.Proof, BinaryProof: r.BinaryProof, Reserve: r.reserve,
		Spend: func(work int64) bool {
			r.work += work
			if r.OnProgress != nil && time.Since(reported) >= race.ProgressInterval && ctx.Err() == nil {
				reported = time.Now()
				collectStats()
				r.OnProgress(Progress{Failures: r.stats["conflicts"]})
			}
			return true
		},
	})
	if err != nil {
		return err
	}
	assumptions, err := r.load(ctx, solver)
	if err != nil {
		return err
	}
	r.status, err = solver.Solve(ctx, assumptions...)
	collectStats()
	switch {
	case r.status == dimacs.Satisfiable:
		r.model = dimacs.NewModel(r.formula.Vars, solver.Value)
	case r.status == dimacs.Unsatisfiable && len(assumptions) > 0:
		core := solver.Core()
		r.conflict = slices.DeleteFunc(slices.Clone(r.Assume), func(a Assignment) bool { return !slices.Contains(core, a.literal()) })
	}
	return err
}

// load gives a solver the clauses and the hint, and returns the assumptions.
func (r *formulaRun) load(ctx context.Context, solver sat.Solver) (assumptions []dimacs.Lit, err error) {
	const clausesPerLook = 1 << 16
	for i, clause := range r.formula.Clauses() {
		if i%clausesPerLook == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		solver.Add(clause...)
	}
	for _, a := range r.Hint {
		if a.Value == 0 || a.Value == 1 {
			solver.Hint(a.literal())
		}
	}
	for _, a := range r.Assume {
		assumptions = append(assumptions, a.literal())
	}
	return assumptions, nil
}

func (r *formulaRun) reserve(bytes int64) error {
	if r.budget.Fits(bytes) {
		return nil
	}
	return &csp.Error{Err: &machine.LimitError{Who: "the engine sat", Budget: r.budget}}
}
