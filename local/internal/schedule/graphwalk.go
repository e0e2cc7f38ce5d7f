package schedule

import "sort"

const (
	// One move in modeOdds changes a mode, if there are any.
	modeOdds = 3
	// Of the others, one in holdOdds changes a delay, if the rest has times.
	holdOdds = 6
)

// graphWalk moves a task on the path to one of the costs, and computes the exact result. So it
// suits any sum of costs, such as a weighted tardiness.
type graphWalk struct {
	*graph
	loaded bool
	path   []int32
	// backs holds the moves that undo the proposal, and saved what they would not restore.
	backs []relocation
	saved struct {
		held                 int32
		hold                 int64
		heads, waits, pushed []int64
		strain               strain
	}
	score score
	// wanted holds the modes that a change of a shared choice leads to.
	wanted *plan
}

func newGraphWalk(g *graph) method {
	return newAnnealing(g.part, &graphWalk{graph: g, wanted: g.newPlan()})
}

func (w *graphWalk) begin(from *plan) *plan {
	if w.loaded = w.load(from); w.loaded {
		w.updateHeads()
		w.rate(w.x, w.export())
	}
	w.score = w.x.score
	return w.x
}

// critical returns a task that is late, or that decides a cost, or else any.
func (w *graphWalk) critical() int32 {
	const tries = 8
	heads, n := w.times[forward], w.sentinel()
	if w.strain.by > 0 {
		return w.strain.task
	}
	if !w.score.feasible() && (len(w.Costs) == 0 || w.random.IntN(2) == 0) {
		w.meter.Add(int64(n))
		for i, first := int32(0), w.random.Int32N(n); i < n; i++ {
			if t := (first + i) % n; heads[t] > w.seat[t].last {
				return t
			}
		}
	}
	if t := w.advised(); t != nobody {
		return t
	}
	for try := 0; try < tries && len(w.Costs) > 0; try++ {
		c := &w.Costs[w.random.IntN(len(w.Costs))]
		time, last := c.Floor, int32(nobody)
		for _, end := range c.Ends {
			if at := heads[end.Task] - w.seat[end.Task].offset + end.Lags[w.x.modes[end.Task]]; at > time {
				time, last = at, end.Task
			}
		}
		if w.meter.Add(int64(15 + 3*len(c.Ends))); last != nobody {
			return last
		}
	}
	return int32(w.random.IntN(len(w.Tasks)))
}

// advised returns, now and then, a task that the judge would have elsewhere. It goes by the plan
// last weighed, which is at most one move away.
func (w *graphWalk) advised() int32 {
	if w.judge == nil || !w.judge.hasTimes || w.score.feasible() && w.Rest.Model.Objective == nil || len(w.Costs) > 0 && w.random.IntN(2) == 0 {
		return nobody
	}
	if input, _, ok := w.judge.advice(); ok && w.judge.sources[input].kind == fromTime {
		return w.judge.sources[input].task
	}
	return nobody
}

// pick returns a task that waits for its machine on a critical path, or now and then any.
func (w *graphWalk) pick(forMode bool) int32 {
	const anyOdds = 5
	if w.random.IntN(anyOdds) == 0 || forMode && w.hasModeCosts && w.random.IntN(2) == 0 {
		return int32(w.random.IntN(len(w.Tasks)))
	}
	w.path = w.tracePath(w.path[:0], w.critical())
	first := w.random.IntN(len(w.path))
	for try := 0; try < len(w.path) && !forMode; try++ {
		if at := w.random.IntN(len(w.path)); at+1 < len(w.path) && w.sides[forward][w.path[at]].beside == w.path[at+1] {
			return w.path[at]
		}
	}
	return w.path[first]
}

// reseat returns a move of a task to another mode, near a time.
func (w *graphWalk) reseat(t, mode int32, time int64) relocation {
	m := relocation{t, mode, w.place[t]}
	if machine := w.seats[t][mode].machine; machine != nobody && machine != w.seat[t].machine {
		sequence := w.sequences[machine]
		m.place = int32(sort.Search(len(sequence), func(at int) bool { return w.times[forward][sequence[at]] >= time }))
	}
	return m
}

func (w *graphWalk) try(m relocation) bool {
	back, ok := w.relocate(m)
	if ok {
		w.backs = append(w.backs, back)
	}
	return ok
}

func (w *graphWalk) changeMode() bool {
	t := w.pick(true)
	mode := w.otherMode(w.x, t)
	if !w.agree(t, w.x.modes[t], mode) {
		// One job may make room for another.
		other := w.modal[w.random.IntN(len(w.modal))]
		return w.changeShared(t, mode) && (w.random.IntN(2) == 0 || w.changeShared(other, w.otherMode(w.x, other)))
	}
	if !w.mayTake(t, mode) {
		return false
	}
	head, old := w.times[forward][t], w.seat[t].machine
	ready := max(w.timeIn(forward, t, mode), w.seats[t][mode].first)
	if !w.try(w.reseat(t, mode, ready+w.random.Int64N(max(head-ready, 0)+w.unit))) {
		return false
	}
	// A neighbour may go the other way.
	other := w.sides[w.random.IntN(2)][t].beside
	if other == w.sentinel() || old == nobody || w.random.IntN(2) == 0 {
		return true
	}
	for mode, seat := range w.seats[other] {
		if seat.machine == old && w.mayTake(other, int32(mode)) {
			w.times[forward][t] = head
			return w.try(w.reseat(other, int32(mode), head))
		}
	}
	return true
}

// changeShared moves a task and all that must follow it to other modes, each into the first gap
// of its machine that is nearly long enough.
func (w *graphWalk) changeShared(leader, mode int32) bool {
	copy(w.wanted.modes, w.x.modes)
	w.setMode(w.wanted, leader, mode)
	w.meter.Add(int64(len(w.Tasks)))
	heads, tolerance := w.times[forward], w.random.Int64N(w.unit+1)
	for t := range w.sentinel() {
		mode := w.wanted.modes[t]
		if mode == w.x.modes[t] {
			continue
		}
		if !w.isLoose(t, mode) {
			return false
		}
		w.updateHeads()
		seat := &w.seats[t][mode]
		ready := max(w.timeIn(forward, t, mode), seat.first)
		m := w.reseat(t, mode, ready)
		for seat.machine != nobody && seat.machine != w.seat[t].machine && int(m.place) < len(w.sequences[seat.machine]) {
			next := w.sequences[seat.machine][m.place]
			if before := &w.sides[forward][next]; max(ready, heads[before.beside]+before.gap)+seat.length <= heads[next]+tolerance {
				break
			}
			m.place++
		}
		if !w.try(m) {
			return false
		}
	}
	return true
}

func (w *graphWalk) changePlace() bool {
	t := w.pick(false)
	if w.seat[t].machine == nobody || w.place[t] == 0 {
		return false
	}
	sequence, place := w.sequences[w.seat[t].machine], w.place[t]
	const swapOdds = 4
	distance := int32(1)
	if w.random.IntN(2) == 0 {
		distance += int32(w.random.IntN(1 + len(sequence)>>w.random.IntN(4)/2))
	}
	if w.random.IntN(2) == 0 {
		before := sequence[place-1]
		return w.try(relocation{before, w.x.modes[before], min(place-1+distance, int32(len(sequence)-1))})
	}
	to := max(place-distance, 0)
	other := sequence[to]
	return w.try(relocation{t, w.x.modes[t], to}) && (place-to < 2 || w.random.IntN(swapOdds) > 0 || w.try(relocation{other, w.x.modes[other], place}))
}

func (w *graphWalk) propose() *plan {
	if !w.loaded {
		w.meter.Charge(slice / 100)
		return nil
	}
	w.backs, w.saved.held = w.backs[:0], nobody
	w.saved.heads, w.saved.strain = append(w.saved.heads[:0], w.times[forward]...), w.strain
	if w.hasWaits || len(w.Returns) > 0 {
		w.saved.waits, w.saved.pushed = append(w.saved.waits[:0], w.waits...), append(w.saved.pushed[:0], w.pushed...)
	}
	w.meter.Add(int64(40 + len(w.Tasks)/4))
	var moved bool
	switch {
	case w.hasModes && w.random.IntN(modeOdds) == 0:
		moved = w.changeMode()
	case w.x.holds != nil && w.random.IntN(holdOdds) == 0:
		t := w.judge.timed[w.random.IntN(len(w.judge.timed))]
		w.saved.held, w.saved.hold, moved = t, w.x.holds[t], true
		w.hold(t, w.otherHold(t, w.times[forward][t]-w.seat[t].offset))
	default:
		moved = w.changePlace()
	}
	if !moved {
		w.settle(false)
		return nil
	}
	w.updateHeads()
	w.rate(w.x, w.export())
	w.offer(w.x)
	return w.x
}

func (w *graphWalk) settle(keep bool) {
	if keep {
		w.score = w.x.score
		return
	}
	for i := len(w.backs) - 1; i >= 0; i-- {
		w.relocate(w.backs[i])
	}
	if w.saved.held != nobody {
		w.hold(w.saved.held, w.saved.hold)
	}
	copy(w.times[forward], w.saved.heads)
	copy(w.waits, w.saved.waits)
	copy(w.pushed, w.saved.pushed)
	w.stale[forward], w.strain = w.sentinel(), w.saved.strain
}

func (*graphWalk) tiebreak() float64 { return 0 }
