// Package work counts the effort of a long computation, and stops it.
//
// Work is counted, never timed, in units of roughly a nanosecond, so that one
// thread and one seed give the same search on every run.
//
// A computation either asks [Meter.Spend] whether to go on, or runs inside [Run]
// and calls [Meter.Charge], which unwinds it from any depth.
package work

// reportInterval is about a millisecond.
const reportInterval = 1_000_000

// Supervisor decides whether a computation may go on.
type Supervisor interface {
	// Spend hears of the work done since the last call, and may block while others
	// work. An error stops the computation.
	Spend(work int64) error
	// Reserve returns an error unless that many more bytes fit in memory.
	Reserve(bytes int64) error
}

// Meter counts the work of one goroutine. The zero Meter never stops by itself.
type Meter struct {
	supervisor        Supervisor
	reported, pending int64
	err               error
}

// NewMeter returns a meter that reports to a supervisor about once a millisecond.
func NewMeter(s Supervisor) *Meter { return &Meter{supervisor: s} }

// Total returns all the work counted so far.
func (m *Meter) Total() int64 { return m.reported + m.pending }

// Err says why the computation must stop. Once it is not nil, it stays.
func (m *Meter) Err() error { return m.err }

// Stop ends the computation at its next Spend or Charge, unless it has ended already.
func (m *Meter) Stop(why error) {
	if m.err == nil {
		m.err = why
	}
}

// Add counts work without ever stopping, for inner loops and half-changed states.
func (m *Meter) Add(work int64) { m.pending += work }

// Spend counts work, and reports whether the computation may go on.
func (m *Meter) Spend(work int64) bool {
	if m.pending += work; m.pending >= reportInterval {
		m.report()
	}
	return m.err == nil
}

// Charge counts work, and unwinds to [Run] if the computation must stop.
func (m *Meter) Charge(work int64) {
	if m.pending += work; m.pending >= reportInterval || m.err != nil {
		m.reportOrAbort()
	}
}

func (m *Meter) reportOrAbort() {
	if m.report(); m.err != nil {
		Abort(m.err)
	}
}

func (m *Meter) report() {
	work := m.pending
	m.reported, m.pending = m.reported+work, 0
	if m.err == nil && m.supervisor != nil {
		m.err = m.supervisor.Spend(work)
	}
}

// Fits reports whether that many more bytes fit in memory, so that the caller
// can choose a leaner way if they do not.
func (m *Meter) Fits(bytes int64) bool {
	return m.supervisor == nil || m.supervisor.Reserve(bytes) == nil
}

// Reserve unwinds to [Run] unless that many more bytes fit in memory. Call it
// before allocating a megabyte or more at once; slow growth is watched anyway.
func (m *Meter) Reserve(bytes int64) {
	if m.supervisor == nil {
		return
	}
	if err := m.supervisor.Reserve(bytes); err != nil {
		Abort(err)
	}
}

// Within returns a meter for a part of the computation. The part's work counts
// here too, and it stops with the given error once it has used up its budget.
func (m *Meter) Within(budget int64, exhausted error) *Meter {
	return NewMeter(&part{whole: m, left: budget, exhausted: exhausted})
}

// Flush passes on the work that has not been reported yet. It is due when a
// meter from Within is done with.
func (m *Meter) Flush() { m.report() }

type part struct {
	whole     *Meter
	left      int64
	exhausted error
}

func (p *part) Spend(work int64) error {
	if !p.whole.Spend(work) {
		return p.whole.err
	}
	if p.left -= work; p.left < 0 {
		return p.exhausted
	}
	return nil
}

func (p *part) Reserve(bytes int64) error {
	if p.whole.supervisor == nil {
		return nil
	}
	return p.whole.supervisor.Reserve(bytes)
}

type abort struct{ err error }

// Abort unwinds to the innermost [Run], which returns err.
func Abort(err error) { panic(abort{err}) }

// Run calls compute, and returns its error or that of an [Abort] within it.
func Run(compute func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	return compute()
}
