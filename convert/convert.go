// Package convert writes problems in other formats, and reads a SAT solver's
// answer to a converted model back.
package convert

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/flatzinc"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/opb"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

// The formats of an output.
const (
	XCSP3 = "xcsp3"
	CNF   = "cnf"
	WCNF  = "wcnf"
	// OldWCNF has a header with a top weight, as in the MaxSAT Evaluations before 2022.
	OldWCNF  = "wcnf-old"
	OPB      = "opb"
	FlatZinc = "flatzinc"
)

// Options says what to make of a problem.
type Options struct {
	// Format is that of the output.
	Format string
	// Encoding is one of [encode.Encodings], for a format of clauses. Empty means "auto".
	Encoding string
	// NoPresolve encodes the model as it is lowered.
	NoPresolve bool
	// Bound, if not nil, is the worst cost that a CNF admits.
	Bound *int64
	// Binary is "", or "dual" or "hidden" for a model with binary constraints only.
	Binary string
	// Memory, if not 0, is the number of bytes that the process should stay within.
	Memory int64
}

// FormatOf returns the format that a file's extension names, or "". The extension
// of a compression may follow it.
func FormatOf(path string) string {
	switch output.Extension(path) {
	case ".xml", ".xcsp", ".xcsp3":
		return XCSP3
	case ".cnf", ".dimacs":
		return CNF
	case ".wcnf":
		return WCNF
	case ".opb":
		return OPB
	case ".fzn":
		return FlatZinc
	}
	return ""
}

// Validate reports an unknown name, or options that contradict each other.
func (o Options) Validate() error {
	encoding := cmp.Or(o.Encoding, "auto")
	err := errors.Join(suggest.OneOf("format", o.Format, []string{XCSP3, CNF, WCNF, OldWCNF, OPB, FlatZinc}), suggest.OneOf("encoding", encoding, encode.Encodings()))
	switch {
	case err != nil:
		return err
	case o.Bound != nil && o.Format != CNF:
		return errors.New("--bound needs a CNF output")
	case encoding != "auto" && (o.Format == XCSP3 || o.Format == FlatZinc):
		return errors.New("--encoding needs a CNF, WCNF or OPB output")
	case o.Binary != "":
		return suggest.OneOf("binary form", o.Binary, []string{"dual", "hidden"})
	}
	return nil
}

// Conversion is a problem in another format, ready to be written.
type Conversion struct {
	// Warning is "", or tells what the output lacks.
	Warning string
	// Stats is the size of an encoding.
	Stats map[string]int64

	write func(io.Writer) error
}

// Write writes the converted problem. An encoded model carries the variable map
// that [Decode] needs.
func (c *Conversion) Write(w io.Writer) error { return c.write(w) }

// Convert does all that may fail before anything is written.
func Convert(ctx context.Context, p *solve.Problem, o Options) (*Conversion, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if err := p.Bounded(); err != nil {
		return nil, err
	}
	c, err := convert(ctx, p, o)
	if f := p.FlatZinc(); err == nil && f != nil && f.Shown() != nil {
		c.Warning = strings.TrimPrefix(c.Warning+"; variables that are no outputs may now tell solutions apart", "; ")
	}
	if positioned, ok := errors.AsType[*csp.Error](err); ok && positioned.File == "" {
		positioned.File = p.Name
	}
	return c, err
}

func convert(ctx context.Context, p *solve.Problem, o Options) (*Conversion, error) {
	if write := restated(p, o.Format); write != nil && o.Binary == "" && o.Bound == nil {
		return &Conversion{write: write}, nil
	}
	m, err := p.AsModel()
	switch {
	case err != nil:
	case o.Binary == "dual":
		m, err = structure.Dual(ctx, m)
	case o.Binary == "hidden":
		m, err = structure.Hidden(ctx, m)
	}
	switch {
	case err != nil:
		return nil, err
	case o.Format == XCSP3:
		return &Conversion{write: func(w io.Writer) error { return xcsp.Write(w, m) }}, nil
	case o.Format == FlatZinc:
		return &Conversion{write: func(w io.Writer) error { return flatzinc.Write(w, m) }}, nil
	}
	return toClauses(ctx, m, o)
}

// restated returns a writer that keeps the variables of a Boolean problem as they
// are, or nil where the format needs an encoding.
func restated(p *solve.Problem, format string) func(io.Writer) error {
	weighted := format == WCNF || format == OldWCNF
	switch {
	case format == FlatZinc || p.FlatZinc() != nil:
	case p.CNF != nil && format != XCSP3:
		return clauseWriter(format, p.CNF, encode.Reading{})
	case p.Format() == CNF && format == CNF:
		return p.Write
	case p.Format() == WCNF && weighted:
		return weightedWriter(format, p.Extended)
	case p.Format() != XCSP3 && format == OPB && opb.Write(io.Discard, p.Model) == nil:
		return func(w io.Writer) error { return opb.Write(w, p.Model) }
	}
	return nil
}
