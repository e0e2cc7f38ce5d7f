package schedule

import (
	"math/bits"
	"slices"
)

// list makes plans from an order and modes, by serial placement. It suits every schedule.
type list struct {
	*placer
	sorter *sorter
	keys   []int64
	tails  []int64
	marks  []bool
	spare  []int32
	// justifies says that it pays to push all tasks to the end and back.
	justifies bool
	// safe says, for each direction, that the order of the times follows the precedences.
	safe [2]bool
	// anchors holds the first task of all that greatest lags tie to a task.
	anchors []int32
	mending [2]*plan
}

func newList(p *part) *list {
	n := len(p.Tasks)
	l := &list{placer: newPlacer(p), sorter: newSorter(p), keys: make([]int64, n), tails: make([]int64, n), marks: make([]bool, n), safe: [2]bool{true, true}}
	l.mending = [2]*plan{p.newPlan(), p.newPlan()}
	l.justifies = len(p.Costs) <= 1 && len(p.Returns) == 0 && len(l.fixed) == 0
	for t, ways := range l.ways {
		for _, a := range p.arcs[backward][t] {
			l.safe[forward] = l.safe[forward] && a.lag >= 0
			l.safe[backward] = l.safe[backward] && len(ways)+len(l.ways[a.other]) == 2 && a.lag+l.ways[a.other][0].span >= ways[0].span
		}
	}
	for _, r := range p.Resources {
		l.justifies = l.justifies && r.Setups == nil
	}
	if len(p.Returns) > 0 {
		l.anchors = p.newPlan().order
		for t := range l.anchors {
			for _, a := range p.returns[backward][t] {
				l.anchors[t] = min(l.anchors[t], l.anchors[a.other])
			}
		}
	}
	return l
}

// construct orders the tasks by their latest starts, with noise if asked, and offers the plan.
func (l *list) construct(x *plan, noisy bool) {
	for _, t := range l.modal {
		if len(l.ties[t]) > 0 {
			l.setMode(x, t, x.modes[t])
		}
	}
	var horizon int64
	for t := range l.keys {
		l.keys[t] = l.ways[t][x.modes[t]].last
		horizon = max(horizon, l.keys[t])
	}
	for t := len(l.keys) - 1; t >= 0; t-- {
		l.keys[t] = min(l.keys[t], horizon-l.ways[t][x.modes[t]].tail)
		for _, a := range l.arcs[backward][t] {
			l.keys[t] = min(l.keys[t], l.keys[a.other]-a.lagOf(x.modes[t], x.modes[a.other]))
		}
	}
	l.haste = 2
	if noisy {
		noise := 1 + (slices.Max(l.keys)-slices.Min(l.keys))>>l.random.IntN(3)
		for t := range l.keys {
			l.keys[t] += l.random.Int64N(noise)
		}
		l.haste = 1 + 4*l.random.Float64()
	}
	// Tasks that are placed in a row can always be delayed together.
	for t, anchor := range l.anchors {
		l.keys[t] = l.keys[anchor]
	}
	l.meter.Charge(20 * int64(len(l.keys)))
	l.sorter.sort(x.order, l.keys, forward, false)
	l.evaluate(x, true)
}

// evaluate places a plan, rates it and offers it. It may rewrite the order into a better one.
func (l *list) evaluate(x *plan, justify bool) {
	violation := l.place(x)
	l.haste = 0
	if justify && l.justifies {
		if l.judge != nil || violation > 0 {
			l.rate(x, violation)
			l.offer(x)
		}
		l.pushToEnd(x)
		violation = l.place(x)
	}
	l.rate(x, violation)
	l.offer(x)
}

// pushToEnd places the tasks backward from the last to end, and orders them by the starts that
// they then have. Placing them in that order closes gaps (Valls, Ballestín and Quintanilla,
// "Justification and RCPSP: a technique that pays", 2005).
func (l *list) pushToEnd(x *plan) {
	var finish int64 = never
	for t, start := range x.starts {
		w := &l.ways[t][x.modes[t]]
		l.keys[t], finish = -start-w.span, max(finish, start+w.tail)
	}
	l.sorter.sort(x.order, l.keys, backward, l.safe[backward])
	l.scheduler.Reset()
	for _, t := range x.order {
		mode := x.modes[t]
		w := &l.ways[t][mode]
		tail := max(w.tail, finish-max(w.last, x.starts[t]))
		arcs := l.arcs[backward][t]
		for i := range arcs {
			a := &arcs[i]
			tail = max(tail, l.tails[a.other]+a.lagOf(mode, x.modes[a.other]))
		}
		tail = l.scheduler.Earliest(&w.demands[backward], tail)
		l.scheduler.Place(&w.demands[backward], tail)
		l.tails[t], l.keys[t] = tail, -tail
		l.meter.Charge(int64(12 + 2*len(arcs)))
	}
	l.sorter.sort(x.order, l.keys, forward, l.safe[forward])
}

// shift moves the task at one position of the order to another, and with it the tasks between
// that must stay behind it, or ahead.
func (l *list) shift(list []int32, from, to int) {
	step, direction := 1, forward
	if to < from {
		step, direction = -1, backward
	}
	moved := l.spare[:0]
	moved = append(moved, list[from])
	l.marks[list[from]] = true
	free := from
	for at := from + step; at != to+step; at += step {
		t := list[at]
		if slices.ContainsFunc(l.arcs[direction][t], func(a arc) bool { return l.marks[a.other] }) {
			l.marks[t], moved = true, append(moved, t)
		} else {
			list[free], free = t, free+step
		}
	}
	for _, t := range moved {
		list[free], free, l.marks[t] = t, free+step, false
	}
	l.spare = moved
	l.meter.Add(int64(20 + 6*(to-from)*step))
}

// near returns a position some way from another. Each order of magnitude is about as likely.
func (p *part) near(from, size int) int {
	reach := max(size>>p.random.IntN(max(bits.Len(uint(size))-2, 1)), 2)
	lo, hi := max(from-reach, 0), min(from+reach, size-1)
	return lo + p.random.IntN(hi-lo+1)
}

// reorder moves a task, swaps two, or moves all that greatest lags tie together.
func (l *list) reorder(x *plan) {
	const swapOdds = 4
	from := l.random.IntN(len(x.order))
	to := l.near(from, len(x.order))
	if l.anchors != nil && l.random.IntN(2) == 0 {
		anchor := l.anchors[x.order[from]]
		for at, t := range x.order {
			if l.keys[t] = 2 * int64(at); l.anchors[t] == anchor {
				l.keys[t] = 2*int64(to) + 1
			}
		}
		l.sorter.sort(x.order, l.keys, forward, false)
		return
	}
	other := x.order[to]
	l.shift(x.order, from, to)
	if l.random.IntN(swapOdds) == 0 {
		l.shift(x.order, slices.Index(x.order, other), from)
	}
}

// otherMode returns a random mode of a task, and another than its own if it has one.
func (p *part) otherMode(x *plan, t int32) int32 {
	n := len(p.Tasks[t].Modes)
	return (x.modes[t] + 1 + int32(p.random.IntN(max(n-1, 1)))) % int32(n)
}
