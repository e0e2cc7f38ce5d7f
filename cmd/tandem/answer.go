package main

import (
	"io"
	"time"

	"github.com/tandem-csp/tandem/csp"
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

// declaration is a lone variable or an array.
type declaration struct {
	name string
	// size is empty for a lone variable. An undefined cell is nil.
	size  []int
	cells []*csp.Var
}

// declarations lists a model's variables and arrays in the order of the file.
func declarations(m *csp.Model) (all []declaration) {
	owners := make([]*csp.Array, len(m.Vars))
	for _, a := range m.Arrays {
		for _, v := range a.Cells {
			if v != nil {
				owners[v.Index] = a
			}
		}
	}
	seen := map[*csp.Array]bool{}
	for i, a := range owners {
		if a == nil {
			all = append(all, declaration{name: m.Vars[i].Name, cells: m.Vars[i : i+1]})
		} else if !seen[a] {
			all, seen[a] = append(all, declaration{a.Name, a.Size, a.Cells}), true
		}
	}
	return all
}
