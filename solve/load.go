// Package solve is Tandem's front door: it loads a file, picks or races
// engines, and checks every solution before it hands it out.
package solve

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/assemble"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/solve/internal/formats"
	"github.com/tandem-csp/tandem/solve/internal/guard"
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

	// file is nil unless the problem was read.
	file *formats.File
	// budget is the limit on memory under which it was read, or 0.
	budget machine.Budget
}

// Load reads an XCSP3, FlatZinc, DIMACS, WCNF or OPB file, or standard input for "-". Format,
// compression and character set are recognised by content. When ctx ends first,
// the error is its cause.
func Load(ctx context.Context, path string) (*Problem, error) { return LoadAs(ctx, path, "") }

// LoadAs is like [Load] for a file in one of [Formats]. With "", it is Load.
func LoadAs(ctx context.Context, path, format string) (*Problem, error) {
	return load(ctx, format, func() (*input.File, error) { return input.Open(path) })
}

// Read is like [Load] for a stream, which messages call by the given name.
func Read(ctx context.Context, name string, r io.Reader) (*Problem, error) {
	return load(ctx, "", func() (*input.File, error) { return input.New(name, r) })
}

func load(ctx context.Context, format string, open func() (*input.File, error)) (*Problem, error) {
	return guard.Promptly(ctx, func() (*Problem, error) {
		in, err := open()
		if err != nil {
			return nil, err
		}
		defer in.Close()
		in.Watch(ctx)
		f, err := formats.Read(in, format)
		if err != nil {
			return nil, (&Problem{Name: in.Name}).blame(err)
		}
		return &Problem{Name: in.Name, Model: f.Model, CNF: f.CNF, Extended: f.Extended, Warnings: f.Warnings, file: f, budget: in.Budget()}, nil
	})
}

// isAsRead reports whether the model is still that of the file.
func (p *Problem) isAsRead() bool { return p.file != nil && p.Model == p.file.Model }

// manyVariables take about a megabyte, which is worth a look at the heap.
const manyVariables = 10_000

// model returns the problem as a valid constraint model.
func (p *Problem) model() (*csp.Model, error) {
	switch {
	case (p.Model == nil) == (p.CNF == nil):
		return nil, errors.New("a problem needs either a model or a formula")
	case p.CNF != nil:
		if p.budget != 0 && p.CNF.Vars > manyVariables && !p.budget.Fits(int64(p.CNF.Vars)*assemble.VariableBytes) {
			return nil, &csp.Error{File: p.Name, Err: &machine.LimitError{Who: fmt.Sprintf("a model of %d variables", p.CNF.Vars), Budget: p.budget}}
		}
		return encode.FromCNF(p.CNF.CNF), nil
	case p.isAsRead():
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
