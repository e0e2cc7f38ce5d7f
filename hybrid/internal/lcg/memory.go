package lcg

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// memory estimates what the solver holds outside the kernel and the trail.
type memory struct {
	lasting int64
	// unchecked is the growth since the limits were last checked.
	unchecked int
}

// The bytes that one of each takes, with the slack of the slice that holds it.
const (
	bytesPerBoolean = 100
	bytesPerInteger = 350
	bytesPerEvent   = 64
	bytesPerCause   = 24
	bytesPerNote    = 10
)

const (
	// kernelLimit is as much as the kernel can address.
	kernelLimit = 4 << 30
	// checkInterval is the growth after which the limits are checked again.
	checkInterval = 1 << 18
	// largeAllocation is worth asking the meter about.
	largeAllocation = 1 << 20
)

// Bytes returns about how much memory the solver holds.
func (s *Solver) Bytes() int64 {
	trail := bytesPerEvent*cap(s.events) + bytesPerCause*cap(s.causes) + bytesPerNote*cap(s.notes)
	return s.lasting + s.kernel.Bytes() + int64(trail)
}

// Fits reports whether there is room for that many more bytes.
func (s *Solver) Fits(bytes int64) bool {
	if s.MemoryLimit > 0 && s.Bytes()+bytes > s.MemoryLimit {
		return false
	}
	return bytes < largeAllocation || s.Meter.Fits(bytes)
}

// Reserve aborts unless there is room for that many more bytes.
func (s *Solver) Reserve(bytes int64) {
	s.unchecked = 0
	if s.kernel.Bytes() > kernelLimit {
		outgrow(kernelLimit)
	}
	if s.MemoryLimit > 0 && s.Bytes()+bytes > s.MemoryLimit {
		outgrow(s.MemoryLimit)
	}
	if bytes >= largeAllocation {
		s.Meter.Reserve(bytes)
	}
}

func outgrow(limit int64) {
	work.Abort(&csp.Error{Err: fmt.Errorf("%w: the hybrid engine needs more than %d bytes", csp.ErrTooLarge, limit)})
}

// Allocate accounts for lasting memory, and for the time to fill it. It is due
// before the memory is taken.
func (s *Solver) Allocate(bytes int) {
	const workPerByte = 2
	if bytes >= largeAllocation {
		s.Reserve(int64(bytes))
	}
	s.lasting += int64(bytes)
	s.noteGrowth(bytes)
	s.Charge(workPerByte * bytes)
}

// noteGrowth checks the limits now and then.
func (s *Solver) noteGrowth(bytes int) {
	s.unchecked += bytes
	if s.unchecked > checkInterval {
		s.Reserve(0)
	}
}
