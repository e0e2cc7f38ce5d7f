package main

import (
	"io"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
	"github.com/tandem-csp/tandem/solve"
)

// answer collects what solve finds, and prints it in a style.
type answer struct {
	out     io.Writer
	style   style
	start   time.Time
	problem *solve.Problem
	stats   map[string]int64

	result      solve.Result
	unsupported bool
	// assumed says that the search was under assumptions.
	assumed bool
	// certificate is nil unless one was asked for.
	certificate *certification

	listing, complete bool
	found             int64
}

// style is a value of --output.
type style interface {
	// improved hears of each better solution, and listed of each one of an enumeration.
	improved(a *answer, s solve.Solution)
	listed(a *answer, s solve.Solution) error
	finish(a *answer) error
}

var styleNames = []string{"competition", "text", "json", "jsonl"}

func styleNamed(name string) style {
	switch name {
	case "text":
		return textStyle{}
	case "json", "jsonl":
		return &jsonStyle{streaming: name == "jsonl"}
	}
	return competitionStyle{}
}

func (a *answer) list(s solve.Solution) error {
	a.found++
	a.result.Status = csp.Satisfiable
	return a.style.listed(a, s)
}

func (a *answer) status() string {
	if a.unsupported {
		return "UNSUPPORTED"
	}
	return a.result.Status.String()
}

// reason says on one line why the search ended early.
func (a *answer) reason() string {
	if a.result.Stopped == nil {
		return ""
	}
	return oneLine(a.result.Stopped)
}

// conflict spells the assumptions that rule out every solution. It is nil unless
// there were assumptions, and no solution.
func (a *answer) conflict() []string {
	if !a.assumed || a.listing || a.result.Status != csp.Unsatisfiable {
		return nil
	}
	variables, spelt := namesIn(a.problem), []string{}
	for _, assumption := range a.result.Conflict {
		spelt = append(spelt, variables.spell(assumption))
	}
	return spelt
}

func (a *answer) exitStatus() error {
	if a.problem == nil {
		return nil
	}
	return exitStatus(a.problem.ExitStatus(a.result.Status))
}

// asArrays lists a model's declarations in the order of the file. A lone variable
// is an array of no dimensions.
func asArrays(m *csp.Model) (all []csp.Array) {
	for v, a := range layout.Declarations(m) {
		if a == nil {
			all = append(all, csp.Array{Name: v.Name, Cells: []*csp.Var{v}})
		} else {
			all = append(all, *a)
		}
	}
	return all
}
