package main

import (
	"slices"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

type jsonReport struct {
	Status string `json:"status"`
	Reason string `json:"reason,omitempty"`
	jsonSolution
	Engine    string           `json:"engine,omitempty"`
	Bound     *int64           `json:"bound,omitempty"`
	Gap       *float64         `json:"gap,omitempty"`
	Solutions []jsonSolution   `json:"solutions,omitzero"`
	Complete  *bool            `json:"complete,omitempty"`
	Seconds   float64          `json:"seconds"`
	Stats     map[string]int64 `json:"stats,omitempty"`
}

type jsonSolution struct {
	// Cost is a number, or a list for a lex objective.
	Cost   any            `json:"cost,omitempty"`
	Values map[string]any `json:"values,omitzero"`
	Model  dimacs.Model   `json:"model,omitzero"`
}

func (a *answer) jsonReport() jsonReport {
	report := jsonReport{
		Status:  a.status(),
		Reason:  a.reason(),
		Engine:  a.result.Engine,
		Bound:   a.result.Bound,
		Gap:     relativeGap(a.result.Cost, a.result.Bound),
		Seconds: time.Since(a.start).Round(time.Millisecond).Seconds(),
		Stats:   a.stats,
	}
	if a.result.Values != nil {
		report.jsonSolution = a.jsonSolution(a.result.Solution)
	}
	if a.listing {
		report.Solutions, report.Complete = append([]jsonSolution{}, a.listed...), &a.complete
	}
	return report
}

func (a *answer) jsonSolution(s solve.Solution) jsonSolution {
	m := a.problem.Model
	if m == nil {
		return jsonSolution{Model: slices.DeleteFunc(s.Literals(), func(l dimacs.Lit) bool { return l == 0 })}
	}
	solution := jsonSolution{Values: make(map[string]any, len(m.Vars))}
	for i, v := range m.Vars {
		switch value := s.Values[i]; {
		case value == csp.Star:
		case v.Symbolic:
			solution.Values[v.Name] = m.FormatValue(v, value)
		default:
			solution.Values[v.Name] = value
		}
	}
	if len(s.Cost) == 1 {
		solution.Cost = s.Cost[0]
	} else if s.Cost != nil {
		solution.Cost = s.Cost
	}
	return solution
}
