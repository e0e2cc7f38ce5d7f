// Package meter counts the work of a long computation, and tells it when to stop.
package meter

import (
	"context"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/work"
)

// workPerReport is about a millisecond.
const workPerReport = 1_000_000

// Meter takes work in units of about a nanosecond.
type Meter struct {
	// Err says why the computation must stop. Once set, it stays.
	Err error
	// Limit, unless it is 0, is the total work that is allowed.
	Limit int64

	ctx            context.Context
	monitor        csp.Monitor
	total, pending int64
}

// New returns a meter that watches ctx and reports to monitor, which may be nil.
func New(ctx context.Context, monitor csp.Monitor) *Meter {
	return &Meter{ctx: ctx, monitor: monitor}
}

// Spend reports whether the computation may go on.
func (m *Meter) Spend(work int64) bool {
	if m.pending += work; m.pending >= workPerReport {
		m.report()
	}
	return m.Err == nil
}

func (m *Meter) report() {
	work := m.pending
	m.total, m.pending = m.total+work, 0
	switch {
	case m.Err != nil:
	case m.monitor != nil && !m.monitor.Spend(work):
		m.Err = csp.ErrStopped
	case m.ctx.Err() != nil:
		m.Err = fmt.Errorf("%w: %w", csp.ErrStopped, context.Cause(m.ctx))
	case m.Limit > 0 && m.total > m.Limit:
		m.Refuse("it takes more work than is allowed")
	}
}

// Refuse stops the computation with an error that wraps [csp.ErrTooLarge].
func (m *Meter) Refuse(format string, args ...any) {
	if m.Err == nil {
		m.Err = &csp.Error{Err: fmt.Errorf("%w: %s", csp.ErrTooLarge, fmt.Sprintf(format, args...))}
	}
}

// Shared returns a meter for the shared packages, whose work counts here.
func (m *Meter) Shared() *work.Meter { return work.NewMeter(supervisor{m}) }

type supervisor struct{ meter *Meter }

func (s supervisor) Spend(work int64) error {
	s.meter.Spend(work)
	return s.meter.Err
}

func (supervisor) Reserve(int64) error { return nil }
