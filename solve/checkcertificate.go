package solve

import (
	"context"
	"io"

	"github.com/tandem-csp/tandem/certificate"
)

// CheckCertificate is [certificate.Check] for a problem in any format. It refuses, with the
// error of [Problem.Bounded], a claim that might hold only within the range that was assumed
// for an unbounded variable.
func CheckCertificate(ctx context.Context, p *Problem, r io.Reader) (certificate.Claim, error) {
	m, err := p.model()
	if err != nil {
		return certificate.Claim{}, err
	}
	claim, err := certificate.Check(ctx, m, r)
	if f := p.FlatZinc(); err == nil && f != nil && !f.Covers(claim.Cost) {
		return certificate.Claim{}, p.Bounded()
	}
	return claim, err
}
