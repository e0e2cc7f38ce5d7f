package race

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/machine"
)

const mebibyte = 1 << 20

// limitWithRoomFor returns rules that leave about so many mebibytes for data.
func limitWithRoomFor(mebibytes int64, threads int) Rules {
	runtime.GC()
	limit := int64(mebibyte)
	for machine.Budget(limit).Data() < machine.ReadHeap().Live+mebibytes*mebibyte {
		limit += mebibyte
	}
	return Rules{Budget: machine.Budget(limit), Threads: threads}
}

// growing takes a mebibyte in each slice, holds it all for as many slices again,
// and then solves the problem.
func growing(mebibytes int) Engine {
	return func(ctx context.Context, monitor csp.Monitor) error {
		var held [][]byte
		for i := range 2 * mebibytes {
			if i < mebibytes {
				held = append(held, make([]byte, mebibyte))
			}
			if !monitor.Spend(longestSlice) {
				return csp.ErrStopped
			}
		}
		runtime.KeepAlive(held)
		return descending(1, exhausted)(ctx, monitor)
	}
}

func TestHeaviestWorkerIsEvicted(t *testing.T) {
	options := limitWithRoomFor(48, 1)
	var left []string
	options.OnEvent = func(e Event) {
		if e.Kind == LeaveEvent {
			left = append(left, e.Worker)
		}
	}
	result := runRace(t.Context(), options, growing(24), growing(500))
	if result.Faults != nil || result.Winner != "engine0" || strings.Join(left, " ") != "engine1" {
		t.Errorf("got %+v, after %v left", result, left)
	}
}

func TestWorkerThatFitsAloneGetsToRun(t *testing.T) {
	for _, threads := range []int{1, 2} {
		// On one thread the second grows twice as fast, so it is the heavier when they collide.
		result := runRace(t.Context(), limitWithRoomFor(48, threads), growing(500), growing(42))
		if result.Faults != nil || result.Winner != "engine1" {
			t.Errorf("%d threads: got %+v", threads, result)
		}
	}
}

func TestHopelessReservationEvictsNobody(t *testing.T) {
	greedy := func(ctx context.Context, monitor csp.Monitor) error {
		return work.Run(func() error {
			worker.Start(ctx, monitor).Meter.Reserve(1 << 40)
			return nil
		})
	}
	starts := 0
	counted := func(ctx context.Context, monitor csp.Monitor) error {
		starts++
		return growing(8)(ctx, monitor)
	}
	result := runRace(t.Context(), limitWithRoomFor(48, 1), counted, greedy)
	if result.Faults != nil || result.Winner != "engine0" || starts != 1 {
		t.Errorf("got %+v, after %d starts", result, starts)
	}
}

func TestRunningOutKeepsTheBestSolution(t *testing.T) {
	hog := descending(5, func(monitor csp.Monitor) error { return growing(500)(t.Context(), monitor) })
	result := runRace(t.Context(), limitWithRoomFor(16, 1), hog)
	if result.Winner != "" || result.cost != 5 || !errors.Is(result.Failure, csp.ErrTooLarge) {
		t.Errorf("got %+v", result)
	}
}
