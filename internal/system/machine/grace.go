package machine

import (
	"context"
	"errors"
	"time"
)

// Grace is how long work may go on after its context has ended.
type Grace struct {
	Usual time.Duration
	// OutOfMemory is for a context that a [Budget] ended. It should be short, since work
	// that does not notice goes on allocating.
	OutOfMemory time.Duration
}

// Await receives from done, and gives up once ctx has ended and the grace is over.
func Await[T any](ctx context.Context, grace Grace, done <-chan T) (value T, ok bool) {
	select {
	case value = <-done:
		return value, true
	case <-ctx.Done():
	}
	wait := grace.Usual
	if _, outOfMemory := errors.AsType[*LimitError](context.Cause(ctx)); outOfMemory {
		wait = grace.OutOfMemory
	}
	select {
	case value = <-done:
		return value, true
	case <-time.After(wait):
		return value, false
	}
}

// Within returns what work returns. Where [Await] gives up, it returns ctx's error instead,
// and leaves the work to end in the background.
func Within[T any](ctx context.Context, grace Grace, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	o, ok := Await(ctx, grace, done)
	if !ok {
		o.err = ctx.Err()
	}
	return o.value, o.err
}
