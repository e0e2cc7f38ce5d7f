package network

import (
	"math"
	"slices"
	"unsafe"
)

const (
	workPerNewNode = 600
	workPerNewArg  = 25
)

// signature identifies a node of at most two arguments, so that it is built once.
type signature struct {
	p, q    int64
	weights [2]int64
	args    [2]Node
	op      Op
}

// add appends a node, unless it is constant or exists already. Weights may be nil.
func (n *Network) add(x node, e extent, args []Node, weights []int64) Node {
	if e.lo == e.hi && x.op != Constant && x.op != Input {
		return n.Constant(e.lo)
	}
	n.meter.Charge(workPerNewNode + workPerNewArg*int64(len(args)))
	key := signature{op: x.op, p: x.p, q: x.q, args: [2]Node{None, None}}
	copy(key.args[:], args)
	copy(key.weights[:], weights)
	shareable := len(args) <= len(key.args) && x.op != Input && x.op < Function
	if shareable {
		if known, ok := n.shared[key]; ok {
			return known
		}
	}
	n.attach(&x, args, weights)
	x.value = n.evaluate(&x)
	if x.op != Constant && x.op != Input && !slices.ContainsFunc(args, n.varies) {
		return n.Constant(x.value)
	}
	id := n.push(x, e)
	if shareable {
		n.shared[key] = id
	}
	return id
}

func (n *Network) varies(x Node) bool { return n.nodes[x].op != Constant }

func (n *Network) attach(x *node, args []Node, weights []int64) {
	x.firstArg, x.args = int32(len(n.args)), int32(len(args))
	n.args = append(grown(n, n.args, len(args)), args...)
	n.weights = grown(n, n.weights, len(args))[:len(n.args)]
	copy(n.weights[x.firstArg:], weights)
	for _, arg := range args {
		x.level = max(x.level, n.nodes[arg].level+1)
	}
}

func (n *Network) push(x node, e extent) Node {
	x.next, x.penalty = x.value, -1
	e.step = max(1, min(e.step, float64(e.hi-e.lo)))
	n.nodes = append(grown(n, n.nodes, 1), x)
	n.extents = append(grown(n, n.extents, 1), e)
	return Node(len(n.nodes) - 1)
}

// grown returns the list with room for more items, which it reserves first.
func grown[T any](n *Network, list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	var item T
	more += len(list) / 2
	if bytes := int64(len(list)+more) * int64(unsafe.Sizeof(item)); bytes >= 1<<20 {
		n.meter.Reserve(bytes)
	}
	return slices.Grow(list, more)
}

// Constant returns a node that never changes.
func (n *Network) Constant(value int64) Node {
	if known, ok := n.shared[signature{p: value, args: [2]Node{None, None}}]; ok {
		return known
	}
	return n.add(node{op: Constant, p: value, value: value}, extent{lo: value, hi: value}, nil, nil)
}

// Input returns a new input, which starts at lo.
func (n *Network) Input(lo, hi int64) Node {
	x := node{op: Input, p: int64(len(n.inputs)), value: lo}
	id := n.add(x, extent{lo, hi, math.Sqrt(float64(hi - lo))}, nil, nil)
	n.inputs = append(n.inputs, id)
	return id
}

// Parameter returns a node that is set like an input, for comparing with another
// node. It has the bounds of that node, and starts at the upper one.
func (n *Network) Parameter(like Node) Node {
	return n.push(node{op: Parameter, value: n.extents[like].hi}, n.extents[like])
}

// Is returns 1 while x has the value, and otherwise 0.
func (n *Network) Is(x Node, value int64) Node {
	lo, hi := n.Bounds(x)
	if value < lo || value > hi {
		return n.Constant(0)
	}
	if hi-lo <= 1 {
		return n.interpolate(x, truth(lo == value), truth(hi == value))
	}
	if inner, sign, offset := n.shifted(x); inner != x {
		return n.Is(inner, sign*(value-offset))
	}
	if s := &n.nodes[x]; s.op == Sum && s.args == 2 {
		args, weights := n.argsOf(s), n.weightsOf(s)
		difference := weights[0] * (value - s.p)
		if weights[0] == -weights[1] && max(weights[0], weights[1]) == 1 && max(difference, -difference) <= math.MaxInt32 {
			return n.add(node{op: Same, p: difference}, extent{0, 1, 1}, []Node{args[0], args[1]}, nil)
		}
	}
	return n.add(node{op: Is, p: value}, extent{0, 1, 1}, []Node{x}, nil)
}

// Gap returns the distance of x from lo..hi.
func (n *Network) Gap(x Node, lo, hi int64) Node {
	e := n.extents[x]
	if lo > hi || lo > e.hi || hi < e.lo {
		return n.Constant(1)
	}
	lo, hi = max(lo, e.lo), min(hi, e.hi)
	if inner, sign, offset := n.shifted(x); inner != x {
		a, b := sign*(lo-offset), sign*(hi-offset)
		return n.Gap(inner, min(a, b), max(a, b))
	}
	atLo, atHi := distance(e.lo, lo, hi), distance(e.hi, lo, hi)
	if e.hi-e.lo <= 1 {
		return n.interpolate(x, atLo, atHi)
	}
	return n.add(node{op: Gap, p: lo, q: hi}, extent{0, max(atLo, atHi), e.step}, []Node{x}, nil)
}

// Clamp returns the value of lo..hi that is nearest to x.
func (n *Network) Clamp(x Node, lo, hi int64) Node {
	e := n.extents[x]
	if lo <= e.lo && e.hi <= hi {
		return x
	}
	e.lo, e.hi = min(max(e.lo, lo), hi), min(max(e.hi, lo), hi)
	return n.add(node{op: Clamp, p: lo, q: hi}, e, []Node{x}, nil)
}

// Abs returns the magnitude of x.
func (n *Network) Abs(x Node) Node {
	e := n.extents[x]
	if e.lo >= 0 {
		return x
	}
	return n.add(node{op: Abs}, extent{max(0, -e.hi), max(-e.lo, e.hi), e.step}, []Node{x}, nil)
}

// Mul returns the product of x and y.
func (n *Network) Mul(x, y Node) Node {
	if !n.varies(x) {
		x, y = y, x
	}
	if !n.varies(y) {
		return n.Sum(Form{Terms: []Term{{x, n.Value(y)}}})
	}
	a, b := n.extents[x], n.extents[y]
	corners := []int64{a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi}
	step := max(a.step*math.Sqrt(float64(b.hi-b.lo)), b.step*math.Sqrt(float64(a.hi-a.lo)))
	return n.add(node{op: Mul}, extent{slices.Min(corners), slices.Max(corners), step}, []Node{min(x, y), max(x, y)}, nil)
}

// Div returns x / y, or 0 while y is 0.
func (n *Network) Div(x, y Node) Node {
	a, b := n.extents[x], n.extents[y]
	largest := max(-a.lo, a.hi)
	e := extent{-largest, largest, a.step}
	if b.lo > 0 {
		e = extent{min(a.lo/b.lo, a.lo/b.hi), max(a.hi/b.lo, a.hi/b.hi), a.step / float64(b.lo)}
	}
	return n.add(node{op: Div}, e, []Node{x, y}, nil)
}

// Mod returns x % y, or 0 while y is 0.
func (n *Network) Mod(x, y Node) Node {
	a, b := n.extents[x], n.extents[y]
	largest := max(-b.lo, b.hi, 1) - 1
	return n.add(node{op: Mod}, extent{max(min(a.lo, 0), -largest), min(max(a.hi, 0), largest), a.step}, []Node{x, y}, nil)
}

// Extreme returns the Min, the Max or All of at least one node.
func (n *Network) Extreme(op Op, args ...Node) Node {
	if len(args) == 1 {
		return args[0]
	}
	e := n.extents[args[0]]
	for _, arg := range args[1:] {
		a := n.extents[arg]
		if op == Max {
			e = extent{max(e.lo, a.lo), max(e.hi, a.hi), max(e.step, a.step)}
		} else {
			e = extent{min(e.lo, a.lo), min(e.hi, a.hi), max(e.step, a.step)}
		}
	}
	return n.add(node{op: op}, e, args, nil)
}

// Element returns the item at an index, whose bounds must lie within the list.
func (n *Network) Element(index Node, items ...Node) Node {
	if !n.varies(index) {
		return items[n.Value(index)]
	}
	e := n.extents[items[0]]
	for _, item := range items {
		e.lo, e.hi = min(e.lo, n.extents[item].lo), max(e.hi, n.extents[item].hi)
	}
	e.step = math.Sqrt(float64(e.hi - e.lo))
	return n.add(node{op: Element}, e, append([]Node{index}, items...), nil)
}

// Function returns a node that calls f whenever an argument changes.
func (n *Network) Function(f Func, lo, hi int64, args ...Node) Node {
	n.functions = append(n.functions, f)
	return n.add(node{op: Function, p: int64(len(n.functions) - 1)}, extent{lo, hi, 1}, args, nil)
}

// Tally returns a node for each of the values: the total weight of the arguments
// that have it. The values are distinct. A change costs the same however many
// they are.
func (n *Network) Tally(args []Node, weights, values []int64) []Node {
	x := node{op: Tally, q: int64(len(n.boards))}
	n.attach(&x, args, weights)
	var e extent
	totals := map[int64]int64{}
	for i, weight := range weights {
		e.lo, e.hi = e.lo+min(weight, 0), e.hi+max(weight, 0)
		totals[n.Value(args[i])] += weight
	}
	e.step = float64(e.hi-e.lo) / float64(max(len(args), 1))
	n.meter.Charge(workPerNewNode * int64(len(values)+len(args)))
	outputs := make([]Node, len(values))
	for i, value := range values {
		x.p, x.value = value, totals[value]
		outputs[i] = n.push(x, e)
	}
	n.boards = append(n.boards, n.newBoard(outputs))
	return outputs
}
