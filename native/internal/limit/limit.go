// Package limit stops a computation that is too large, for the algorithms that ask
// their meter whether to go on and so never unwind.
package limit

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Step is the bytes from which an allocation is held against the memory limit.
const Step = 1 << 20

// TooLarge returns an error that wraps [csp.ErrTooLarge].
func TooLarge(format string, args ...any) error {
	return &csp.Error{Err: fmt.Errorf("%w: %s", csp.ErrTooLarge, fmt.Sprintf(format, args...))}
}

// Reserve stops the meter unless that many more bytes fit in memory, and reports
// whether the computation may go on.
func Reserve(meter *work.Meter, bytes int64) bool {
	if bytes >= Step && meter.Err() == nil {
		meter.Stop(work.Run(func() error {
			meter.Reserve(bytes)
			return nil
		}))
	}
	return meter.Err() == nil
}
