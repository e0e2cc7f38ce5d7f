package network

import "fmt"

// evaluate computes a node from its arguments.
func (n *Network) evaluate(x *node) int64 {
	args := n.argsOf(x)
	switch x.op {
	case Constant, Input, Parameter:
		return x.value
	case Sum, Tally:
		return n.total(x)
	case Min, Max, All:
		return n.extreme(x)
	case Function:
		return n.call(x, n.gather(args))
	case Tracked:
		return n.trackers[x.p].Value()
	}
	first := n.nodes[args[0]].value
	switch x.op {
	case Is:
		return truth(first == x.p)
	case Gap:
		return distance(first, x.p, x.q)
	case Clamp:
		return min(max(first, x.p), x.q)
	case Abs:
		return max(first, -first)
	case Element:
		return n.nodes[args[1+first]].value
	case Lookup:
		return n.tables[x.p].at(first)
	}
	second := n.nodes[args[1]].value
	switch {
	case x.op == Same:
		return truth(first-second == x.p)
	case x.op == Mul:
		return first * second
	case second == 0:
		return 0
	case x.op == Div:
		return first / second
	}
	return first % second
}

func (n *Network) total(x *node) int64 {
	var total int64
	weights := n.weightsOf(x)
	for i, arg := range n.argsOf(x) {
		if x.op == Sum {
			total += weights[i] * n.nodes[arg].value
		} else if n.nodes[arg].value == x.p {
			total += weights[i]
		}
	}
	if x.op == Sum {
		total += x.p
	}
	return total
}

func (n *Network) extreme(x *node) int64 {
	args := n.argsOf(x)
	n.meter.Add(2 * int64(len(args)))
	lo, hi := int64(Infinity), int64(-Infinity)
	for _, arg := range args {
		value := n.nodes[arg].value
		lo, hi = min(lo, value), max(hi, value)
	}
	if x.op == Max {
		return hi
	}
	return lo
}

// gather returns the values of nodes in a buffer that the next call reuses.
func (n *Network) gather(nodes []Node) []int64 {
	n.scratch = n.scratch[:0]
	for _, x := range nodes {
		n.scratch = append(n.scratch, n.nodes[x].value)
	}
	return n.scratch
}

func (n *Network) call(x *node, args []int64) int64 {
	value, work := n.functions[x.p](args)
	n.meter.Charge(work + 2*int64(len(args)))
	return value
}

// Audit computes every node of a settled network afresh, and returns an error
// for the first whose value differs or lies outside its bounds.
func (n *Network) Audit() error {
	live := n.live()
	broken := 0
	for i := range n.nodes {
		x := &n.nodes[i]
		if !live[i] {
			continue
		}
		want := n.evaluate(x)
		if x.op == Tracked {
			want = n.trackers[x.p].start(n.gather(n.argsOf(x))).Value()
		}
		if e := n.extents[i]; x.value != want || want < e.lo || want > e.hi {
			return fmt.Errorf("node %d of operation %d is %d, want %d within %d..%d", i, x.op, x.value, want, e.lo, e.hi)
		}
		if x.penalty >= 0 && !n.penalties[x.penalty].Goal && want > 0 {
			broken++
		}
	}
	if broken != n.Broken() {
		return fmt.Errorf("%d constraints count as broken, want %d", n.Broken(), broken)
	}
	return nil
}

func distance(value, lo, hi int64) int64 {
	switch {
	case value < lo:
		return min(lo-value, MaxDegree)
	case value > hi:
		return min(value-hi, MaxDegree)
	}
	return 0
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
