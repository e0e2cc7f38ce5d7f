package main

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestLimitHoldsWhereWorkDoesNotLookAtIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		limit := errors.New("the limit")
		ctx, cancel := context.WithTimeoutCause(t.Context(), time.Minute, limit)
		defer cancel()
		start := time.Now()
		_, err := untilLimit(ctx, func() (int, error) {
			<-t.Context().Done()
			return 0, nil
		})
		if late := time.Since(start) - time.Minute; !errors.Is(err, limit) || late > time.Second {
			t.Errorf("got %v, %v after the limit", err, late)
		}
	})
}
