package judge

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/certificate"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// Claims reports whether an answer says something of all solutions, which no solution can confirm.
func Claims(a Answer) bool {
	return a.Outcome == Unsatisfiable || a.Outcome == Optimal && a.Cost != nil
}

// Standing returns the position of an answer whose claim no checked solution refutes, or -1.
// All such answers claim the same. The objective may be nil.
func Standing(o *csp.Objective, answers []Answer) int {
	best := bestSolved(o, answers)
	return slices.IndexFunc(answers, func(a Answer) bool { return Claims(a) && !refutes(o, best, &a) })
}

// refutes reports whether there is a witness, and its solution shows a claim to be false.
func refutes(o *csp.Objective, witness, claim *Answer) bool {
	return witness != nil && Claims(*claim) && (claim.Outcome == Unsatisfiable || o.Better(witness.Cost, claim.Cost))
}

// Certify settles a claim. Its answer is Certified only by the checker's word, and has the
// solution that refutes the claim if there is one.
func Certify(ctx context.Context, in *Instance, claim Answer, o solve.Options) (a Answer) {
	a.Outcome = Unknown
	from, err := startingPoint(ctx, in, claim, o)
	if from.Values != nil {
		// Even if time runs out, this may refute the claim.
		Accept(&a, in, from.Values)
	}
	for err == nil {
		var proved certificate.Claim
		var found solve.Result
		proved, found, err = proveAndCheck(ctx, in, from, o)
		if err == nil && (proved.Status == csp.Unsatisfiable || proved.Status == csp.Optimal) {
			if SetStatus(&a, proved.Status); proved.Values != nil {
				Accept(&a, in, proved.Values)
			}
			a.Certified, a.Reasoning = true, []string{"certificate"}
			return a
		}
		if found.Values == nil || from.Values != nil && !in.Objective().Better(found.Cost, from.Cost) {
			err = cmp.Or(err, csp.ErrStopped)
			break
		}
		Accept(&a, in, found.Values)
		if a.Outcome = Satisfiable; in.Objective() == nil {
			return a
		}
		from, err = solve.Result{Status: csp.Optimal, Solution: found.Solution}, nil
	}
	RecordError(&a, err)
	return a
}

// startingPoint returns the claim as a result to prove. An optimum needs its solution. That is
// sought again if it was not kept, or is one of the instance in another spelling.
func startingPoint(ctx context.Context, in *Instance, claim Answer, o solve.Options) (solve.Result, error) {
	switch {
	case claim.Outcome == Unsatisfiable:
		return solve.Result{Status: csp.Unsatisfiable}, nil
	case claim.Values != nil && csp.Check(in.Model, claim.Values) == nil:
		return solve.Result{Status: csp.Optimal, Solution: solve.Solution{Values: claim.Values, Cost: in.Objective().Cost(claim.Values)}}, nil
	}
	found, err := solve.Solve(ctx, in.Problem, o)
	return found, cmp.Or(err, found.Stopped)
}

// proveAndCheck checks a certificate as it is written, so that it takes no room.
func proveAndCheck(ctx context.Context, in *Instance, from solve.Result, o solve.Options) (proved certificate.Claim, found solve.Result, err error) {
	reader, writer := io.Pipe()
	checked := make(chan error)
	go func() {
		var err error
		proved, err = solve.CheckCertificate(ctx, in.Problem, reader)
		// This ends the writing too, with the same error.
		reader.CloseWithError(err)
		checked <- err
	}()
	found, err = solve.Certify(ctx, in.Problem, from, o, writer)
	writer.CloseWithError(err)
	checkErr := <-checked
	return proved, found, cmp.Or(err, checkErr)
}
