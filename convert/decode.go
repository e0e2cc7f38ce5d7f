package convert

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/input"
)

// Decoded is a SAT solver's answer in terms of the converted model.
type Decoded struct {
	// Model has the variables and the objective, but no constraints.
	Model  *csp.Model
	Status csp.Status
	// Values is nil without a solution.
	Values []int64
	// Reason explains the status Unknown.
	Reason error
}

// Decode reads a converted CNF or WCNF file, and a solver's output on it.
func Decode(ctx context.Context, formulaPath, outputPath string) (*Decoded, error) {
	f, err := readFile(ctx, formulaPath, readFormula)
	if err != nil {
		return nil, err
	}
	v, err := parseMap(f.Comments)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	answer, err := readFile(ctx, outputPath, dimacs.ReadAnswer)
	if err != nil {
		return nil, err
	}
	d := &Decoded{Model: v.model}
	switch model := answer.Model(); {
	case answer.Status == dimacs.Unsatisfiable && v.bound != nil:
		d.Reason = fmt.Errorf("no solution has a cost of %d or better", *v.bound)
	case answer.Status == dimacs.Unsatisfiable:
		d.Status = csp.Unsatisfiable
	case model == nil && answer.Status == dimacs.Satisfiable:
		return nil, fmt.Errorf("%s: the solver says satisfiable, but prints no model", outputPath)
	case model == nil:
		d.Reason = errors.New("the SAT solver gave no answer")
	default:
		if err := f.Check(model); err != nil {
			return nil, fmt.Errorf("%w in the model of %s", err, outputPath)
		}
		d.Status = csp.Satisfiable
		if d.Values, err = v.values(model); err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	return d, nil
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
