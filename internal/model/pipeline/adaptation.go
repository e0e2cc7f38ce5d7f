package pipeline

import (
	"iter"
	"sync"
	"weak"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// adaptation builds one model for all the workers that ask for it.
//
// A worker may be paused inside Meter.Spend until others have had their turn, so none
// may wait for another to finish. The build is therefore a coroutine. Whoever needs
// the model advances it by a millisecond, lets go of the lock, and only then pays.
type adaptation struct {
	build func(*work.Meter) (*flat.Model, error)

	mutex sync.Mutex
	// model is weak, so that it is freed with the last engine that holds it.
	model   weak.Pointer[flat.Model]
	running *run
}

// run is one attempt at the build.
type run struct {
	advance func() (work int64, more bool)
	abandon func()
	yield   func(work int64) bool
	// payer is the meter of the worker that is advancing the build.
	payer   *work.Meter
	workers int

	model *flat.Model
	err   error
}

func (a *adaptation) get(meter *work.Meter) (*flat.Model, error) {
	model, r := a.join()
	if r == nil {
		return model, nil
	}
	defer a.leave(r)
	for {
		spent, more := a.step(r, meter)
		if !more {
			return r.model, r.err
		}
		if !meter.Spend(spent) {
			return nil, meter.Err()
		}
	}
}

// join returns the model if it is there, and otherwise the run that builds it.
func (a *adaptation) join() (*flat.Model, *run) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if model := a.model.Value(); model != nil {
		return model, nil
	}
	if a.running == nil {
		// The error stays if the build panics, which only the worker at hand sees.
		r := &run{err: csp.ErrStopped}
		r.advance, r.abandon = iter.Pull(func(yield func(int64) bool) {
			r.yield = yield
			meter := work.NewMeter(r)
			r.model, r.err = a.build(meter)
			a.model = weak.Make(r.model)
			meter.Flush()
		})
		a.running = r
	}
	a.running.workers++
	return nil, a.running
}

func (a *adaptation) step(r *run, meter *work.Meter) (spent int64, more bool) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	r.payer = meter
	return r.advance()
}

func (a *adaptation) leave(r *run) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	r.workers--
	if r.workers == 0 {
		r.abandon()
		a.running = nil
	}
}

// Spend implements [work.Supervisor].
func (r *run) Spend(work int64) error {
	if !r.yield(work) {
		return csp.ErrStopped
	}
	return nil
}

// Reserve implements [work.Supervisor].
func (r *run) Reserve(bytes int64) error {
	return work.Run(func() error {
		r.payer.Reserve(bytes)
		return nil
	})
}
