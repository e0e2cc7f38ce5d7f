package schedule

import "slices"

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
		t := from.task
		start := value - l.mode(x, t).Offsets[from.at]
		if mayDelay && (start > x.starts[t] || x.holds[t] > start) {
			x.holds[t] = start
		}
		to := slices.IndexFunc(x.order, func(other int32) bool { return x.starts[other] >= start })
		if at := slices.Index(x.order, t); start < x.starts[t] {
			l.shift(x.order, at, l.near(max(min(to, at), 0), at+1))
		} else if to > at && (!mayDelay || l.random.IntN(2) == 0) {
			l.shift(x.order, at, to)
		}
		l.meter.Add(2 * int64(len(x.order)))
	default:
		return false
	}
	return true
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

// mend follows the judge's advice for a while, as far as that lowers a rated plan's violation.
func (l *list) mend(x, trial *plan) {
	const tries = 30
	for failures := 0; failures < tries && !x.feasible() && l.judge != nil; failures++ {
		trial.set(x)
		if !l.followAdvice(trial, failures > tries/2) || !l.judge.hasTimes && l.judge.weigh(trial).violation >= x.violation {
			continue
		}
		if l.evaluate(trial, false); trial.violation < x.violation {
			x.set(trial)
			failures = 0
		}
	}
}
