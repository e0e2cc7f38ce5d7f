// Package solve is Tandem's front door: it loads a file, picks or races
// engines, and checks every solution before it hands it out.
package solve

import (
	"context"
	"errors"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/system/input"
)

// Problem is a constraint model or a formula: exactly one of Model and CNF is
// set. An assignment to a formula holds 0 or 1 for variable v at position v-1.
type Problem struct {
	// Name is what messages call the problem.
	Name  string
	Model *csp.Model
	CNF   *dimacs.File
	// Extended is the file that Model was made of, if that is WCNF or has parities.
	Extended *dimacs.Extended
	// Warnings tell where the file strays from its format.
	Warnings []error

	// format is the one that Load found, and validated the Model that it read.
	format    *format
	validated *csp.Model
}

// Load reads an XCSP3, DIMACS, WCNF or OPB file, or standard input for "-". Format,
// compression and character set are recognised by content. When ctx ends first,
// the error is its cause.
func Load(ctx context.Context, path string) (*Problem, error) {
	return load(ctx, func() (*input.File, error) { return input.Open(path) })
}

// Read is like [Load] for a stream, which messages call by the given name.
func Read(ctx context.Context, name string, r io.Reader) (*Problem, error) {
	return load(ctx, func() (*input.File, error) { return input.New(name, r) })
}

func load(ctx context.Context, open func() (*input.File, error)) (*Problem, error) {
	return promptly(ctx, func() (*Problem, error) {
		f, err := open()
		if err != nil {
			return nil, err
		}
		defer f.Close()
		f.Watch(ctx)
		return parse(f)
	})
}

func parse(f *input.File) (*Problem, error) {
	read := readers[f.Format]
	if read == nil {
		return nil, f.Explain()
	}
	p := &Problem{Name: f.Name}
	if err := read(p, f); err != nil {
		return nil, p.blame(err)
	}
	p.validated = p.Model
	return p, nil
}

// model returns the problem as a valid constraint model.
func (p *Problem) model() (*csp.Model, error) {
	switch {
	case (p.Model == nil) == (p.CNF == nil):
		return nil, errors.New("a problem needs either a model or a formula")
	case p.CNF != nil:
		return encode.FromCNF(p.CNF.CNF), nil
	case p.Model == p.validated:
		return p.Model, nil
	}
	return p.Model, p.blame(p.Model.Validate())
}

// blame puts the problem's name into an error that has only a line.
func (p *Problem) blame(err error) error {
	if positioned, ok := errors.AsType[*csp.Error](err); ok && positioned.File == "" {
		positioned.File = p.Name
	}
	return err
}
