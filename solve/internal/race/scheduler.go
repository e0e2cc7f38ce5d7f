package race

import (
	"context"
	"sync"

	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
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
	// simulation, if not nil, stands in for the threads.
	simulation *simulation
}

// lane is one worker's place in the schedule. While it runs, only its own
// goroutine touches it.
type lane struct {
	arm  *effort.Arm
	turn chan struct{}
	// running says that it holds a thread. The scheduler's lock guards it.
	running bool
	// total is all its work. It has done slice of its allowance for this turn, and
	// narrowed the gap by gain.
	total, slice, allowance int64
	gain                    float64
}

func newScheduler(tunables params.Values) *scheduler {
	s := &scheduler{lanes: map[*effort.Arm]*lane{}, allocator: effort.Allocator{
		Bonus:        params.SuccessBonus.In(tunables),
		ShortestTurn: int64(params.ShortestSlice.In(tunables)),
		LongestTurn:  int64(params.LongestSlice.In(tunables)),
		TurnsPerRun:  slicesPerRun,
	}}
	if threads := params.SimulatedThreads.In(tunables); threads > 0 {
		// What a turn finds is known to all from its start, so turns stay short.
		s.simulation, s.allocator.TurnsPerRun = &simulation{threads: threads}, 0
	}
	return s
}

// enter queues a worker, level with the others, but for its delay.
func (s *scheduler) enter(e Entrant) *lane {
	s.mu.Lock()
	defer s.mu.Unlock()
	arm := s.allocator.Add(e.Name, e.Prior)
	arm.Delay(int64(e.Delay))
	s.lanes[arm] = &lane{arm: arm, turn: make(chan struct{}, 1)}
	return s.lanes[arm]
}

// supply makes threads available.
func (s *scheduler) supply(threads int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.simulation != nil {
		threads = 1
	}
	s.idleThreads += threads
	s.dispatch()
}

// yield ends a lane's turn, and gives it a new prior. The thread goes to the lane
// that is furthest behind, which may be this one.
func (s *scheduler) yield(l *lane, prior effort.Prior) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.allocator.Credit(l.arm, l.slice, l.gain)
	s.release(l, prior)
}

// leave takes a lane out, whether it runs or waits.
func (s *scheduler) leave(l *lane) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.release(l, effort.Prior{})
}

func (s *scheduler) release(l *lane, prior effort.Prior) {
	if l.running {
		s.idleThreads++
	}
	if l.running && s.simulation != nil {
		s.simulation.book(l.arm, l.slice)
	} else {
		l.arm.Busy = false
	}
	l.running, l.slice, l.gain, l.arm.Prior = false, 0, 0, prior
	s.dispatch()
}

func (s *scheduler) dispatch() {
	for ; s.idleThreads > 0; s.idleThreads-- {
		arm := s.next()
		if arm == nil {
			return
		}
		l := s.lanes[arm]
		arm.Busy, l.running = true, true
		l.allowance = s.allocator.Turn(arm)
		l.turn <- struct{}{}
	}
}

func (s *scheduler) next() *effort.Arm {
	if s.simulation != nil {
		return s.simulation.next(&s.allocator)
	}
	return s.allocator.Next()
}

// simulatedWork returns the simulation's clock as the running lane has it, or 0 without one.
// Only that lane's goroutine may ask.
func (s *scheduler) simulatedWork() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.simulation == nil {
		return 0
	}
	clock := s.simulation.now
	for _, l := range s.lanes {
		if l.running {
			clock += l.slice
		}
	}
	return clock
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
