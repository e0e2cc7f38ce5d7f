package schedule

const (
	// A population of firstBrood converges in about a second on 120 tasks. With more tasks it starts
	// smaller, so that it has firstBroodTasks in all.
	firstBrood, firstBroodTasks = 64, 8000
	smallestBrood, largestBrood = 8, 1024
	// It has converged after broodPatience children for each member without a gain.
	broodPatience = 100
	// broodRadius keeps out plans that differ only by a few shifted tasks.
	broodRadius = 0.3
)

// evolution is a genetic algorithm on the order (Hartmann, 1998), with each child justified.
type evolution struct {
	population
	list  *list
	child *plan
	taken []bool
}

func newEvolution(l *list) *evolution {
	return &evolution{
		population: population{part: l.part, size: min(max(firstBroodTasks/len(l.Tasks), smallestBrood), firstBrood)},
		list:       l, child: l.newPlan(), taken: make([]bool, len(l.Tasks)),
	}
}

func (e *evolution) run(deadline int64) {
	if best := e.news(); best != nil {
		e.admit(best, broodRadius)
	}
	for ok := true; ok; ok = e.before(deadline) {
		if e.idle > broodPatience*e.size {
			e.restart(largestBrood)
		}
		if e.full() || e.idle > e.size {
			e.breed()
		} else {
			e.child.set(e.best)
			e.list.construct(e.child, true)
		}
		if e.best.feasible() && !e.full() {
			e.list.mend(e.child)
		}
		e.admit(e.child, broodRadius)
	}
	e.known = e.gains
}

// breed takes the beginning and the end of the order from one parent, and the middle from another.
func (e *evolution) breed() {
	mother, father := e.parents()
	x, n := e.child, len(e.taken)
	x.set(mother)
	from, to := e.random.IntN(n), e.random.IntN(n+1)
	from, to = min(from, to), max(from, to)
	clear(e.taken)
	for _, t := range x.order[:from] {
		e.taken[t] = true
	}
	at := from
	for _, t := range father.order {
		if at < to && !e.taken[t] {
			x.order[at], e.taken[t] = t, true
			if at++; x.modes[t] != father.modes[t] {
				e.setMode(x, t, father.modes[t])
			}
		}
	}
	for _, t := range mother.order[from:] {
		if !e.taken[t] {
			x.order[at] = t
			at++
		}
	}
	e.meter.Add(6 * int64(n))
	if e.random.IntN(2) == 0 {
		e.list.reorder(x)
	}
	if e.hasModes {
		e.list.changeMode(x)
	}
	e.list.evaluate(x, true)
}
