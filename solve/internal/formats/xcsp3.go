package formats

import (
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/xcsp"
)

func readXCSP3(f *input.File) (*File, error) {
	m, err := xcsp.Read(f.Name, f)
	if err != nil {
		return nil, err
	}
	return &File{Model: m, Language: OfModel(m)}, nil
}

// OfModel returns the language of a model that came from no file, which is XCSP3.
func OfModel(m *csp.Model) Language { return xcsp3Language{m} }

type xcsp3Language struct{ model *csp.Model }

func (xcsp3Language) Format() input.Format { return input.XCSP3 }

func (l xcsp3Language) Write(w io.Writer) error { return xcsp.Write(w, l.model) }

func (l xcsp3Language) WriteSolution(w io.Writer, values []int64, optimal bool) error {
	_, err := fmt.Fprintln(w, "v", xcsp.FormatInstantiation(l.model, values, optimal))
	return err
}

func (xcsp3Language) ExitStatus(csp.Status) int { return 0 }

func (xcsp3Language) ReadAnswer(name string, r io.Reader, m *csp.Model) (*xcsp.Answer, error) {
	return xcsp.ReadAnswer(name, r, m)
}
