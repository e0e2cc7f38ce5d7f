package network

import (
	"math/bits"
	"math/rand/v2"
	"sort"
)

const (
	workPerAdvice = 60
	// indexSamples and functionTrials bound the guesses at nodes that have no inverse.
	indexSamples   = 12
	functionTrials = 4
	// blindPicks is the number of random arguments tried before all are scanned.
	blindPicks = 4
)

// Goal is a value that a node should take.
type Goal struct {
	Node  Node
	Value int64
}

// Adviser turns a goal for any node into a goal for an input. It walks down one
// random path, and inverts each operation on the way (Niemetz, Preiner and Biere,
// "Precise and complete propagation based local search", 2016). Through a sum,
// that is the jump value of Luteberget and Sartor's feasibility jump (2023).
type Adviser struct {
	*Network
	Random *rand.Rand
	// Forward makes the walk go to the item that an Element selects whenever it
	// can. Repairs then run along a chain of successors instead of against it.
	Forward bool

	suspicions []suspicion
	suspects   []Node
}

// Advise returns a new value for an input that has not moved yet, which should
// bring a node nearer to the goal.
func (a *Adviser) Advise(w Goal) (advice Goal, ok bool) {
	for w.Node != None {
		a.meter.Charge(workPerAdvice)
		x, e := &a.nodes[w.Node], a.extents[w.Node]
		w.Value = min(max(w.Value, e.lo), e.hi)
		if w.Value == x.value {
			break
		}
		if x.args == 0 {
			return w, x.op == Input && !x.moved
		}
		w = a.descend(x, w.Value)
	}
	return w, false
}

// Other returns a random value for x: a near one as often as any one.
func (a *Adviser) Other(x Node) int64 {
	lo, hi := a.Bounds(x)
	now := a.Value(x)
	if lo == hi {
		return lo
	}
	if hi-lo > 2 && a.Random.IntN(2) == 0 {
		reach := int64(1) << a.Random.IntN(bits.Len64(uint64(hi-lo))-1)
		step := 1 + a.Random.Int64N(reach)
		if now == hi || now > lo && a.Random.IntN(2) == 0 {
			return now - min(step, now-lo)
		}
		return now + min(step, hi-now)
	}
	value := lo + a.Random.Int64N(hi-lo)
	return value + truth(value >= now)
}

func (a *Adviser) vary(x Node) Goal { return Goal{x, a.Other(x)} }

func (a *Adviser) descend(x *node, target int64) Goal {
	args := a.argsOf(x)
	switch x.op {
	case Sum:
		return a.throughSum(x, target)
	case Tally:
		return a.throughTally(x, target)
	case Min, Max, All:
		return a.throughExtreme(x, target)
	case Element, Lookup:
		return a.throughElement(x, target)
	case Function:
		return a.throughFunction(x, target)
	case Tracked:
		return a.throughTracker(x, target)
	case Mul, Div, Mod:
		return a.throughProduct(x, target)
	case Clamp:
		return Goal{args[0], target}
	case Abs:
		if a.Random.IntN(2) == 0 {
			target = -target
		}
		return Goal{args[0], target}
	case Is:
		if target == 1 {
			return Goal{args[0], x.p}
		}
	case Same:
		return a.throughSame(x, target)
	case Gap:
		if target < x.value {
			return Goal{args[0], a.within(a.Value(args[0]), x.p, x.q)}
		}
	}
	return a.vary(args[0])
}

// within returns a value of lo..hi: mostly the nearest to a given one.
func (a *Adviser) within(value, lo, hi int64) int64 {
	const anyOdds = 3
	if lo < hi && a.Random.IntN(anyOdds) == 0 {
		return lo + a.Random.Int64N(hi-lo+1)
	}
	return min(max(value, lo), hi)
}

// pick returns a random position below count that fits, or -1.
func (a *Adviser) pick(count int, fits func(int) bool) int {
	if count == 0 {
		return -1
	}
	at := a.Random.IntN(count)
	for tries := 0; tries < blindPicks && count > blindPicks && !fits(at); tries++ {
		a.meter.Add(15)
		at = a.Random.IntN(count)
	}
	for range count {
		a.meter.Add(7)
		if fits(at) {
			return at
		}
		if at++; at == count {
			at = 0
		}
	}
	return -1
}

// free reports whether a change to x would not just take back the move so far.
func (a *Adviser) free(x Node) bool {
	n := &a.nodes[x]
	return n.args > 1 || !n.moved && n.op != Constant && n.op != Parameter
}

func (a *Adviser) throughSum(x *node, target int64) Goal {
	args, weights := a.argsOf(x), a.weightsOf(x)
	room := func(i int) int64 {
		if (target > x.value) == (weights[i] > 0) {
			return a.extents[args[i]].hi - a.Value(args[i])
		}
		return a.extents[args[i]].lo - a.Value(args[i])
	}
	at := a.pickFree(args, func(i int) bool { return room(i) != 0 })
	if at < 0 {
		return Goal{Node: None}
	}
	missing := max(target-x.value, x.value-target)
	steps := 1 + (missing-1)/max(weights[at], -weights[at])
	return Goal{args[at], a.Value(args[at]) + min(max(room(at), -steps), steps)}
}

func (a *Adviser) throughSame(x *node, target int64) Goal {
	args := a.argsOf(x)
	at := a.pickFree(args, func(int) bool { return true })
	switch {
	case at < 0:
		return Goal{Node: None}
	case target == 0:
		return a.vary(args[at])
	}
	return Goal{args[at], a.Value(args[1-at]) + int64(1-2*at)*x.p}
}

// pickFree is pick among the free arguments, but for an Element when the walk is forward.
func (a *Adviser) pickFree(args []Node, fits func(int) bool) int {
	if a.Forward && len(args) <= blindPicks {
		if at := a.pick(len(args), func(i int) bool { return a.Op(a.unclamped(args[i])) == Element }); at >= 0 {
			return at
		}
	}
	return a.pick(len(args), func(i int) bool { return fits(i) && a.free(args[i]) })
}

func (a *Adviser) unclamped(x Node) Node {
	if a.Op(x) == Clamp {
		return a.Args(x)[0]
	}
	return x
}

func (a *Adviser) throughTally(x *node, target int64) Goal {
	args, weights := a.argsOf(x), a.weightsOf(x)
	at := a.pick(len(args), func(i int) bool {
		joins := (target > x.value) == (weights[i] > 0)
		return joins != (a.Value(args[i]) == x.p) && a.free(args[i])
	})
	switch {
	case at < 0:
		return Goal{Node: None}
	case a.Value(args[at]) == x.p:
		return a.vary(args[at])
	}
	return Goal{args[at], x.p}
}

func (a *Adviser) throughExtreme(x *node, target int64) Goal {
	args := a.argsOf(x)
	oneSuffices := (x.op != Max) == (target < x.value)
	at := a.pick(len(args), func(i int) bool {
		if oneSuffices {
			return a.varies(args[i])
		}
		return a.Value(args[i]) == x.value
	})
	if at < 0 {
		return Goal{Node: None}
	}
	return Goal{args[at], target}
}

func (a *Adviser) throughElement(x *node, target int64) Goal {
	args := a.argsOf(x)
	index := args[0]
	if x.op == Element {
		item := args[1+a.Value(index)]
		if a.varies(item) && (a.Forward || a.nodes[index].moved || a.Random.IntN(2) == 0) {
			return Goal{item, target}
		}
	}
	lo, hi := a.Bounds(index)
	if x.op == Lookup && a.tables[x.p].sorted {
		cells := &a.tables[x.p]
		a.meter.Add(workPerAdvice)
		return Goal{index, lo + int64(sort.Search(int(hi-lo), func(i int) bool { return cells.at(lo+int64(i)) >= target }))}
	}
	best, least := Goal{Node: None}, int64(Infinity)
	for range min(indexSamples, 2*(hi-lo)) {
		a.meter.Add(15)
		at := lo + a.Random.Int64N(hi-lo+1)
		var value int64
		if x.op == Element {
			value = a.Value(args[1+at])
		} else {
			value = a.tables[x.p].at(at)
		}
		if miss := max(value-target, target-value); miss < least && value != x.value {
			best, least = Goal{index, at}, miss
		}
	}
	if best.Node != None && a.Op(index) == Sum && a.nodes[index].args > 1 {
		return a.throughCoordinates(&a.nodes[index], x, target)
	}
	return best
}

// throughCoordinates changes one coordinate of a cell of a matrix, since a goal
// for the whole index would take several changes.
func (a *Adviser) throughCoordinates(index, x *node, target int64) Goal {
	args, weights := a.argsOf(index), a.weightsOf(index)
	best, least := Goal{Node: None}, int64(Infinity)
	for range indexSamples {
		a.meter.Add(35)
		i := a.Random.IntN(len(args))
		w := a.vary(args[i])
		at := index.value + weights[i]*(w.Value-a.Value(w.Node))
		var value int64
		if x.op == Element {
			value = a.Value(a.argsOf(x)[1+at])
		} else {
			value = a.tables[x.p].at(at)
		}
		if miss := max(value-target, target-value); miss < least && a.free(w.Node) {
			best, least = w, miss
		}
	}
	return best
}

func (a *Adviser) throughProduct(x *node, target int64) Goal {
	left, right := a.argsOf(x)[0], a.argsOf(x)[1]
	flipped := !a.varies(left) || a.varies(right) && a.Random.IntN(2) == 0
	if flipped {
		left, right = right, left
	}
	other := a.Value(right)
	switch {
	case other == 0:
		return a.vary(right)
	case x.op == Mul && left != right && target/other != a.Value(left):
		return Goal{left, target / other}
	case x.op == Div && !flipped:
		return Goal{left, target * other}
	case x.op == Mod && !flipped:
		return Goal{left, a.Value(left) - x.value + target}
	}
	return a.vary(left)
}

func (a *Adviser) throughFunction(x *node, target int64) Goal {
	args := a.argsOf(x)
	values := a.gather(args)
	best, least := Goal{Node: None}, int64(Infinity)
	for range functionTrials {
		at := a.pick(len(args), func(i int) bool { return a.free(args[i]) })
		if at < 0 {
			break
		}
		w := a.vary(args[at])
		values[at] = w.Value
		value := a.call(x, values)
		values[at] = a.Value(w.Node)
		if miss := max(value-target, target-value); miss < least {
			best, least = w, miss
		}
		if least == 0 {
			break
		}
	}
	return best
}

func (a *Adviser) throughTracker(x *node, target int64) Goal {
	args := a.argsOf(x)
	if target > x.value {
		return a.vary(args[a.Random.IntN(len(args))])
	}
	blame := a.trackers[x.p].Blame(a.Random)
	a.meter.Add(blame.Work)
	if blame.Advised {
		return Goal{args[blame.Slot], blame.Value}
	}
	return a.vary(args[blame.Slot])
}
