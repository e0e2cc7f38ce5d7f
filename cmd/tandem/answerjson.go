package main

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

// jsonStyle prints one object at the end. When streaming, it first prints an object
// for each solution as it comes, and each object takes one line.
type jsonStyle struct {
	streaming bool
	solutions []jsonSolution
}

type jsonReport struct {
	Status string `json:"status"`
	Reason string `json:"reason,omitempty"`
	jsonSolution
	Engine      string           `json:"engine,omitempty"`
	Bound       *int64           `json:"bound,omitempty"`
	Gap         *float64         `json:"gap,omitempty"`
	Conflict    []string         `json:"conflict,omitzero"`
	Certificate *certification   `json:"certificate,omitempty"`
	Solutions   []jsonSolution   `json:"solutions,omitzero"`
	Complete    *bool            `json:"complete,omitempty"`
	Seconds     float64          `json:"seconds"`
	Stats       map[string]int64 `json:"stats,omitempty"`
}

type jsonSolution struct {
	// Cost is a number, or a list for a lex objective.
	Cost   any            `json:"cost,omitempty"`
	Values map[string]any `json:"values,omitzero"`
	// Variables has the arrays in their shape, and the declarations in their order.
	Variables []jsonDeclaration `json:"variables,omitzero"`
	Model     dimacs.Model      `json:"model,omitzero"`
}

type jsonDeclaration struct {
	Name  string `json:"name"`
	Value any    `json:"value"`
}

func (j *jsonStyle) improved(a *answer, s solve.Solution) {
	if j.streaming {
		_ = j.print(a, asJSON(a.problem, s)) // the report follows, and tells of a failed output
	}
}

func (j *jsonStyle) listed(a *answer, s solve.Solution) error {
	if j.streaming {
		return j.print(a, asJSON(a.problem, s))
	}
	j.solutions = append(j.solutions, asJSON(a.problem, s))
	return nil
}

func (j *jsonStyle) finish(a *answer) error {
	report := jsonReport{
		Status:      a.status(),
		Reason:      a.reason(),
		Engine:      a.result.Engine,
		Bound:       a.result.Bound,
		Conflict:    a.conflict(),
		Seconds:     time.Since(a.start).Round(time.Millisecond).Seconds(),
		Stats:       a.stats,
		Certificate: a.certificate,
	}
	if gap, known := (solve.Progress{Cost: a.result.Cost, Bound: a.result.Bound}).Gap(); known {
		report.Gap = &gap
	}
	if a.result.Values != nil {
		report.jsonSolution = asJSON(a.problem, a.result.Solution)
	}
	if a.listing {
		report.Complete = &a.complete
	}
	if a.listing && !j.streaming {
		report.Solutions = append([]jsonSolution{}, j.solutions...)
	}
	return j.print(a, report)
}

func (j *jsonStyle) print(a *answer, value any) error {
	if j.streaming {
		return json.NewEncoder(a.out).Encode(value)
	}
	return printJSON(a.out, value)
}

func asJSON(p *solve.Problem, s solve.Solution) (solution jsonSolution) {
	if len(s.Cost) == 1 {
		solution.Cost = s.Cost[0]
	} else if s.Cost != nil {
		solution.Cost = s.Cost
	}
	if isDIMACS(p) {
		solution.Model = slices.DeleteFunc(s.Literals(), func(l dimacs.Lit) bool { return l == 0 })
		return solution
	}
	solution.Values, solution.Variables = make(map[string]any, len(s.Values)), []jsonDeclaration{}
	for _, array := range asArrays(p.Model) {
		cells := make([]any, len(array.Cells))
		for i, v := range array.Cells {
			if v == nil || s.Values[v.Index] == csp.Star {
				continue
			}
			cells[i] = s.Values[v.Index]
			if v.Symbolic {
				cells[i] = p.Model.FormatValue(v, s.Values[v.Index])
			}
			solution.Values[v.Name] = cells[i]
		}
		solution.Variables = append(solution.Variables, jsonDeclaration{array.Name, nested(cells, array.Size)})
	}
	return solution
}

// nested gives cells in row-major order their shape.
func nested(cells []any, size []int) any {
	if len(size) == 0 {
		return cells[0]
	}
	var rows []any
	for row := range slices.Chunk(cells, len(cells)/size[0]) {
		rows = append(rows, nested(row, size[1:]))
	}
	return rows
}
