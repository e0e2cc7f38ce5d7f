package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/sat/drat"
	"github.com/tandem-csp/tandem/solve"
)

// lratProof keeps the solver's DRAT on disk, and trims it to LRAT at the end.
type lratProof struct {
	path   string
	target io.Writer
	binary bool
	// formula is nil for a constraint model, whose encoding is then in encoding.
	formula        *dimacs.File
	drat, encoding *output.Scratch
}

// divertToLRAT puts scratch files between the solver and the options' proof.
func divertToLRAT(p *solve.Problem, options *solve.Options, path string) (l *lratProof, err error) {
	l = &lratProof{path: path, target: options.Proof, binary: options.BinaryProof}
	// The system's temporary folder is often in memory, and too small for a proof.
	l.drat, err = output.NewScratch(filepath.Dir(path))
	options.Proof, options.BinaryProof = l.drat, true
	if err != nil || options.ProofCNF == nil {
		l.formula = p.CNF
		return l, err
	}
	l.encoding, err = output.NewScratch(filepath.Dir(path))
	options.ProofCNF = io.MultiWriter(options.ProofCNF, l.encoding)
	return l, err
}

func (l *lratProof) write(ctx context.Context) (err error) {
	if l.formula == nil {
		l.formula, err = dimacs.Read("the encoding", l.encoding.Content())
	}
	if err == nil {
		_, err = drat.Trim(ctx, l.formula.CNF, "the DRAT proof", l.drat.Content(), l.target, l.binary)
	}
	if _, rejected := errors.AsType[*drat.Rejection](err); rejected {
		return &solve.InternalError{Engine: "sat", Err: err}
	}
	if err != nil && ctx.Err() != nil {
		// The cause is not wrapped: that would pass for a search that was cut short.
		return fmt.Errorf("%s: the search has ended, but its proof was not written: %s", l.path, context.Cause(ctx).Error())
	}
	return err
}
