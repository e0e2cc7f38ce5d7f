package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// readText reads what textStyle prints.
func readText(name, text string, p *solve.Problem) (*printed, error) {
	r := textReader{variables: namesIn(p), sections: map[string][]*csp.Var{}}
	if !isDIMACS(p) {
		for _, array := range asArrays(p.Model) {
			for _, b := range sectionsOf(array.Name, array.Size, array.Cells) {
				r.sections[b.heading] = b.cells
			}
		}
	}
	remark, heading := regexp.MustCompile(`^`+remarkLine+`$`), regexp.MustCompile(`^("[^"]*"|[^\s=]+)\s*=(.*)`)
	for i, line := range strings.Split(text, "\n") {
		var err error
		line = strings.TrimSpace(line)
		if len(r.pending) > 0 {
			err = r.takeValues(strings.Fields(line))
		} else if parts := heading.FindStringSubmatch(line); parts != nil {
			err = r.takeHeading(parts[1], strings.Fields(parts[2]))
		} else if line != "" && !remark.MatchString(line) {
			err = r.takeSummary(strings.Fields(line))
		}
		if err != nil {
			return nil, &csp.Error{File: name, Line: i + 1, Err: err}
		}
	}
	return &r.printed, nil
}

type textReader struct {
	printed
	variables names
	// sections holds the cells under each heading, and pending those of heading that still await a value.
	sections map[string][]*csp.Var
	heading  string
	pending  []*csp.Var
}

// current returns the solution that is being read. Only in a list does each have a title.
func (r *textReader) current() *printedSolution {
	if r.solutions == nil {
		r.solutions = []printedSolution{{}}
	}
	return &r.solutions[len(r.solutions)-1]
}

func (r *textReader) takeHeading(heading string, words []string) error {
	r.heading, r.pending = heading, r.sections[heading]
	switch {
	case r.pending == nil:
		return r.assign(heading, strings.Join(words, " "))
	case len(words) == 0:
		return nil
	}
	return r.takeValues(words)
}

func (r *textReader) takeValues(words []string) error {
	switch {
	case len(words) == 0 || len(words) > 1 && words[1] == "=" && !r.variables.isSymbol("="):
		return fmt.Errorf("%s lacks %d values before this line", r.heading, len(r.pending))
	case len(words) > len(r.pending):
		return fmt.Errorf("%s has too many values", r.heading)
	}
	for i, word := range words {
		v := r.pending[i]
		if v == nil || word == openValue && (!v.Symbolic || !r.variables.isSymbol(word)) {
			continue
		}
		if err := r.assign(v.Name, word); err != nil {
			return err
		}
	}
	r.pending = r.pending[len(words):]
	return nil
}

func (r *textReader) assign(name, value string) error {
	a, err := r.variables.assignment(name, value)
	r.current().values = append(r.current().values, a)
	return err
}

func (r *textReader) takeSummary(words []string) (err error) {
	switch words[0] {
	case "solution":
		err = r.endSolution()
		r.solutions = append(r.solutions, printedSolution{})
	case "status":
		err = cmp.Or(r.setStatus(strings.Join(words[1:], " ")), r.endSolution())
		if r.status == csp.Satisfiable || r.status == csp.Optimal {
			// A problem without variables has a solution without lines.
			r.current()
		}
	case "cost":
		r.current().cost, err = parseCost(words[1:])
	default:
		if !slices.Contains([]string{"stopped", "conflict", "solutions", "bound", "time"}, words[0]) {
			err = fmt.Errorf(`expected "NAME = VALUES", found %.40q`, strings.Join(words, " "))
		}
	}
	return err
}

func (r *textReader) endSolution() error {
	if r.solutions == nil {
		return nil
	}
	return r.current().settle(r.variables)
}
