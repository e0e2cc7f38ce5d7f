package judge

import (
	"context"
	"errors"
	"strings"

	"github.com/tandem-csp/tandem/certificate"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// RecordError says in an answer why its engine did not finish.
func RecordError(a *Answer, err error) {
	outcome := Unknown
	internal, isInternal := errors.AsType[*solve.InternalError](err)
	_, rejected := errors.AsType[*certificate.Rejection](err)
	a.Note, _, _ = strings.Cut(err.Error(), "\n")
	switch {
	case rejected:
		Fail(a, BadProof, "%v", err)
	case isInternal && errors.Is(internal.Err, solve.ErrInvalidSolution):
		Fail(a, InvalidSolution, "%v", internal.Err)
	case isInternal:
		crash, _, _ := strings.Cut(internal.Error(), "\n")
		Fail(a, Crash, "%s", crash)
	case errors.Is(err, context.DeadlineExceeded):
		outcome, a.Note = TimedOut, "reached the time limit"
	case errors.Is(err, context.Canceled):
		a.Note = "interrupted"
	case errors.Is(err, csp.ErrTooLarge):
		outcome = TooLarge
	case errors.Is(err, errors.ErrUnsupported):
		outcome = Unsupported
	default:
		Fail(a, Crash, "%s", a.Note)
	}
	switch a.Outcome {
	case Failed:
		a.Note, a.Output = "", []byte(err.Error()+"\n")
	case Unknown:
		a.Outcome = outcome
	}
}
