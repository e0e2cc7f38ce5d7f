package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// readJSON reads what jsonStyle prints: a report, perhaps after solutions.
func readJSON(name string, text []byte, p *solve.Problem) (*printed, error) {
	r := jsonReader{variables: namesIn(p), arrays: map[string]csp.Array{}}
	if p.Model != nil {
		for _, array := range asArrays(p.Model) {
			r.arrays[array.Name] = array
		}
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	for {
		at := len(text) - len(bytes.TrimLeft(text[decoder.InputOffset():], " \t\n"))
		var report jsonReport
		err := decoder.Decode(&report)
		syntax, malformed := errors.AsType[*json.SyntaxError](err)
		switch {
		case err == nil:
			err = r.take(report)
		case errors.Is(err, io.EOF):
			return &r.printed, nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			err = errors.New("the JSON object is cut short")
		case malformed:
			at = max(at, min(int(syntax.Offset), len(text))-1)
		}
		if err != nil {
			return nil, &csp.Error{File: name, Line: 1 + bytes.Count(text[:at], []byte("\n")), Err: err}
		}
	}
}

type jsonReader struct {
	printed
	variables names
	arrays    map[string]csp.Array
}

func (r *jsonReader) take(report jsonReport) error {
	if report.Status != "" {
		if err := r.setStatus(report.Status); err != nil {
			return err
		}
	}
	for _, given := range append(report.Solutions, report.jsonSolution) {
		if given.Values == nil && given.Variables == nil && given.Model == nil {
			continue
		}
		s, err := r.solution(given)
		if err != nil {
			return err
		}
		// A report repeats the last solution of a stream.
		if last := len(r.solutions) - 1; last < 0 || !slices.Equal(r.solutions[last].values, s.values) || !slices.Equal(r.solutions[last].cost, s.cost) {
			r.solutions = append(r.solutions, s)
		}
	}
	return nil
}

// solution reads "values" and "variables" both, so that a change to either is noticed.
func (r *jsonReader) solution(given jsonSolution) (s printedSolution, err error) {
	assign := func(name string, value any) {
		if value != nil && err == nil {
			var a solve.Assignment
			a, err = r.variables.assignment(name, fmt.Sprint(value))
			s.values = append(s.values, a)
		}
	}
	for _, l := range given.Model {
		assign(strconv.Itoa(l.Var()), max(cmp.Compare(l, 0), 0))
	}
	for _, name := range slices.Sorted(maps.Keys(given.Values)) {
		assign(name, given.Values[name])
	}
	for _, declared := range given.Variables {
		array, known := r.arrays[declared.Name]
		values := flattened(declared.Value)
		if !known {
			return s, r.variables.unknown(declared.Name)
		}
		if len(values) != len(array.Cells) {
			return s, fmt.Errorf("%s has %d values for %d cells", array.Name, len(values), len(array.Cells))
		}
		for i, v := range array.Cells {
			if v != nil {
				assign(v.Name, values[i])
			}
		}
	}
	if given.Cost != nil && err == nil {
		s.cost, err = parseCost(flattened(given.Cost))
	}
	return s, cmp.Or(err, s.settle(r.variables))
}

// flattened undoes nested.
func flattened(value any) (cells []any) {
	rows, isList := value.([]any)
	if !isList {
		return []any{value}
	}
	for _, row := range rows {
		cells = append(cells, flattened(row)...)
	}
	return cells
}

func parseCost[Word any](words []Word) (cost []int64, err error) {
	for _, word := range words {
		n, err := strconv.ParseInt(fmt.Sprint(word), 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the cost %.40q is not an integer", fmt.Sprint(word))
		}
		cost = append(cost, n)
	}
	return cost, nil
}
