package work_test

import (
	"errors"
	"testing"

	"github.com/tandem-csp/tandem/internal/search/work"
)

// pausing lets another worker run whenever its own is asked for memory, as a portfolio may.
type pausing struct{ meanwhile func() error }

func (pausing) Spend(int64) error     { return nil }
func (p pausing) Reserve(int64) error { return p.meanwhile() }

func TestAWorkerThatWaitsForMemoryHoldsUpNoOther(t *testing.T) {
	const half = 5_000_000
	builds := 0
	shared := work.Shared[bool]{Build: func(meter *work.Meter) (*bool, error) {
		builds++
		meter.Charge(half)
		fits := meter.Fits(1)
		meter.Charge(half)
		return &fits, nil
	}}
	var seen *bool
	second := work.NewMeter(pausing{func() error { return errors.New("no room") }})
	first := work.NewMeter(pausing{func() (err error) {
		seen, err = shared.Get(second)
		return err
	}})
	fits, err := shared.Get(first)
	if err != nil || fits != seen || *fits || builds != 1 {
		t.Errorf("got %v and %v from %d builds, and %v; want one refusal", fits, seen, builds, err)
	}
	if first.Total() != half || second.Total() != half {
		t.Errorf("the workers paid %d and %d, want %d each", first.Total(), second.Total(), half)
	}
}
