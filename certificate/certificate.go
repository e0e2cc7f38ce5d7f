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

// Check reads a certificate about a model, and returns what it proves. If the certificate is
// malformed, false or about another model, the error is a *[csp.Error] with the certificate's
// line. Any other error is the reader's or the context's, or says that the model is not valid.
func Check(ctx context.Context, m *csp.Model, certificate io.Reader) (Claim, error) {
	if err := m.Validate(); err != nil {
		return Claim{}, fmt.Errorf("the model is not valid: %s", err.Error())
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
		return Claim{}, &csp.Error{Line: c.in.line, Err: err}
	}
	return claim, nil
}
