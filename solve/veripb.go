package solve

import (
	"context"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/solve/internal/veripb"
)

// FitsVeriPB returns nil if [CertifyInVeriPB] takes the problem, and otherwise says why not.
// It takes WCNF and linear OPB, as they were read.
func (p *Problem) FitsVeriPB() error {
	_, err := p.asVeriPBReadsIt()
	return err
}

func (p *Problem) asVeriPBReadsIt() (*veripb.Formula, error) {
	switch p.language().Format() {
	case input.WCNF:
		return veripb.FromWCNF(p.Extended), nil
	case input.OPB:
		f, err := veripb.FromOPB(p.Model)
		return f, p.blame(err)
	}
	return nil, fmt.Errorf("%s: a VeriPB proof needs an OPB or WCNF file", p.Name)
}

// CertifyInVeriPB is like [Certify], but writes a proof in the format 3.0 of the checker VeriPB.
// Of the options, only Set counts.
func CertifyInVeriPB(ctx context.Context, p *Problem, claimed Result, options Options, w io.Writer) (Result, error) {
	f, err := p.asVeriPBReadsIt()
	if err != nil {
		return Result{}, err
	}
	prove := func(ctx context.Context, _ *csp.Model, claim hybrid.Claim, _ int64, out io.Writer) (hybrid.Claim, []int64, error) {
		shown, counterexample, err := veripb.Prove(ctx, f, veripb.Claim(claim), out)
		return hybrid.Claim(shown), counterexample, err
	}
	return prover(prove).certifyResult(ctx, p, claimed, options, w)
}
