// Package guard keeps work that is stuck or that panics from taking the answer with it.
package guard

import (
	"context"
	"time"

	"github.com/tandem-csp/tandem/internal/system/machine"
)

// grace is how long stopped work may take to unwind, end its child processes
// and report statistics. After it, the work is left to end in the background.
var grace = machine.Grace{Usual: 300 * time.Millisecond, OutOfMemory: 2 * time.Millisecond}

// Promptly returns what work returns or, soon after ctx ends, ctx's cause. It
// keeps time limits even where work is blocked or between two checks.
func Promptly[T any](ctx context.Context, work func() (T, error)) (T, error) {
	value, err := machine.Within(ctx, grace, func() (value T, err error) {
		err = Run("tandem", func() (err error) {
			value, err = work()
			return err
		})
		return value, err
	})
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return value, err
}

// Await receives from done, and gives up soon after ctx ends.
func Await[T any](ctx context.Context, done <-chan T) (value T, ok bool) {
	return machine.Await(ctx, grace, done)
}
