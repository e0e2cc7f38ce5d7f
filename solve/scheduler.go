package solve

import (
	"context"
	"slices"
	"sync"
)

// Engines take turns in slices of counted work. Slices grow with the run, since
// each switch costs the caches.
const (
	shortestSlice = 4_000_000
	longestSlice  = 150_000_000
	slicesPerRun  = 12
)

// scheduler lets a limited number of lanes run at once, and gives each its
// share of the work. With one thread, the order depends on nothing but that work.
type scheduler struct {
	mu      sync.Mutex
	waiting []*lane
}

// lane is one engine's place in the schedule. While it runs, only its own
// goroutine touches it.
type lane struct {
	share float64
	// used is the work done, each part divided by the share at the time.
	used  float64
	total int64
	slice int64
	turn  chan struct{}
}

// enter queues a lane, before start.
func (s *scheduler) enter(share, handicap float64) *lane {
	l := &lane{share: share, used: handicap, turn: make(chan struct{}, 1)}
	s.waiting = append(s.waiting, l)
	return l
}

func (s *scheduler) start(threads int) {
	for range threads {
		s.handOver(nil)
	}
}

// handOver passes a thread to the lane that is furthest behind, which may be
// the one that gives it up. A lane that has ended passes nil.
func (s *scheduler) handOver(from *lane) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if from != nil {
		s.waiting = append(s.waiting, from)
	}
	if len(s.waiting) == 0 {
		return
	}
	next := 0
	for i, l := range s.waiting {
		if l.used < s.waiting[next].used {
			next = i
		}
	}
	s.waiting[next].turn <- struct{}{}
	s.waiting = slices.Delete(s.waiting, next, next+1)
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

// spend books work, and reports whether the slice is used up.
func (l *lane) spend(work int64) bool {
	l.total += work
	l.used += float64(work) / l.share
	if l.slice += work; l.slice < min(max(l.total/slicesPerRun, shortestSlice), longestSlice) {
		return false
	}
	l.slice = 0
	return true
}
