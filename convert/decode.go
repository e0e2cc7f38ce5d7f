package convert

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/input"
	"github.com/tandem-csp/tandem/solve"
)

// Decode reads a converted CNF or WCNF file, and a solver's output on it. Either path
// may be "-". It returns the converted model's variables and objective, without its
// constraints, and the answer in their terms. A model is checked against the clauses.
func Decode(ctx context.Context, formulaPath, outputPath string) (*solve.Problem, solve.Result, error) {
	f, err := readFile(ctx, formulaPath, readFormula)
	if err != nil {
		return nil, solve.Result{}, err
	}
	v, err := parseMap(f.Comments)
	if err != nil {
		return nil, solve.Result{}, fmt.Errorf("%s: %w", f.Name, err)
	}
	result, err := v.decode(ctx, f, outputPath)
	return &solve.Problem{Name: f.Name, Model: v.model}, result, err
}

func (v variableMap) decode(ctx context.Context, f *dimacs.File, outputPath string) (solve.Result, error) {
	answer, err := readFile(ctx, outputPath, dimacs.ReadAnswer)
	if err != nil {
		return solve.Result{}, err
	}
	model := answer.Model()
	switch {
	case answer.Status == dimacs.Unsatisfiable && v.bound != nil:
		return solve.Result{Stopped: fmt.Errorf("no solution has a cost of %d or better", *v.bound)}, nil
	case answer.Status == dimacs.Unsatisfiable:
		return solve.Result{Status: csp.Unsatisfiable}, nil
	case model == nil && answer.Status == dimacs.Satisfiable:
		return solve.Result{}, fmt.Errorf("%s: the solver says satisfiable, but prints no model", outputPath)
	case model == nil:
		return solve.Result{Stopped: errors.New("the SAT solver gave no answer")}, nil
	}
	if err := f.Check(model); err != nil {
		return solve.Result{}, fmt.Errorf("%w in the model of %s", err, outputPath)
	}
	values, err := v.values(model)
	if err != nil {
		return solve.Result{}, fmt.Errorf("%s: %w", f.Name, err)
	}
	result := solve.Result{Status: csp.Satisfiable, Solution: solve.Solution{Values: values}}
	if o := v.model.Objective; o != nil {
		result.Cost = o.Cost(values)
	}
	return result, nil
}

func (v variableMap) values(given dimacs.Model) ([]int64, error) {
	// A variable that the solver left out may take either value, so it is false.
	holds := func(l dimacs.Lit) bool { return given.Value(max(l, -l)) == (l > 0) }
	values := make([]int64, len(v.readings))
	for i, r := range v.readings {
		values[i] = r.Value(holds)
	}
	if violations := csp.Check(v.model, values); violations != nil {
		return nil, fmt.Errorf("the variable map does not fit the clauses: %s", violations[0].Message)
	}
	return values, nil
}

func readFile[T any](ctx context.Context, path string, read func(string, io.Reader) (*T, error)) (*T, error) {
	f, err := input.OpenRaw(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	f.Watch(ctx)
	return read(f.Name, f)
}
