package solve

import (
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/input"
	"github.com/tandem-csp/tandem/xcsp"
)

// format is all that depends on the language of a file.
type format struct {
	name       string
	recognised input.Format
	// read fills in a problem that has only its name.
	read  func(p *Problem, r io.Reader) error
	write func(w io.Writer, p *Problem) error
	// writeSolution prints the "v" lines of the format's competition, and exitStatus
	// holds the statuses that it sets, other than 0.
	writeSolution func(w io.Writer, p *Problem, values []int64, optimal bool) error
	exitStatus    map[csp.Status]int
}

var formats = []*format{xcspFormat, cnfFormat}

var xcspFormat = &format{
	name:       "xcsp3",
	recognised: input.XCSP3,
	read: func(p *Problem, r io.Reader) (err error) {
		p.Model, err = xcsp.Read(p.Name, r)
		return err
	},
	write: func(w io.Writer, p *Problem) error { return xcsp.Write(w, p.Model) },
	writeSolution: func(w io.Writer, p *Problem, values []int64, optimal bool) error {
		_, err := fmt.Fprintln(w, "v", xcsp.FormatInstantiation(p.Model, values, optimal))
		return err
	},
}

var cnfFormat = &format{
	name:       "cnf",
	recognised: input.DIMACS,
	read: func(p *Problem, r io.Reader) (err error) {
		p.CNF, err = dimacs.Read(p.Name, r)
		if err == nil {
			p.warnOf(p.CNF.Warnings)
		}
		return err
	},
	write: func(w io.Writer, p *Problem) error { return dimacs.Write(w, p.CNF.CNF) },
	writeSolution: func(w io.Writer, _ *Problem, values []int64, _ bool) error {
		return dimacs.WriteModel(w, Solution{Values: values}.Literals())
	},
	exitStatus: map[csp.Status]int{csp.Satisfiable: 10, csp.Unsatisfiable: 20},
}

func (p *Problem) warnOf(warnings []*dimacs.Error) {
	for _, warning := range warnings {
		p.Warnings = append(p.Warnings, warning)
	}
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

// Format names the problem's format: "xcsp3" or "cnf".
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
