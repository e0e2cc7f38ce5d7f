package schedule

import (
	"math/bits"
	"slices"
)

// followAdvice changes a plan as the judge advises. It delays a task only if it may.
func (l *list) followAdvice(x *plan, mayDelay bool) bool {
	l.judge.weigh(x)
	input, value, ok := l.judge.advice()
	if !ok {
		return false
	}
	switch from := l.judge.sources[input]; from.kind {
	case fromFree:
		x.free[from.at] = value
	case fromChoice:
		return l.takeValue(x, from, value)
	case fromTime:
		l.steer(x, from.task, value-l.mode(x, from.task).Offsets[from.at], mayDelay)
	default:
		return false
	}
	return true
}

// steer moves a task toward a start, in the order or by a delay.
func (l *list) steer(x *plan, t int32, start int64, mayDelay bool) {
	if mayDelay && l.judge.Net.Broken() > 0 && l.random.IntN(2) == 0 {
		// The advice may be any far time, where the next one would do.
		start = x.starts[t] + 1 + l.random.Int64N(1+l.unit>>l.random.IntN(bits.Len64(uint64(l.unit))+1))
	}
	if mayDelay && (start > x.starts[t] || x.holds[t] > start) {
		x.holds[t] = start
	}
	at, to := slices.Index(x.order, t), slices.IndexFunc(x.order, func(other int32) bool { return x.starts[other] >= start })
	switch {
	case start < x.starts[t]:
		// Its predecessors must come forward too, and they come along only as far as it passes them.
		l.shift(x.order, at, l.random.IntN(min(to, at)+1))
	case to > at && (!mayDelay || l.random.IntN(2) == 0):
		l.shift(x.order, at, to)
	}
	l.meter.Add(2 * int64(len(x.order)))
}

// takeValue gives a task a mode in which one of its choices has a value, or at least another.
func (l *list) takeValue(x *plan, from source, value int64) bool {
	modes := l.Tasks[from.task].Modes
	first := l.otherMode(x, from.task)
	mode := first
	for i := range int32(len(modes)) {
		if m := (first + i) % int32(len(modes)); modes[m].Values[from.at] == value {
			mode = m
			break
		}
	}
	l.meter.Add(3 * int64(len(modes)))
	l.setMode(x, from.task, mode)
	return true
}

// changeMode gives a task another mode, and then lets others make up for what that breaks, as
// when all modes draw on one budget. It reports whether the rest is no worse off.
func (l *list) changeMode(x *plan) bool {
	const repairs = 3
	t := l.modal[l.random.IntN(len(l.modal))]
	if l.setMode(x, t, l.otherMode(x, t)); l.judge == nil || l.judge.hasTimes {
		return true
	}
	for range repairs {
		if l.judge.weigh(x).violation <= x.violation {
			return true
		}
		l.followAdvice(x, false)
	}
	return l.judge.weigh(x).violation <= x.violation
}

// mend follows the judge's advice for a while, as far as that lowers a rated plan's violation. Of
// a few steps that do, it takes the cheapest.
func (l *list) mend(x *plan) {
	const patience, rivals = 30, 4
	if l.judge == nil {
		return
	}
	trial, step := l.mending[0], l.mending[1]
	for !x.feasible() {
		found := 0
		for try := 0; try < patience && found < rivals; try++ {
			trial.set(x)
			if !l.followAdvice(trial, true) || !l.judge.hasTimes && l.judge.weigh(trial).violation >= x.violation {
				continue
			}
			if l.evaluate(trial, false); trial.violation < x.violation {
				if found++; found == 1 || trial.cost < step.cost {
					step.set(trial)
				}
			}
		}
		if found == 0 {
			return
		}
		x.set(step)
	}
}
