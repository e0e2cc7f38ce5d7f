package formats

import (
	"io"
	"math/big"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/flatzinc"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/xcsp"
)

func readFlatZinc(in *input.File) (*File, error) {
	f, err := flatzinc.Read(in.Name, in)
	if err != nil {
		return nil, err
	}
	file := &File{Model: f.Model, Language: FlatZinc{f}}
	if assumed := f.Assumed(); assumed != nil {
		file.Warnings = []error{assumed}
	}
	return file, nil
}

// FlatZinc is the language of a FlatZinc file.
type FlatZinc struct{ File *flatzinc.File }

// Format implements [Language].
func (FlatZinc) Format() input.Format { return input.FlatZinc }

// ExitStatus implements [Language].
func (FlatZinc) ExitStatus(csp.Status) int { return 0 }

func (l FlatZinc) Write(w io.Writer) error { return flatzinc.Write(w, l.File.Model) }

// WriteSolution writes FlatZinc's own lines, each as a "v" line.
func (l FlatZinc) WriteSolution(w io.Writer, values []int64, _ bool) error {
	var plain, tagged strings.Builder
	if err := l.File.WriteSolution(&plain, values); err != nil {
		return err
	}
	for line := range strings.Lines(plain.String()) {
		tagged.WriteString("v " + line)
	}
	_, err := io.WriteString(w, tagged.String())
	return err
}

// ReadAnswer takes the status from an "s" line, or else from FlatZinc's last line. A
// variable that does not follow from the outputs is missing.
func (l FlatZinc) ReadAnswer(name string, r io.Reader, m *csp.Model) (*xcsp.Answer, error) {
	var printed *flatzinc.Answer
	answer, err := readAnswer(name, r, m, func(output string) (solutions [][]int64, err error) {
		if printed, err = l.File.ReadAnswer(name, output); err != nil {
			return nil, err
		}
		return printed.Solutions, nil
	})
	if err != nil {
		return nil, err
	}
	solved := len(printed.Solutions) > 0
	switch {
	case printed.Unsatisfiable:
		answer.Status = csp.Unsatisfiable
	case printed.Complete && m.Objective != nil:
		answer.Status = csp.Optimal
	case printed.Complete || solved && answer.Status == csp.Unknown:
		answer.Status = csp.Satisfiable
	}
	if printed.Complete || printed.Unsatisfiable {
		answer.Count = big.NewInt(int64(printed.Distinct))
	}
	return answer, nil
}
