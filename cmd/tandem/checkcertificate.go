package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/certificate"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/solve"
)

func (r *checkReport) checkCertificate(ctx context.Context, p *solve.Problem, f *input.File) error {
	claim, err := solve.CheckCertificate(ctx, p, f)
	if rejection, ok := errors.AsType[*certificate.Rejection](err); ok {
		r.Faults = []checkFault{{File: f.Name, Line: rejection.Line, Message: rejection.Cause}}
		return nil
	}
	if _, hasFile := errors.AsType[*csp.Error](err); err != nil && !hasFile && ctx.Err() == nil {
		return &csp.Error{File: f.Name, Err: err}
	}
	if err != nil {
		return err
	}
	switch r.Cost = claim.Cost; claim.Status {
	case csp.Unsatisfiable:
		r.Proved, r.inWords = "unsatisfiable", "there is no solution"
	case csp.Optimal:
		r.Proved, r.Bound, r.inWords = "optimal", &claim.Bound, formatCost(claim.Cost)+" is optimal"
	default:
		side := "below"
		if p.Model.Objective.Maximize {
			side = "above"
		}
		r.Proved, r.Bound, r.inWords = "bound", &claim.Bound, fmt.Sprintf("no solution has a value %s %d", side, claim.Bound)
	}
	return nil
}
