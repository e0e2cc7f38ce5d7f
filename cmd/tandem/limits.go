package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/solve"
)

// limits are the time and the memory that a command may take.
type limits struct {
	timeout duration
	memory  byteSize
}

func (l *limits) add(cmd *cobra.Command) {
	cmd.Flags().Var(&l.timeout, "timeout", "stop after this time, reading included: 90 (seconds) or 1m30s")
	addMemoryFlag(cmd, &l.memory)
}

func addMemoryFlag(cmd *cobra.Command, size *byteSize) {
	cmd.Flags().Var(size, "memory", "keep the process within this: 512 (MiB) or 4GiB (default: 3/4 of what it can get)")
}

// impose starts the clock. The context ends at either limit, with the reason as its cause.
func (l limits) impose(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, release := l.memory.enforce(ctx)
	ctx, cancel := l.timeout.limit(ctx)
	return ctx, func() {
		cancel()
		release()
	}
}

// enforce holds the whole process to the size, or for 0 to the default.
func (s byteSize) enforce(ctx context.Context) (context.Context, context.CancelFunc) {
	return machine.NewBudget(int64(s)).Enforce(ctx)
}

// lastWord is the time that a command gets at a limit, to return what it has. It is longer
// than the time that package solve gives its engines, so that their answer comes through.
var lastWord = machine.Grace{Usual: time.Second, OutOfMemory: 20 * time.Millisecond}

// untilLimit holds work to ctx even where it does not look at it, as in spelling a
// huge number. It returns the cause instead, and leaves the work to the program's end.
func untilLimit[T any](ctx context.Context, work func() (T, error)) (T, error) {
	value, err := machine.Within(ctx, lastWord, func() (_ T, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = &solve.InternalError{Engine: "tandem", Err: fmt.Errorf("panic: %v\n%s", cause, debug.Stack())}
			}
		}()
		return work()
	})
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = context.Cause(ctx)
	}
	return value, err
}

// stoppedBy reports whether err only says that ctx has ended.
func stoppedBy(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}

// ranOutOfMemory reports whether err is that of the memory limit.
func ranOutOfMemory(err error) bool {
	_, ok := errors.AsType[*machine.LimitError](err)
	return ok
}
