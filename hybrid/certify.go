package hybrid

import (
	"context"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/prove"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Claim says of a model that it has no solution that is better than Best or, if that is nil,
// none at all. With a Bound, it says only that no solution's cost is better than that.
type Claim struct {
	Best  []int64
	Bound *int64
	// Enough, if not nil, is asked now and then whether to settle for a weaker Bound.
	Enough func() bool
}

// Certify proves a claim about a valid model, and writes a certificate of it. Most programs
// want solve.Certify. Memory is about the most bytes to use, and 0 means no limit.
//
// It returns the claim that the certificate shows. For a false claim it returns a counterexample
// instead, which nothing has checked. Then, as after an error, what was written is of no use.
func Certify(ctx context.Context, m *csp.Model, claim Claim, memory int64, out io.Writer) (shown Claim, counterexample []int64, err error) {
	if ctx.Err() != nil {
		return Claim{}, nil, csp.ErrStopped
	}
	w := worker.Start(ctx, nil)
	outcome, err := prove.Run(prove.Job{
		Model: m, Best: claim.Best, Bound: claim.Bound, Enough: claim.Enough,
		Params: w.Params, Meter: w.Meter, Memory: memory,
	}, out)
	if err != nil || outcome.Counterexample != nil {
		return Claim{}, outcome.Counterexample, err
	}
	if shown.Best = claim.Best; claim.Bound != nil {
		shown.Bound = &outcome.Bound
	}
	return shown, nil, nil
}
