package solve

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/assemble"
	"github.com/tandem-csp/tandem/opb"
)

// booleanExitStatus is that of the SAT, MaxSAT and pseudo-Boolean competitions.
var booleanExitStatus = map[csp.Status]int{csp.Satisfiable: 10, csp.Unsatisfiable: 20, csp.Optimal: 30}

var cnfFormat = &format{
	name:  "cnf",
	write: writeDIMACS,
	writeSolution: func(w io.Writer, _ *Problem, values []int64, _ bool) error {
		return dimacs.WriteModel(w, Solution{Values: values}.Literals())
	},
	exitStatus:    booleanExitStatus,
	readSolutions: readModels,
}

var wcnfFormat = &format{
	name:          "wcnf",
	write:         writeDIMACS,
	writeSolution: writeBitString,
	exitStatus:    booleanExitStatus,
	readSolutions: readModels,
}

var opbFormat = &format{
	name:  "opb",
	write: writeOPB,
	writeSolution: func(w io.Writer, p *Problem, values []int64, _ bool) error {
		return opb.WriteSolution(w, p.Model, values)
	},
	exitStatus:    booleanExitStatus,
	readSolutions: opb.ReadSolutions,
}

// writeOPB writes WBO where the problem has soft constraints.
func writeOPB(w io.Writer, p *Problem) error {
	err := opb.WriteSoft(w, p.Model)
	if _, refused := errors.AsType[*csp.Error](err); refused {
		return opb.Write(w, p.Model)
	}
	return err
}

func readOPB(p *Problem, r io.Reader) (err error) {
	p.format = opbFormat
	p.Model, _, err = opb.Read(p.Name, r)
	return err
}

// readingWith keeps plain CNF as a formula, and makes a model of the other dialects.
func readingWith(read func(string, io.Reader) (*dimacs.Extended, error)) func(*Problem, io.Reader) error {
	return func(p *Problem, r io.Reader) error {
		f, err := read(p.Name, r)
		if err != nil {
			return err
		}
		for _, warning := range f.File.Warnings {
			p.Warnings = append(p.Warnings, warning)
		}
		p.format = cnfFormat
		if f.Weights == nil && f.Parities == nil {
			p.CNF = f.File
			return nil
		}
		if f.Weights != nil {
			p.format = wcnfFormat
		}
		p.Model, p.Extended = modelOf(f), f
		return p.Model.Validate()
	}
}

// modelOf states a formula's hard clauses and parities, and sums the weights of
// the soft clauses that are false.
func modelOf(f *dimacs.Extended) *csp.Model {
	m := &csp.Model{}
	x := assemble.NewBooleans(m, f.File.Vars)
	cost := &csp.Objective{}
	for i, clause := range f.File.Clauses() {
		if f.Weights == nil || f.Weights[i] == dimacs.Hard {
			m.Add(&csp.Clause{Source: csp.Source{Line: f.File.Line(i)}, List: assemble.Literals(x, clause, 1)})
		} else {
			cost.List = append(cost.List, assemble.Connect(csp.And, assemble.Literals(x, clause, -1), 1))
			cost.Coeffs = append(cost.Coeffs, csp.Int(f.Weights[i]))
		}
	}
	for _, parity := range f.Parities {
		odd := assemble.Connect(csp.Xor, assemble.Literals(x, parity.Lits, 1), 0)
		m.Add(&csp.Intension{Source: csp.Source{Line: parity.Line}, Expr: csp.Eq.Of(odd, csp.Int(1))})
	}
	if cost.List == nil {
		cost.List = csp.Ints(0)
	}
	if f.Weights != nil {
		m.Objective = cost
	}
	return m
}

// dimacsFile returns the problem as a DIMACS dialect has it, or nil if it is in none.
func (p *Problem) dimacsFile() *dimacs.Extended {
	switch {
	case p.Model == nil && p.CNF != nil:
		return &dimacs.Extended{File: p.CNF}
	case p.Model == p.validated:
		return p.Extended
	}
	return nil
}

// formula returns clauses that a SAT solver can take in the problem's place, or nil.
// Any variables that they have beyond the problem's follow from the others.
func (p *Problem) formula() *dimacs.CNF {
	f := p.dimacsFile()
	switch {
	case f == nil || f.Weights != nil:
		return nil
	case f.Parities == nil:
		return f.File.CNF
	}
	clauses := copyOf(f.File.CNF)
	for _, parity := range f.Parities {
		clauses.AddParity(parity.Lits...)
	}
	return clauses
}

func copyOf(f *dimacs.CNF) *dimacs.CNF {
	duplicate := &dimacs.CNF{Vars: f.Vars}
	for _, clause := range f.Clauses() {
		duplicate.Add(clause...)
	}
	return duplicate
}

// counting returns what the file asks of a model counter.
func (p *Problem) counting() (dimacs.Counting, error) {
	if f := p.dimacsFile(); f != nil {
		return f.File.Counting()
	}
	return dimacs.Counting{}, nil
}

func writeDIMACS(w io.Writer, p *Problem) error { return p.dimacsFile().Write(w) }

// writeBitString writes the model of the MaxSAT Evaluations. That form cannot leave
// a variable open, so a partial model is written as literals.
func writeBitString(w io.Writer, _ *Problem, values []int64, _ bool) error {
	if slices.Contains(values, csp.Star) {
		return dimacs.WriteModel(w, Solution{Values: values}.Literals())
	}
	line := []byte("v ")
	for _, value := range values {
		line = append(line, '0'+byte(value))
	}
	_, err := w.Write(append(line, '\n'))
	return err
}

func readModels(name, output string, m *csp.Model) ([][]int64, error) {
	answer, err := dimacs.ReadAnswer(name, strings.NewReader(output))
	if err != nil {
		return nil, err
	}
	solutions := make([][]int64, len(answer.Models))
	for i, model := range answer.Models {
		for v := range dimacs.Lit(len(m.Vars)) {
			value := int64(csp.Star)
			if model.Value(v + 1) {
				value = 1
			} else if model.Value(-v - 1) {
				value = 0
			}
			solutions[i] = append(solutions[i], value)
		}
	}
	return solutions, nil
}
