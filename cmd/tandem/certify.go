package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/solve"
)

// provingTimes is how many times --timeout the proving may take. It has one thread, and
// lacks presolve.
const provingTimes = 4

// certificateFlags asks solve for a certificate, and holds its file until that is whole.
type certificateFlags struct {
	path    string
	timeout duration
	file    *output.File
}

// certification is what came of --certificate.
type certification struct {
	Certified bool `json:"certified"`
	// Bound is the one that the certificate shows, if that is all it shows.
	Bound   *int64  `json:"bound,omitempty"`
	Reason  string  `json:"reason,omitempty"`
	Seconds float64 `json:"seconds"`
}

func (f *certificateFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "certificate", "", "prove the refutation, optimum or bound again, and write a certificate to `FILE`: for VeriPB if it ends in .pbp")
	cmd.Flags().Var(&f.timeout, "certificate-timeout", "leave the answer uncertified after this much more time (default: four times --timeout)")
	for _, other := range []string{"all", "solutions", "sample", "assume", "proof"} {
		cmd.MarkFlagsMutuallyExclusive("certificate", other)
	}
}

// forVeriPB reports whether a file's name asks for the format of VeriPB.
func forVeriPB(path string) bool {
	extension := output.Extension(path)
	return extension == ".pbp" || extension == ".veripb"
}

// validate also fills in the default time.
func (f *certificateFlags) validate(cmd *cobra.Command, solving duration) error {
	switch changed := cmd.Flags().Changed; {
	case changed("certificate") && f.path == "":
		return errors.New("--certificate needs a file")
	case changed("certificate-timeout") && f.path == "":
		return errors.New("--certificate-timeout goes with --certificate")
	case !changed("certificate-timeout") && solving < math.MaxInt64/provingTimes:
		f.timeout = provingTimes * solving
	}
	return nil
}

// open comes before the search, so that a bad path costs no time. The program's end removes
// the file unless finish has kept it.
func (f *certificateFlags) open(p *solve.Problem) (err error) {
	if f.path == "" {
		return nil
	}
	if f.path == "-" || output.SameFile(p.Name, f.path) {
		return fmt.Errorf("%s: a certificate needs a file of its own", f.path)
	}
	if forVeriPB(f.path) {
		if err := p.FitsVeriPB(); err != nil {
			return err
		}
	}
	f.file, err = output.Create(f.path)
	return err
}

// finish certifies the answer, within limits of its own. To run into one is no error.
func (f *certificateFlags) finish(ctx context.Context, a *answer, flags *engineFlags) error {
	if f.file == nil {
		return nil
	}
	defer f.file.Abort()
	ctx, cancel := limits{f.timeout, flags.memory}.impose(ctx)
	defer cancel()
	start := time.Now()
	certify := solve.Certify
	if forVeriPB(f.path) {
		certify = solve.CertifyInVeriPB
	}
	shown, err := certify(ctx, a.problem, a.result, flags.options, f.file)
	if err == nil {
		err = f.file.Commit()
	}
	a.certificate = &certification{Certified: err == nil, Seconds: time.Since(start).Round(time.Millisecond).Seconds()}
	switch {
	case err == nil && shown.Status != csp.Optimal:
		a.certificate.Bound = shown.Bound
	case errors.Is(err, solve.ErrContradicted):
		a.result = shown
	}
	if err != nil {
		a.certificate.Reason = oneLine(err)
	}
	if stoppedBy(ctx, err) || errors.Is(err, csp.ErrTooLarge) || errors.Is(err, solve.ErrNothingToCertify) {
		return nil
	}
	return err
}

// String spells the outcome for a line of the answer.
func (c *certification) String() string {
	switch {
	case !c.Certified:
		return "not certified: " + c.Reason
	case c.Bound != nil:
		return fmt.Sprintf("certified the bound %d", *c.Bound)
	}
	return "certified"
}
