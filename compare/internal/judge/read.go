package judge

import (
	"bytes"
	"errors"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

var errNoSolution = errors.New("it claims a solution, but prints none")

// read takes in a program's output. It reports whether that states an outcome,
// and returns an error if it cannot be understood.
func (a *Answer) read(output []byte, p *solve.Problem) (stated bool, err error) {
	says := func(text string) bool { return bytes.Contains(output, []byte(text)) }
	switch {
	case says("s UNSUPPORTED"):
		a.Outcome = Unsupported
	case p.Model != nil:
		err = a.readSolutions(output, p)
	case says("SAT") || says("\nv ") || bytes.HasPrefix(output, []byte("v ")):
		err = a.readModels(output, p.CNF)
	}
	if says("INCOMPLETE EXPLORATION") {
		a.Count = ""
	}
	return a.Outcome != Unknown || says("s UNKNOWN") || says("=====UNKNOWN====="), err
}

func (a *Answer) readSolutions(output []byte, p *solve.Problem) error {
	m := p.Model
	printed, err := p.ReadAnswer("output", bytes.NewReader(output))
	if errors.Is(err, errors.ErrUnsupported) && p.FlatZinc() != nil {
		// That we cannot check its solution is no fault of the program's.
		a.Outcome, a.Note = Unsupported, err.Error()
		return nil
	}
	if err != nil {
		return err
	}
	if SetStatus(a, printed.Status); printed.Count != nil && m.Objective == nil {
		SetCount(a, printed.Count)
	}
	for _, s := range printed.Solutions {
		s.Cost = nil
		if violations := s.Check(m); len(violations) > 0 {
			Fail(a, InvalidSolution, "%s", describe(violations))
			return nil
		}
		if !a.Solved || m.Objective != nil && m.Objective.Better(m.Objective.Cost(s.Values), a.Cost) {
			Accept(a, OfModel(m), s.Values)
		}
	}
	switch {
	case !a.Solved && (a.Outcome == Satisfiable || a.Outcome == Optimal):
		return errNoSolution
	case a.Solved && a.Outcome != Unsatisfiable && m.Objective != nil:
		if violations := printed.Check(m); len(violations) > 0 {
			Fail(a, WrongCost, "%s", describe(violations))
		}
	}
	return nil
}

func (a *Answer) readModels(output []byte, f *dimacs.File) error {
	printed, err := dimacs.ReadAnswer("output", bytes.NewReader(output))
	if err != nil {
		return err
	}
	if _, rest, found := bytes.Cut(output, []byte("d FOUND SOLUTIONS ")); found {
		line, _, _ := bytes.Cut(rest, []byte("\n"))
		if n, ok := new(big.Int).SetString(string(bytes.TrimSpace(line)), 10); ok {
			SetCount(a, n)
		}
	}
	switch {
	case printed.Status == dimacs.Unsatisfiable:
		a.Outcome = Unsatisfiable
	case printed.Status == dimacs.Satisfiable && len(printed.Models) == 0 && f.Len() > 0:
		a.Outcome = Satisfiable
		return errNoSolution
	case printed.Status == dimacs.Satisfiable:
		a.Outcome, a.Solved = Satisfiable, true
	}
	if i := slices.IndexFunc(printed.Models, func(m dimacs.Model) bool { return f.Check(m) != nil }); i >= 0 {
		a.Solved = false
		Fail(a, InvalidSolution, "%v", f.Check(printed.Models[i]))
	}
	return nil
}

// describe spells the first violation, with its line if it has one.
func describe(violations []csp.Violation) string {
	return (&csp.Error{Line: violations[0].Line, Err: errors.New(violations[0].Message)}).Error()
}
