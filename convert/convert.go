// Package convert writes problems in other formats, and reads a SAT solver's
// answer to a converted model back.
package convert

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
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
	encode.Options
	Format string
	// Bound, if not nil, is the worst cost that a CNF admits.
	Bound *int64
	// Binary is "", or "dual" or "hidden" for a model with binary constraints only.
	Binary string
}

// Resolve takes a missing format from the output's name, and checks the options.
func (o *Options) Resolve(path string) error {
	if o.Format == "" {
		switch output.Extension(path) {
		case ".xml", ".xcsp", ".xcsp3":
			o.Format = XCSP3
		case ".cnf", ".dimacs":
			o.Format = CNF
		case ".wcnf":
			o.Format = WCNF
		default:
			return fmt.Errorf("%s: the name tells no format; end it in .xml, .cnf or .wcnf, or give --to", path)
		}
	}
	err := errors.Join(suggest.OneOf("format", o.Format, []string{XCSP3, CNF, WCNF}), suggest.OneOf("encoding", o.Encoding, encode.Encodings()))
	switch {
	case err != nil:
		return err
	case o.Bound != nil && o.Format != CNF:
		return errors.New("--bound needs a CNF output")
	case o.Encoding != "auto" && o.Format == XCSP3:
		return errors.New("--encoding needs a CNF or WCNF output")
	case o.Binary != "":
		return suggest.OneOf("binary form", o.Binary, []string{"dual", "hidden"})
	}
	return nil
}

// Result is a conversion that is ready to be written.
type Result struct {
	Write func(io.Writer) error
	// Warning is "", or tells what the output lacks.
	Warning string
	// Stats is the size of an encoding.
	Stats map[string]int64
}

// Convert does all that may fail before anything is written.
func Convert(ctx context.Context, p *solve.Problem, o Options) (Result, error) {
	r, err := convert(ctx, p, o)
	if positioned, ok := errors.AsType[*csp.Error](err); ok && positioned.File == "" {
		positioned.File = p.Name
	}
	return r, err
}

func convert(ctx context.Context, p *solve.Problem, o Options) (r Result, err error) {
	m := p.Model
	if m == nil {
		if o.Format != XCSP3 && o.Binary == "" && o.Bound == nil {
			return Result{Write: func(w io.Writer) error { return writeClauses(w, o.Format, p.CNF.CNF, encode.Reading{}, p.CNF.Comments) }}, nil
		}
		m = encode.FromCNF(p.CNF.CNF)
	}
	switch o.Binary {
	case "dual":
		m, err = structure.Dual(ctx, m)
	case "hidden":
		m, err = structure.Hidden(ctx, m)
	}
	switch {
	case err != nil:
		return r, err
	case o.Format == XCSP3:
		return Result{Write: func(w io.Writer) error { return xcsp.Write(w, m) }}, nil
	}
	return toClauses(ctx, m, o)
}

func toClauses(ctx context.Context, m *csp.Model, o Options) (r Result, err error) {
	if o.Format == CNF && o.Bound == nil && m.Objective != nil {
		o.Enumerate = true
		r.Warning = "the objective is left out of the CNF; keep it with a .wcnf output, or with --bound"
	}
	var f *encode.Formula
	if o.Bound != nil {
		f, err = encode.TranslateBounded(ctx, m, *o.Bound, o.Options)
	} else {
		f, err = encode.Translate(ctx, m, o.Options)
	}
	if err != nil {
		return r, err
	}
	comments, err := variableMap{model: m, readings: f.Variables, bound: o.Bound, offset: f.Penalty.Base}.lines(o.Format)
	r.Stats = f.Stats
	r.Write = func(w io.Writer) error { return writeClauses(w, o.Format, f.CNF, f.Penalty, comments) }
	return r, err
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
