package solve

import (
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve/internal/formats"
	"github.com/tandem-csp/tandem/xcsp"
)

// language returns the one that the problem was read in, or else its natural one.
func (p *Problem) language() formats.Language {
	switch {
	case p.Model == nil:
		return formats.OfFormula(p.CNF)
	case p.isAsRead():
		return p.file.Language
	}
	return formats.OfModel(p.Model)
}

// Formats lists the names of the formats that are read.
func Formats() []string { return formats.Names() }

// Format names the problem's format, which is one of [Formats].
func (p *Problem) Format() string { return string(p.language().Format()) }

// Write writes the problem in its format.
func (p *Problem) Write(w io.Writer) error { return p.language().Write(w) }

// WriteSolution writes a solution as the "v" lines of the format's competition.
// A variable with the value [csp.Star] is left open.
func (p *Problem) WriteSolution(w io.Writer, values []int64, optimal bool) error {
	return p.language().WriteSolution(w, values, optimal)
}

// ExitStatus returns the exit status that the format's competition gives to an answer.
func (p *Problem) ExitStatus(status csp.Status) int { return p.language().ExitStatus(status) }

// ReadAnswer reads a solver's output for the problem, in the terms of [Problem.AsModel].
func (p *Problem) ReadAnswer(name string, r io.Reader) (*xcsp.Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	answer, err := p.language().ReadAnswer(name, r, m)
	if err == nil && p.FlatZinc() != nil {
		err = p.completeHidden(name, answer)
	}
	return answer, err
}

// Literals returns the solution of a formula as DIMACS has it.
func (s Solution) Literals() dimacs.Model { return formats.Literals(s.Values) }
