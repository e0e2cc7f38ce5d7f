package solve

import (
	"fmt"
	"io"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/xcsp"
)

// format is all that depends on the language of a file.
type format struct {
	name  string
	write func(w io.Writer, p *Problem) error
	// writeSolution prints the "v" lines of the format's competition, and exitStatus
	// holds the statuses that it sets, other than 0.
	writeSolution func(w io.Writer, p *Problem, values []int64, optimal bool) error
	exitStatus    map[csp.Status]int
	// readSolutions takes the solutions from a solver's output, with [csp.Star] for a
	// missing value. It is nil where they are instantiations.
	readSolutions func(name, output string, m *csp.Model) ([][]int64, error)
}

var xcspFormat = &format{
	name:  "xcsp3",
	write: func(w io.Writer, p *Problem) error { return xcsp.Write(w, p.Model) },
	writeSolution: func(w io.Writer, p *Problem, values []int64, optimal bool) error {
		_, err := fmt.Fprintln(w, "v", xcsp.FormatInstantiation(p.Model, values, optimal))
		return err
	},
}

// readers fill in a problem that has only its name.
var readers = map[input.Format]func(p *Problem, r io.Reader) error{
	input.XCSP3: func(p *Problem, r io.Reader) (err error) {
		p.format = xcspFormat
		p.Model, err = xcsp.Read(p.Name, r)
		return err
	},
	input.DIMACS: readingWith(dimacs.ReadExtended),
	input.WCNF:   readingWith(dimacs.ReadWeighted),
	input.OPB:    readOPB,
}

// language returns the format that the problem was read in, or else its natural one.
func (p *Problem) language() *format {
	switch {
	case p.format != nil && p.Model == p.validated:
		return p.format
	case p.Model == nil:
		return cnfFormat
	}
	return xcspFormat
}

// Format names the problem's format: "xcsp3", "cnf", "wcnf" or "opb".
func (p *Problem) Format() string { return p.language().name }

// Write writes the problem in its format.
func (p *Problem) Write(w io.Writer) error { return p.language().write(w, p) }

// WriteSolution writes a solution as the "v" lines of the format's competition.
// A variable with the value [csp.Star] is left open.
func (p *Problem) WriteSolution(w io.Writer, values []int64, optimal bool) error {
	return p.language().writeSolution(w, p, values, optimal)
}

// ExitStatus returns the exit status that the format's competition gives to an answer.
func (p *Problem) ExitStatus(status csp.Status) int { return p.language().exitStatus[status] }

// ReadAnswer reads a solver's output for the problem, in the terms of [Problem.AsModel].
func (p *Problem) ReadAnswer(name string, r io.Reader) (*xcsp.Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	var output strings.Builder
	answer, err := xcsp.ReadAnswer(name, io.TeeReader(r, &output), m)
	read := p.language().readSolutions
	if err != nil || read == nil {
		return answer, err
	}
	solutions, err := read(name, output.String(), m)
	if err != nil {
		return nil, err
	}
	for _, values := range solutions {
		s := xcsp.Solution{Values: values}
		for i, v := range m.Vars {
			if values[i] == csp.Star {
				values[i], s.Missing = v.Domain.Min(), append(s.Missing, v)
			}
		}
		answer.Solutions = append(answer.Solutions, s)
	}
	return answer, nil
}

// Literals returns the solution of a formula as DIMACS has it.
func (s Solution) Literals() dimacs.Model {
	model := make(dimacs.Model, len(s.Values))
	for i, value := range s.Values {
		switch value {
		case 1:
			model[i] = dimacs.Lit(i + 1)
		case 0:
			model[i] = -dimacs.Lit(i + 1)
		}
	}
	return model
}
