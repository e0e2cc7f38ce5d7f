package solve

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/tandem-csp/tandem/internal/system/machine"
)

// grace is how long stopped work may take to unwind, end its child processes
// and report statistics. After it, the work is left to end in the background.
const grace = 300 * time.Millisecond

// graceOutOfMemory is short, since work that does not notice goes on allocating.
const graceOutOfMemory = 2 * time.Millisecond

// promptly returns what work returns or, soon after ctx ends, ctx's cause. It
// keeps time limits even where work is blocked or between two checks.
func promptly[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		o.err = guarded("tandem", func() (err error) {
			o.value, err = work()
			return err
		})
		done <- o
	}()
	o, ok := await(ctx, done)
	if !ok || o.err != nil && ctx.Err() != nil {
		o.err = context.Cause(ctx)
	}
	return o.value, o.err
}

func await[T any](ctx context.Context, done <-chan T) (value T, ok bool) {
	select {
	case value = <-done:
		return value, true
	case <-ctx.Done():
	}
	wait := grace
	if _, outOfMemory := errors.AsType[*machine.LimitError](context.Cause(ctx)); outOfMemory {
		wait = graceOutOfMemory
	}
	select {
	case value = <-done:
		return value, true
	case <-time.After(wait):
		return value, false
	}
}

// ErrInvalidSolution is wrapped by the [InternalError] of an engine that reported
// something that is no solution.
var ErrInvalidSolution = errors.New("the checker rejected its solution")

func invalidSolution(engine, why string) *InternalError {
	return &InternalError{engine, fmt.Errorf("%w: %s", ErrInvalidSolution, why)}
}

// InternalError is a fault in Tandem itself: a panic, or a solution that the
// checker rejected.
type InternalError struct {
	// Engine names the part at fault.
	Engine string
	Err    error
}

func (e *InternalError) Error() string {
	return fmt.Sprintf("internal error in %s: %v", e.Engine, e.Err)
}

// Unwrap returns the cause.
func (e *InternalError) Unwrap() error { return e.Err }

func guarded(engine string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &InternalError{engine, fmt.Errorf("panic: %v\n%s", cause, debug.Stack())}
		}
	}()
	return work()
}
