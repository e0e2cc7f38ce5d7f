package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

// ErrNothingToCertify is the error of [Certify] for a result that claims no more than a solution.
var ErrNothingToCertify = errors.New("the answer claims no refutation, optimum or bound")

// ErrContradicted is wrapped by the [InternalError] of [Certify] for a claim that is false.
var ErrContradicted = errors.New("a solution contradicts the answer")

// certifier names the proving search in errors and solutions.
const certifier = "certificate"

// Certify proves again what a result claims, and writes a certificate that [CheckCertificate]
// accepts. The result may be any solver's: only its Status, Values and Bound count. Of the
// options, Memory and Set do.
//
// It returns what the certificate shows. That is the claim itself, except that the search for
// a bound settles for a weaker one when half the time to the deadline of ctx is gone.
//
// After any error, what w has received is of no use. If ctx ends, the error is its cause. For
// a false claim it wraps [ErrContradicted], and the result holds the solution that shows it.
func Certify(ctx context.Context, p *Problem, claimed Result, options Options, w io.Writer) (Result, error) {
	return prover(hybrid.Certify).certifyResult(ctx, p, claimed, options, w)
}

// prover writes certificates in one format, on the terms of [hybrid.Certify].
type prover func(ctx context.Context, m *csp.Model, claim hybrid.Claim, memory int64, out io.Writer) (shown hybrid.Claim, counterexample []int64, err error)

func (prove prover) certifyResult(ctx context.Context, p *Problem, claimed Result, options Options, w io.Writer) (Result, error) {
	resolved, err := options.resolved()
	if err != nil {
		return Result{}, err
	}
	if len(options.Assume) > 0 {
		return Result{}, errors.New("a certificate is of the problem itself, and takes no assumptions")
	}
	out := &revocable{w: w}
	defer out.revoke()
	shown, err := guard.Promptly(ctx, func() (Result, error) {
		m, err := p.model()
		if err != nil {
			return Result{}, err
		}
		claim, err := p.claimOf(m, claimed)
		if err != nil {
			return Result{}, err
		}
		if deadline, limited := ctx.Deadline(); limited {
			half := time.Now().Add(time.Until(deadline) / 2)
			claim.Enough = func() bool { return time.Now().After(half) }
		}
		return prove.certify(params.NewContext(ctx, resolved.params), m, claim, resolved.budget.Data(), out)
	})
	return shown, p.blame(err)
}

// claimOf takes the claim out of a result.
func (p *Problem) claimOf(m *csp.Model, r Result) (claim hybrid.Claim, err error) {
	switch {
	case r.Status == csp.Unsatisfiable:
	case m.Objective == nil || r.Status != csp.Optimal && r.Bound == nil:
		return claim, ErrNothingToCertify
	case r.Status == csp.Optimal || r.Values != nil:
		if violations := csp.Check(m, r.Values); violations != nil {
			return claim, fmt.Errorf("the values to certify are no solution: %s", violations[0].Message)
		}
		// A problem without variables has a solution without values, which must not pass for none.
		claim.Best = append([]int64{}, r.Values...)
	}
	if r.Status != csp.Optimal && r.Status != csp.Unsatisfiable {
		claim.Bound = r.Bound
	}
	if f := p.FlatZinc(); f != nil && !f.Covers(solutionOf(m, claim.Best).Cost) {
		return claim, p.Bounded()
	}
	return claim, nil
}

func (prove prover) certify(ctx context.Context, m *csp.Model, claim hybrid.Claim, memory int64, out *revocable) (Result, error) {
	if best := solutionOf(m, claim.Best); claim.Bound != nil && best.Cost != nil && m.Objective.Better(best.Cost[:1], []int64{*claim.Bound}) {
		return contradicted(m, claim.Best)
	}
	shown, counterexample, err := prove(ctx, m, claim, memory, out)
	switch {
	case err != nil && (out.err != nil || errors.Is(err, csp.ErrStopped) || errors.Is(err, context.Cause(ctx)) || errors.Is(err, csp.ErrTooLarge)):
		return Result{}, err
	case err != nil:
		return Result{}, &InternalError{Engine: certifier, Err: err}
	case counterexample != nil:
		return contradicted(m, counterexample)
	}
	r := Result{Solution: solutionOf(m, shown.Best), Bound: shown.Bound}
	switch {
	case r.Bound == nil && r.Values == nil:
		r.Status = csp.Unsatisfiable
	case r.Bound == nil:
		r.Status, r.Bound = csp.Optimal, &r.Cost[0]
	case r.Values != nil:
		r.Status = csp.Satisfiable
	}
	return r, nil
}

func contradicted(m *csp.Model, values []int64) (Result, error) {
	if violations := csp.Check(m, values); violations != nil {
		return Result{}, guard.InvalidSolution(certifier, violations[0].Message)
	}
	r := Result{Status: csp.Satisfiable, Solution: solutionOf(m, values)}
	r.Engine = certifier
	return r, &InternalError{Engine: "tandem", Err: ErrContradicted}
}

func solutionOf(m *csp.Model, values []int64) Solution {
	if values == nil || m.Objective == nil {
		return Solution{Values: values}
	}
	return Solution{Values: values, Cost: m.Objective.Cost(values)}
}

// revocable keeps work that is left to end in the background from writing any more.
type revocable struct {
	mutex sync.Mutex
	w     io.Writer
	// err is that of the first write that failed.
	err error
}

func (r *revocable) Write(text []byte) (n int, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.w == nil {
		r.err = io.ErrClosedPipe
	}
	if r.err == nil {
		n, r.err = r.w.Write(text)
	}
	return n, r.err
}

func (r *revocable) revoke() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.w = nil
}
