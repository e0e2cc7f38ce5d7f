package formats

import (
	"errors"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/opb"
	"github.com/tandem-csp/tandem/xcsp"
)

func readOPB(f *input.File) (*File, error) {
	read, err := opb.ReadFile(f.Name, f)
	if err != nil {
		return nil, err
	}
	return &File{Model: read.Model, Warnings: read.Warnings, Language: opbLanguage{model: read.Model}}, nil
}

type opbLanguage struct {
	booleanCompetition
	model *csp.Model
}

func (opbLanguage) Format() input.Format { return input.OPB }

// Write writes WBO where the problem has soft constraints.
func (l opbLanguage) Write(w io.Writer) error {
	err := opb.WriteSoft(w, l.model)
	if _, refused := errors.AsType[*csp.Error](err); refused {
		return opb.Write(w, l.model)
	}
	return err
}

func (l opbLanguage) WriteSolution(w io.Writer, values []int64, _ bool) error {
	return opb.WriteSolution(w, l.model, values)
}

func (opbLanguage) ReadAnswer(name string, r io.Reader, m *csp.Model) (*xcsp.Answer, error) {
	return readAnswer(name, r, m, func(output string) ([][]int64, error) { return opb.ReadSolutions(name, output, m) })
}
