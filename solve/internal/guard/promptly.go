// Package guard keeps work that is stuck or that panics from taking the answer with it.
package guard

import (
	"context"
	"errors"
	"time"

	"github.com/tandem-csp/tandem/internal/system/machine"
)

// grace is how long stopped work may take to unwind, end its child processes
// and report statistics. After it, the work is left to end in the background.
const grace = 300 * time.Millisecond

// graceOutOfMemory is short, since work that does not notice goes on allocating.
const graceOutOfMemory = 2 * time.Millisecond

// Promptly returns what work returns or, soon after ctx ends, ctx's cause. It
// keeps time limits even where work is blocked or between two checks.
func Promptly[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		o.err = Run("tandem", func() (err error) {
			o.value, err = work()
			return err
		})
		done <- o
	}()
	o, ok := Await(ctx, done)
	if !ok || o.err != nil && ctx.Err() != nil {
		o.err = context.Cause(ctx)
	}
	return o.value, o.err
}

// Await receives from done, and gives up soon after ctx ends.
func Await[T any](ctx context.Context, done <-chan T) (value T, ok bool) {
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
