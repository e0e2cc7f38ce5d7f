package convert

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/opb"
	"github.com/tandem-csp/tandem/solve"
)

// converted is a file that [Convert] wrote.
type converted struct {
	name     string
	comments []string
	// readAnswer reads a solver's output on the file, and check holds a model to it.
	readAnswer func(name string, r io.Reader) (*dimacs.Answer, error)
	check      func(dimacs.Model) error
}

// Decode reads a converted file, and a solver's output on it. Either path may be "-".
// It returns the converted model's variables and objective, without its constraints,
// and the answer in their terms. A solution is checked against the converted file.
func Decode(ctx context.Context, formulaPath, outputPath string) (*solve.Problem, solve.Result, error) {
	f, err := readConverted(ctx, formulaPath)
	if err != nil {
		return nil, solve.Result{}, err
	}
	v, err := parseMap(f.comments)
	if err != nil {
		return nil, solve.Result{}, fmt.Errorf("%s: %w", f.name, err)
	}
	output, err := input.Open(outputPath)
	if err != nil {
		return nil, solve.Result{}, err
	}
	defer output.Close()
	output.Watch(ctx)
	result, err := v.decode(f, output)
	return &solve.Problem{Name: f.name, Model: v.model}, result, err
}

func readConverted(ctx context.Context, path string) (*converted, error) {
	f, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	f.Watch(ctx)
	if f.Format == input.OPB {
		return readConvertedOPB(f)
	}
	clauses, err := dimacs.ReadExtended(f.Name, f)
	if err != nil {
		return nil, err
	}
	check := func(model dimacs.Model) error {
		for i, clause := range clauses.File.Violated(model) {
			if clauses.Weights == nil || clauses.Weights[i] == dimacs.Hard {
				return &dimacs.Error{File: f.Name, Line: clauses.File.Line(i), Err: fmt.Errorf("clause %d %v has no true literal", i+1, clause)}
			}
		}
		return nil
	}
	return &converted{f.Name, clauses.File.Comments, clauses.ReadAnswer, check}, nil
}

func readConvertedOPB(f *input.File) (*converted, error) {
	m, comments, err := opb.Read(f.Name, f)
	if err != nil {
		return nil, err
	}
	var values []int64
	readAnswer := func(name string, r io.Reader) (*dimacs.Answer, error) {
		text, err := io.ReadAll(r)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		answer := &dimacs.Answer{Status: statusIn(string(text))}
		solutions, err := opb.ReadSolutions(name, string(text), m)
		for _, values = range solutions {
			answer.Models = append(answer.Models, solve.Solution{Values: values}.Literals())
		}
		return answer, err
	}
	check := func(dimacs.Model) error {
		for i, value := range values {
			values[i] = max(value, 0)
		}
		if violations := csp.Check(m, values); violations != nil {
			return &csp.Error{File: f.Name, Line: violations[0].Line, Err: errors.New(violations[0].Message)}
		}
		return nil
	}
	return &converted{f.Name, comments, readAnswer, check}, nil
}

func statusIn(output string) dimacs.Status {
	for line := range strings.Lines(output) {
		switch strings.TrimSpace(line) {
		case "s UNSATISFIABLE":
			return dimacs.Unsatisfiable
		case "s SATISFIABLE", "s OPTIMUM FOUND":
			return dimacs.Satisfiable
		}
	}
	return dimacs.Unknown
}

func (v variableMap) decode(f *converted, output *input.File) (solve.Result, error) {
	answer, err := f.readAnswer(output.Name, output)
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
		return solve.Result{}, fmt.Errorf("%s: the solver says satisfiable, but prints no model", output.Name)
	case model == nil:
		return solve.Result{Stopped: errors.New("the SAT solver gave no answer")}, nil
	}
	if err := f.check(model); err != nil {
		return solve.Result{}, fmt.Errorf("%w in the model of %s", err, output.Name)
	}
	values, err := v.values(model)
	if err != nil {
		return solve.Result{}, fmt.Errorf("%s: %w", f.name, err)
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
