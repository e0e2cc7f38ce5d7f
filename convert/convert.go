// Package convert writes problems in other formats, and reads a SAT solver's
// answer to a converted model back.
package convert

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/machine"
	"github.com/tandem-csp/tandem/internal/output"
	"github.com/tandem-csp/tandem/internal/suggest"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

// The formats of an output.
const (
	XCSP3 = "xcsp3"
	CNF   = "cnf"
	WCNF  = "wcnf"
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
	}
	return ""
}

// Validate reports an unknown name, or options that contradict each other.
func (o Options) Validate() error {
	encoding := cmp.Or(o.Encoding, "auto")
	err := errors.Join(suggest.OneOf("format", o.Format, []string{XCSP3, CNF, WCNF}), suggest.OneOf("encoding", encoding, encode.Encodings()))
	switch {
	case err != nil:
		return err
	case o.Bound != nil && o.Format != CNF:
		return errors.New("--bound needs a CNF output")
	case encoding != "auto" && o.Format == XCSP3:
		return errors.New("--encoding needs a CNF or WCNF output")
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
	c, err := convert(ctx, p, o)
	if positioned, ok := errors.AsType[*csp.Error](err); ok && positioned.File == "" {
		positioned.File = p.Name
	}
	return c, err
}

func convert(ctx context.Context, p *solve.Problem, o Options) (*Conversion, error) {
	if p.CNF != nil && o.Format != XCSP3 && o.Binary == "" && o.Bound == nil {
		return &Conversion{write: func(w io.Writer) error {
			return writeClauses(w, o.Format, p.CNF.CNF, encode.Reading{}, p.CNF.Comments)
		}}, nil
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
	}
	return toClauses(ctx, m, o)
}

func toClauses(ctx context.Context, m *csp.Model, o Options) (c *Conversion, err error) {
	c = &Conversion{}
	options := encode.Options{Encoding: o.Encoding, NoPresolve: o.NoPresolve, Memory: machine.NewBudget(o.Memory).Data()}
	if o.Format == CNF && o.Bound == nil && m.Objective != nil {
		options.Enumerate = true
		c.Warning = "the objective is left out of the CNF; keep it with a .wcnf output, or with --bound"
	}
	var f *encode.Formula
	if o.Bound != nil {
		f, err = encode.TranslateBounded(ctx, m, *o.Bound, options)
	} else {
		f, err = encode.Translate(ctx, m, options)
	}
	if err != nil {
		return nil, err
	}
	comments, err := variableMap{model: m, readings: f.Variables, bound: o.Bound, offset: f.Penalty.Base}.lines(o.Format)
	if err != nil {
		return nil, err
	}
	c.Stats = f.Stats
	c.write = func(w io.Writer) error { return writeClauses(w, o.Format, f.CNF, f.Penalty, comments) }
	return c, nil
}

func writeClauses(w io.Writer, format string, f *dimacs.CNF, penalty encode.Reading, comments []string) error {
	if format == CNF {
		return dimacs.Write(w, f, comments...)
	}
	out := dimacs.NewWriter(w)
	for _, text := range comments {
		out.Comment(text)
	}
	for _, clause := range f.Clauses() {
		out.Hard(clause...)
	}
	for i, l := range penalty.Lits {
		out.Soft(uint64(penalty.Weights[i]), -l)
	}
	return out.Flush()
}
