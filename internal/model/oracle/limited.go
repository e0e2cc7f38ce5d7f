package oracle

import "github.com/tandem-csp/tandem/csp"

// Limited is a Recorder that stops an engine once Work is used up.
type Limited struct {
	*Recorder
	Work int64
}

// NewLimited returns a monitor for a model that allows that much work.
func NewLimited(m *csp.Model, work int64) *Limited { return &Limited{&Recorder{Model: m}, work} }

// Spend implements csp.Monitor.
func (l *Limited) Spend(work int64) bool {
	l.Work -= work
	return l.Work > 0
}
