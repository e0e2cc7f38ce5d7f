package formats

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/assemble"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/xcsp"
)

func readCNF(f *input.File) (*File, error) { return readDIMACS(f, dimacs.ReadExtended) }

func readWCNF(f *input.File) (*File, error) { return readDIMACS(f, dimacs.ReadWeighted) }

// readDIMACS keeps plain CNF as a formula, and makes a model of the other dialects.
func readDIMACS(in *input.File, read func(string, io.Reader) (*dimacs.Extended, error)) (*File, error) {
	formula, err := read(in.Name, in)
	if err != nil {
		return nil, err
	}
	f := &File{Language: dimacsLanguage{formula: formula}}
	for _, warning := range formula.File.Warnings {
		f.Warnings = append(f.Warnings, warning)
	}
	if formula.Weights == nil && formula.Parities == nil {
		f.CNF = formula.File
		return f, reserveVariables(in, formula.File, formulaVariableBytes)
	}
	if err := reserveVariables(in, formula.File, assemble.VariableBytes); err != nil {
		return nil, err
	}
	f.Model, f.Extended = modelOf(formula), formula
	return f, f.Model.Validate()
}

// formulaVariableBytes is about the least that a variable takes in a solver and in its answer.
const formulaVariableBytes = 48

// reserveVariables asks for room, since a header or one literal can announce millions.
func reserveVariables(in *input.File, f *dimacs.File, bytesEach int64) error {
	if err := in.Reserve(int64(f.Vars) * bytesEach); err != nil {
		return &csp.Error{Err: fmt.Errorf("%d variables: %w", f.Vars, err)}
	}
	return nil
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

// OfFormula returns the language of plain CNF.
func OfFormula(f *dimacs.File) Language { return dimacsLanguage{formula: &dimacs.Extended{File: f}} }

// dimacsLanguage is CNF, perhaps with parities, or WCNF.
type dimacsLanguage struct {
	booleanCompetition
	formula *dimacs.Extended
}

func (l dimacsLanguage) Format() input.Format {
	if l.formula.Weights != nil {
		return input.WCNF
	}
	return input.DIMACS
}

func (l dimacsLanguage) Write(w io.Writer) error { return l.formula.Write(w) }

// WriteSolution writes the string of bits of the MaxSAT Evaluations for WCNF. That form
// cannot leave a variable open, so a partial model is written as literals.
func (l dimacsLanguage) WriteSolution(w io.Writer, values []int64, _ bool) error {
	if l.formula.Weights == nil || slices.Contains(values, csp.Star) {
		return dimacs.WriteModel(w, Literals(values))
	}
	line := []byte("v ")
	for _, value := range values {
		line = append(line, '0'+byte(value))
	}
	_, err := w.Write(append(line, '\n'))
	return err
}

func (l dimacsLanguage) ReadAnswer(name string, r io.Reader, m *csp.Model) (*xcsp.Answer, error) {
	return readAnswer(name, r, m, func(output string) (solutions [][]int64, err error) {
		answer, err := l.formula.ReadAnswer(name, strings.NewReader(output))
		if err != nil {
			return nil, err
		}
		for _, model := range answer.Models {
			solutions = append(solutions, valuesOf(model, len(m.Vars)))
		}
		return solutions, nil
	})
}

// Literals returns the values of a formula's variables as DIMACS has them.
func Literals(values []int64) dimacs.Model {
	model := make(dimacs.Model, len(values))
	for i, value := range values {
		switch value {
		case 1:
			model[i] = dimacs.Lit(i + 1)
		case 0:
			model[i] = -dimacs.Lit(i + 1)
		}
	}
	return model
}

// valuesOf undoes [Literals].
func valuesOf(model dimacs.Model, vars int) []int64 {
	values := make([]int64, vars)
	for i := range values {
		switch v := dimacs.Lit(i + 1); {
		case model.Value(v):
			values[i] = 1
		case !model.Value(-v):
			values[i] = csp.Star
		}
	}
	return values
}
