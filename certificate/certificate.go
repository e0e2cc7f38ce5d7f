// Package certificate checks that a model has no solution, that a solution is optimal, or that
// no solution beats a bound. The format is in docs/certificates.md.
//
// The check shares nothing with the engines but package csp. This package reads the steps, and
// internal/proof/kernel holds their logic.
package certificate

import (
	"context"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// Claim is what a certificate proves.
type Claim struct {
	// Status is Unsatisfiable or Optimal. For a bound it is Satisfiable if the
	// certificate holds a solution, and otherwise Unknown.
	Status csp.Status
	// Values is the certificate's best solution and Cost is its cost, or both are nil.
	Values, Cost []int64
	// Bound is a cost that no solution beats, unless Status is Unsatisfiable. Of a
	// LexOf objective it bounds the first term.
	Bound int64
}

// Rejection is the error for a certificate that is malformed, cut short, false, or about
// another model.
type Rejection struct {
	// Line is that of the first step that fails, counted from 1.
	Line  int
	Cause string
}

func (r *Rejection) Error() string { return fmt.Sprintf("line %d: %s", r.Line, r.Cause) }

// Check reads a certificate about a model, and returns what it proves. An error other than a
// *[Rejection] is that of [csp.Model.Validate], of the reader or of the context.
func Check(ctx context.Context, m *csp.Model, certificate io.Reader) (Claim, error) {
	if err := m.Validate(); err != nil {
		return Claim{}, err
	}
	c := &checker{in: newScanner(ctx, certificate), g: kernel.NewGraph(m), nogoods: map[int64][]kernel.Atom{}}
	var claim Claim
	err := kernel.Guard(func() error {
		claim = c.check()
		return nil
	})
	switch {
	case c.in.err != nil:
		return Claim{}, c.in.err
	case err != nil:
		return Claim{}, &Rejection{c.in.line, err.Error()}
	}
	return claim, nil
}
