package main

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/solve"
)

const (
	anotherModel = "%w (is the hint for another model?)"
	noSolution   = "%s: the hint holds no solution"
)

// readHint takes the last solution of a solver's output, in any style of solve, or lines of NAME=VALUE.
func readHint(ctx context.Context, path string, p *solve.Problem) ([]solve.Assignment, error) {
	f, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	f.Watch(ctx)
	text, err := readWhole(f)
	if err != nil {
		return nil, err
	}
	switch own, err := readPrinted(f.Name, text, p); {
	case err != nil:
		return nil, fmt.Errorf(anotherModel, err)
	case own != nil && own.solutions == nil:
		return nil, fmt.Errorf(noSolution, f.Name)
	case own != nil:
		return own.solutions[len(own.solutions)-1].values, nil
	}
	if regexp.MustCompile(`(?m)<instantiation|^(\x1b\[[\d;]*m)*([sv] |SAT)`).Match(text) || p.FlatZinc() != nil && bytes.Contains(text, []byte(";")) {
		return lastSolution(f.Name, text, p)
	}
	var hint []solve.Assignment
	variables := namesIn(p)
	for i, line := range strings.Split(string(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		assignments, err := variables.assignments(words(line))
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", f.Name, i+1, err)
		}
		hint = append(hint, assignments...)
	}
	if hint == nil {
		return nil, fmt.Errorf("%s: the hint gives no value", f.Name)
	}
	return hint, nil
}

func lastSolution(name string, output []byte, p *solve.Problem) (hint []solve.Assignment, err error) {
	answer, err := p.ReadAnswer(name, bytes.NewReader(output))
	if err != nil {
		return nil, fmt.Errorf(anotherModel, err)
	}
	if len(answer.Solutions) == 0 {
		return nil, fmt.Errorf(noSolution, name)
	}
	last := answer.Solutions[len(answer.Solutions)-1]
	for at, value := range last.Values {
		hint = append(hint, solve.Assignment{Var: at, Value: value})
	}
	for _, v := range last.Missing {
		hint[v.Index].Var = -1
	}
	return slices.DeleteFunc(hint, func(a solve.Assignment) bool { return a.Var < 0 }), nil
}
