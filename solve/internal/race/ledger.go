package race

import "github.com/tandem-csp/tandem/internal/system/machine"

// ledger charges each worker of a race for its own memory. Go tells only how much
// the whole heap holds, so growth from one collection to the next is divided among
// the workers by what they allocated in between. The race's lock guards it.
type ledger struct {
	budget machine.Budget
	// base is the heap before the race, which is no worker's.
	base int64
	last machine.Heap
	// evicting lets one worker at a time make room.
	evicting chan struct{}
}

// holding is a worker's page in the ledger, in bytes.
type holding struct {
	held, mostHeld int64
	// unsettled is what it has allocated since the last collection.
	unsettled int64
	// reserved is what it is about to allocate.
	reserved int64
	// wanted is what it held and asked for when it was last told that there is no
	// room, and 0 if it never was. Crowded says that other workers held memory then.
	wanted  int64
	crowded bool
	// replaced says that it has been started again.
	replaced bool
}

func newLedger(budget machine.Budget) ledger {
	heap := machine.ReadHeap()
	return ledger{budget: budget, base: heap.InUse, last: heap, evicting: make(chan struct{}, 1)}
}

// book charges r with the allocations since the last entry, and returns the heap.
func (l *ledger) book(r *runner, all []*runner) machine.Heap {
	heap := machine.ReadHeap()
	r.unsettled += heap.Allocated - l.last.Allocated
	if heap.Live != l.last.Live {
		l.base = min(l.base, heap.Live)
		apportion(heap.Live-l.base, all)
	}
	l.last = heap
	return heap
}

// apportion makes the workers' holdings add up to the live bytes.
func apportion(live int64, all []*runner) {
	var held, unsettled int64
	for _, r := range all {
		held += r.held
		unsettled += r.unsettled
	}
	for _, r := range all {
		if live < held {
			r.held = part(live, r.held, held)
		} else {
			r.held += part(live-held, r.unsettled, unsettled)
		}
		r.unsettled = 0
		r.mostHeld = max(r.mostHeld, r.held)
	}
}

// part returns amount * numerator / denominator, without overflow.
func part(amount, numerator, denominator int64) int64 {
	return int64(float64(amount) * float64(numerator) / float64(max(denominator, 1)))
}
