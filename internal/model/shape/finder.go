package shape

import (
	"errors"
	"math"
	"sync/atomic"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Finder finds the shape of one model once, for all workers. Routes and schedules are each looked
// for when somebody first asks, and those who ask share the work. Its methods must be called
// within [work.Run].
type Finder struct {
	routes    finding[*routing.Routes]
	schedules finding[*tasks.Schedule]
	// lent says that somebody writes the routes that were found.
	lent atomic.Bool
}

// NewFinder returns the finder for a valid model. It does no work yet.
func NewFinder(m *csp.Model) *Finder {
	f := &Finder{}
	f.routes.prepare(m, routing.Find)
	f.schedules.prepare(m, tasks.Find)
	return f
}

// Shape returns all that is found, with routes that the caller alone writes.
func (f *Finder) Shape(meter *work.Meter) *Shape {
	s := &Shape{}
	s.Routes, _ = f.routes.await(meter, math.MaxInt64)
	s.Schedules, _ = f.schedules.await(meter, math.MaxInt64)
	if f.lent.Swap(true) {
		s.Routes = routing.Copies(s.Routes, meter)
	}
	return s
}

// finding is the routes or the schedules of a model.
type finding[T any] struct {
	shared work.Shared[[]T]
	// kept keeps the result from being freed. To find it again would make the counted work depend
	// on the garbage collector.
	kept *[]T
	// unfinished stays set if the reader panics, so that its fault takes out one worker only.
	unfinished bool
}

func (f *finding[T]) prepare(m *csp.Model, find func(*csp.Model, *work.Meter) []T) {
	f.shared.Build = func(meter *work.Meter) (*[]T, error) {
		var found []T
		if !f.unfinished {
			f.unfinished = true
			// A shape that does not fit in memory is none.
			_ = work.Run(func() error {
				found = find(m, meter)
				return nil
			})
			f.unfinished = false
		}
		if err := meter.Err(); err != nil {
			return nil, err
		}
		f.kept = &found
		return f.kept, nil
	}
}

var errImpatient = errors.New("the shape takes too long to find")

// await reports false if it runs out of patience.
func (f *finding[T]) await(meter *work.Meter, patience int64) (_ []T, settled bool) {
	limited := meter.Within(patience, errImpatient)
	found, err := f.shared.Get(limited)
	limited.Flush()
	if meter.Charge(0); err != nil {
		return nil, false
	}
	return *found, true
}
