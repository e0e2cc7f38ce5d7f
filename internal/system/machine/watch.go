package machine

import (
	"context"
	"runtime/debug"
	"time"
)

// The watch looks the more often the nearer the limit is.
const (
	fastestGrowth = 4 << 20 // bytes in a millisecond
	shortestPause = time.Millisecond
	longestPause  = 100 * time.Millisecond
)

// Enforce holds the whole process to the budget, so it is for package main. The
// collector works harder near the limit. If the resident size gets there all the
// same, the context ends with a *[LimitError].
func (b Budget) Enforce(ctx context.Context) (context.Context, context.CancelFunc) {
	held := max(b, leastLimit)
	before := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(before, held.heap()))
	ctx, cancel := context.WithCancelCause(context.WithValue(ctx, budgetKey{}, b))
	go func() {
		if held.watch(ctx) {
			cancel(&LimitError{"the problem", b})
		}
	}()
	return ctx, func() { cancel(nil) }
}

// watch reports whether the limit was about to be passed before ctx ended.
func (b Budget) watch(ctx context.Context) bool {
	alarm := int64(b) - int64(b)/64
	for room := alarm - programSize; room > 0; room = alarm - resident() {
		pause := time.Duration(room/fastestGrowth) * time.Millisecond
		select {
		case <-ctx.Done():
			return false
		case <-time.After(min(max(pause, shortestPause), longestPause)):
		}
		limitGarbage()
	}
	return true
}
