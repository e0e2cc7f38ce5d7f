package main

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

// printed is an answer that solve printed as text or as JSON, read back.
type printed struct {
	status    csp.Status
	solutions []printedSolution
}

type printedSolution struct {
	values []solve.Assignment
	cost   []int64
}

// readWhole returns the rest of a file, with each line ended by a line feed alone.
func readWhole(f *input.File) ([]byte, error) {
	text, err := io.ReadAll(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return text, nil
}

// remarkLine matches what may stand among the lines of an answer: a comment, or standard error.
const remarkLine = `(c ([^=\n].*)?|warning: .*|note: .*)`

// readPrinted returns nil for a text that is in neither style.
func readPrinted(name string, text []byte, p *solve.Problem) (*printed, error) {
	startsAsJSON := regexp.MustCompile(`\A(\s*` + remarkLine + `\n)*\s*\{`).Match(text)
	// Another solver's log may start so too.
	if startsAsJSON && !regexp.MustCompile(`(?m)^[sv] |<instantiation`).Match(text) {
		return readJSON(name, regexp.MustCompile(`(?m)^`+remarkLine+`$`).ReplaceAll(text, nil), p)
	}
	footer := regexp.MustCompile(`\nstatus +[a-z ]+\n(.*\n){0,5}time +[\d.]+ s\b`)
	if footer.Match(slices.Concat([]byte("\n"), text)) {
		return readText(name, string(text), p)
	}
	return nil, nil
}

func (a *printed) setStatus(text string) error {
	for _, status := range []csp.Status{csp.Unknown, csp.Satisfiable, csp.Unsatisfiable, csp.Optimal} {
		if strings.EqualFold(text, status.String()) {
			a.status = status
			return nil
		}
	}
	if !strings.EqualFold(text, "UNSUPPORTED") {
		return fmt.Errorf("%.40q is no status", text)
	}
	return nil
}

// settle puts the values in order, and keeps each once.
func (s *printedSolution) settle(variables names) error {
	slices.SortStableFunc(s.values, func(a, b solve.Assignment) int { return a.Var - b.Var })
	s.values = slices.Compact(s.values)
	for i := 1; i < len(s.values); i++ {
		if a, b := s.values[i-1], s.values[i]; a.Var == b.Var {
			return fmt.Errorf("a variable has two values: %s and %s", variables.spell(a), variables.spell(b))
		}
	}
	return nil
}

// forModel restates the answer for the checker of models.
func (a *printed) forModel(m *csp.Model) *xcsp.Answer {
	answer := &xcsp.Answer{Status: a.status}
	for _, s := range a.solutions {
		solution, given := xcsp.Solution{Values: make([]int64, len(m.Vars)), Cost: s.cost}, s.values
		for i, v := range m.Vars {
			if len(given) > 0 && given[0].Var == i {
				solution.Values[i], given = given[0].Value, given[1:]
			} else {
				solution.Values[i], solution.Missing = v.Domain.Min(), append(solution.Missing, v)
			}
		}
		answer.Solutions = append(answer.Solutions, solution)
	}
	return answer
}

// forFormula restates the answer for the checker of clauses.
func (a *printed) forFormula(f *dimacs.File) *dimacs.Answer {
	statuses := map[csp.Status]dimacs.Status{csp.Satisfiable: dimacs.Satisfiable, csp.Optimal: dimacs.Satisfiable, csp.Unsatisfiable: dimacs.Unsatisfiable}
	answer := &dimacs.Answer{Status: statuses[a.status]}
	for _, s := range a.solutions {
		values := slices.Repeat([]int64{csp.Star}, f.Vars)
		for _, given := range s.values {
			values[given.Var] = given.Value
		}
		answer.Models = append(answer.Models, solve.Solution{Values: values}.Literals())
	}
	return answer
}
