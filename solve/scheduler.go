package solve

import (
	"context"
	"slices"
	"sync"
)

// slicesPerRun makes slices grow with the run, since each switch costs the caches.
const slicesPerRun = 12

// scheduler lets a limited number of lanes run at once, and gives each its share
// of the work, by stride scheduling (Waldspurger and Weihl, 1995). With one thread,
// the order depends on nothing but that work.
type scheduler struct {
	shortestSlice, longestSlice int64

	mu          sync.Mutex
	idleThreads int
	waiting     []*lane
	// now is the pass of the last lane to get a thread. Latecomers start there.
	now float64
}

// lane is one worker's place in the schedule. While it runs, only its own
// goroutine touches it.
type lane struct {
	share float64
	// pass is the work done, each part divided by the share at the time.
	pass         float64
	total, slice int64
	turn         chan struct{}
}

// enter queues a lane, which starts once the others are headStart further on.
func (s *scheduler) enter(share, headStart float64) *lane {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := &lane{share: share, pass: s.now + headStart, turn: make(chan struct{}, 1)}
	s.waiting = append(s.waiting, l)
	return l
}

// supply makes threads available.
func (s *scheduler) supply(threads int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idleThreads += threads
	s.dispatch()
}

// yield offers a running lane's thread to the lane that is furthest behind, which
// may be itself.
func (s *scheduler) yield(l *lane) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting = append(s.waiting, l)
	s.idleThreads++
	s.dispatch()
}

// leave takes a lane out, whether it runs or waits.
func (s *scheduler) leave(l *lane) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if at := slices.Index(s.waiting, l); at >= 0 {
		s.waiting = slices.Delete(s.waiting, at, at+1)
	} else {
		s.idleThreads++
	}
	s.dispatch()
}

func (s *scheduler) dispatch() {
	for ; s.idleThreads > 0 && len(s.waiting) > 0; s.idleThreads-- {
		next := 0
		for i, l := range s.waiting {
			if l.pass < s.waiting[next].pass {
				next = i
			}
		}
		s.now = max(s.now, s.waiting[next].pass)
		s.waiting[next].turn <- struct{}{}
		s.waiting = slices.Delete(s.waiting, next, next+1)
	}
}

// sliceUsedUp reports whether the lane's turn is over, and then starts a new slice.
func (s *scheduler) sliceUsedUp(l *lane) bool {
	if l.slice < min(max(l.total/slicesPerRun, s.shortestSlice), s.longestSlice) {
		return false
	}
	l.slice = 0
	return true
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
	l.pass += float64(work) / l.share
}
