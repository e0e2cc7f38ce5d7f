package schedule

// listWalk changes the order, the modes, the delays and the free variables of a plan.
type listWalk struct {
	*list
	current, trial, last *plan
}

func newListWalk(l *list) method {
	a := newAnnealing(l.part, &listWalk{list: l, current: l.newPlan(), trial: l.newPlan()})
	a.mustBeat = l.judge != nil && len(l.judge.limits) > 0 && len(l.Costs) == 0
	return a
}

// begin lowers a capacity if that is all the cost, since no feasible move may be able to.
func (w *listWalk) begin(from *plan) *plan {
	const tries = 20
	w.current.set(from)
	for i := 0; i < tries && from.feasible() && len(w.Costs) == 0 && w.capacities != nil && w.judge.weigh(w.current).cost >= w.judge.weigh(from).cost; i++ {
		w.current.set(from)
		w.followAdvice(w.current, false)
	}
	w.last = w.current
	w.evaluate(w.current, false)
	return w.current
}

func (w *listWalk) propose() *plan {
	const hasteOdds, justifyOdds = 50, 2
	x := w.trial
	x.set(w.current)
	w.meter.Add(int64(len(x.order)))
	switch dice := w.random.IntN(10); {
	case dice < 2 && w.judge != nil && w.followAdvice(x, true):
	case dice == 2 && w.judge != nil && w.varyRest(x):
	case dice >= 6 && w.hasModes:
		if w.random.IntN(hasteOdds) == 0 {
			w.haste = 1 + 2*w.random.Float64()
		} else if !w.changeMode(x) {
			return nil
		}
		if w.random.IntN(2) == 0 {
			w.reorder(x)
		}
	default:
		w.reorder(x)
	}
	w.last = x
	w.evaluate(x, w.random.IntN(justifyOdds) == 0)
	return x
}

// varyRest changes a random input of the judge: a free value, or the delay of a task.
func (w *listWalk) varyRest(x *plan) bool {
	if len(w.judge.sources) == 0 {
		return false
	}
	input := w.random.IntN(len(w.judge.sources))
	switch from := w.judge.sources[input]; from.kind {
	case fromFree:
		w.varyFree(x, int32(input))
		// Another may have to make up for it.
		if w.random.IntN(2) == 0 {
			w.followAdvice(x, false)
		}
	case fromTime:
		x.holds[from.task] = w.otherHold(from.task, x.starts[from.task])
	default:
		return false
	}
	return true
}

func (w *listWalk) settle(keep bool) {
	if keep {
		w.current, w.trial = w.trial, w.current
	}
}

// tiebreak prefers early ends, which leave more room to later moves. A sum of costs does so itself.
func (w *listWalk) tiebreak() float64 {
	const importance = 0.5
	x := w.last
	if len(w.Costs) > 1 || x.feasible() && w.judge != nil && len(w.Costs) == 0 && w.judge.hasTimes {
		return 0
	}
	var moment, total float64
	for t, start := range x.starts {
		span := float64(w.ways[t][x.modes[t]].span)
		moment, total = moment+span*(float64(start)+span/2), total+span
	}
	w.meter.Add(2 * int64(len(x.starts)))
	if len(w.Costs) == 0 && x.feasible() {
		return moment / max(total, 1) / float64(w.unit*int64(len(x.starts)))
	}
	return importance * w.weight * moment / max(total, 1)
}
