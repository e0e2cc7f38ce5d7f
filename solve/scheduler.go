package solve

import (
	"context"
	"sync"

	"github.com/tandem-csp/tandem/internal/effort"
	"github.com/tandem-csp/tandem/internal/params"
)

// slicesPerRun makes slices grow with the run, since each switch costs the caches.
const slicesPerRun = 40

// scheduler lets a limited number of lanes run at once, in the order that its
// allocator gives. With one thread, that order depends on nothing but counted work.
type scheduler struct {
	mu          sync.Mutex
	allocator   effort.Allocator
	lanes       map[*effort.Arm]*lane
	idleThreads int
}

// lane is one worker's place in the schedule. While it runs, only its own
// goroutine touches it.
type lane struct {
	arm  *effort.Arm
	turn chan struct{}
	// total is all its work. It has done slice of its allowance for this turn, and
	// narrowed the gap by gain.
	total, slice, allowance int64
	gain                    float64
}

func newScheduler(tunables params.Values) *scheduler {
	return &scheduler{lanes: map[*effort.Arm]*lane{}, allocator: effort.Allocator{
		Bonus:        params.SuccessBonus.In(tunables),
		ShortestTurn: int64(params.ShortestSlice.In(tunables)),
		LongestTurn:  int64(params.LongestSlice.In(tunables)),
		TurnsPerRun:  slicesPerRun,
	}}
}

// enter queues a worker, level with the others, but for its delay.
func (s *scheduler) enter(e entrant) *lane {
	s.mu.Lock()
	defer s.mu.Unlock()
	arm := s.allocator.Join(e.name, e.share)
	arm.Delay(int64(e.delay))
	s.lanes[arm] = &lane{arm: arm, turn: make(chan struct{}, 1)}
	return s.lanes[arm]
}

// supply makes threads available.
func (s *scheduler) supply(threads int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idleThreads += threads
	s.dispatch()
}

// yield ends a lane's turn, and gives it a new share. The thread goes to the lane
// that is furthest behind, which may be this one.
func (s *scheduler) yield(l *lane, share float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.allocator.Book(l.arm, l.slice, l.gain)
	l.slice, l.gain = 0, 0
	s.release(l, share)
}

// leave takes a lane out, whether it runs or waits.
func (s *scheduler) leave(l *lane) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.release(l, 0)
}

func (s *scheduler) release(l *lane, share float64) {
	if l.arm.Busy {
		s.idleThreads++
	}
	l.arm.Busy, l.arm.Share = false, share
	s.dispatch()
}

func (s *scheduler) dispatch() {
	for ; s.idleThreads > 0; s.idleThreads-- {
		arm := s.allocator.Next()
		if arm == nil {
			return
		}
		arm.Busy = true
		l := s.lanes[arm]
		l.allowance = s.allocator.Turn(arm)
		l.turn <- struct{}{}
	}
}

// wait blocks until the lane's turn, and reports false if ctx ends first.
func (l *lane) wait(ctx context.Context) bool {
	select {
	case <-l.turn:
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}

func (l *lane) spend(work int64) {
	l.total += work
	l.slice += work
}
