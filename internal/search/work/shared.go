package work

import (
	"errors"
	"iter"
	"sync"
	"weak"
)

// errAbandoned ends a build that nobody waits for. Those who still wait get it only after a panic.
var errAbandoned = errors.New("the work that it shared with another worker was given up")

// Shared builds one value for all the workers that ask for it.
//
// A worker may be paused inside its meter until others have had their turn, or have made room
// in memory, so none may wait for another to finish. The build is therefore a coroutine. Whoever
// needs the value advances it by a millisecond, lets go of the lock, and only then pays.
type Shared[T any] struct {
	// Build is run again if all who asked have been stopped, or if its value has been freed.
	Build func(*Meter) (*T, error)

	mutex sync.Mutex
	// value is weak, so that it is freed with the last that holds it.
	value   weak.Pointer[T]
	running *attempt[T]
}

// pause is why a build has stopped: to have its work paid for, or to ask for memory.
type pause struct{ work, bytes int64 }

// reply answers a pause that asks for memory.
type reply struct {
	to      *pause
	refusal error
}

// attempt is one run of a build.
type attempt[T any] struct {
	advance func() (p *pause, more bool)
	abandon func()
	yield   func(*pause) bool
	// asking, if not nil, waits for a reply, and refusal is that of the last reply.
	asking  *pause
	refusal error
	workers int

	value *T
	err   error
}

// Get returns the value, and charges the meter for the part of the build that it runs. The error
// is the build's or the meter's.
func (s *Shared[T]) Get(meter *Meter) (*T, error) {
	value, a := s.join()
	if a == nil {
		return value, nil
	}
	defer s.leave(a)
	var last reply
	for {
		p, more := s.step(a, last)
		switch {
		case !more:
			return a.value, a.err
		case !meter.Spend(p.work):
			return nil, meter.Err()
		case p.bytes > 0 && meter.supervisor != nil:
			last = reply{p, meter.supervisor.Reserve(p.bytes)}
		default:
			last = reply{to: p}
		}
	}
}

// join returns the value if it is there, and otherwise the attempt that builds it.
func (s *Shared[T]) join() (*T, *attempt[T]) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if value := s.value.Value(); value != nil {
		return value, nil
	}
	if s.running == nil {
		// The error stays if the build panics, which only the worker at hand sees.
		a := &attempt[T]{err: errAbandoned}
		a.advance, a.abandon = iter.Pull(func(yield func(*pause) bool) {
			a.yield = yield
			meter := NewMeter(a)
			a.value, a.err = s.Build(meter)
			s.value = weak.Make(a.value)
			meter.Flush()
		})
		s.running = a
	}
	s.running.workers++
	return nil, s.running
}

func (s *Shared[T]) step(a *attempt[T], r reply) (p *pause, more bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if a.asking != nil && a.asking != r.to {
		return a.asking, true
	}
	a.asking, a.refusal = nil, r.refusal
	return a.advance()
}

func (s *Shared[T]) leave(a *attempt[T]) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if a.workers--; a.workers == 0 {
		a.abandon()
		s.running = nil
	}
}

// Spend implements [Supervisor].
func (a *attempt[T]) Spend(work int64) error {
	if !a.yield(&pause{work: work}) {
		return errAbandoned
	}
	return nil
}

// Reserve implements [Supervisor].
func (a *attempt[T]) Reserve(bytes int64) error {
	if a.asking = (&pause{bytes: bytes}); !a.yield(a.asking) {
		return errAbandoned
	}
	return a.refusal
}
