// Package network keeps the values of many functions up to date while their
// inputs change (Michel and Van Hentenryck, "Localizer", 2000).
//
// A network is an acyclic graph of integer nodes. It is built, then sealed, and
// then moved: [Network.Set] some inputs, [Network.Propagate], and either
// [Network.Commit] or [Network.Undo]. A move costs as much as it changes.
package network

import "github.com/tandem-csp/tandem/internal/search/work"

// Node names a value in a network. A node comes after its arguments.
type Node int32

// None is no node.
const None Node = -1

// Op says how a node follows from its arguments and its two parameters, p and q.
type Op uint8

// The operations.
const (
	Constant  Op = iota
	Input        // set from outside; p is its number among the inputs
	Parameter    // set from outside, but never on advice
	Sum          // p plus the weighted arguments
	Tally        // the weights of the arguments that equal p
	Is           // 1 if the argument equals p, else 0
	Same         // 1 if the first argument less the second equals p, else 0
	Gap          // the distance of the argument from p..q
	Clamp        // the value of p..q that is nearest to the argument
	Abs
	Mul
	Div // 0 for a zero divisor
	Mod // 0 for a zero divisor
	Min
	Max
	All      // 1 if the arguments, which are 0 or 1, are all 1
	Element  // the argument that the first one selects, counted from the second
	Lookup   // the cell of table p that the argument selects
	Function // function p of the arguments
	Tracked  // the value of tracker p
)

const (
	// Infinity lies beyond every value, and leaves a side of a range open.
	Infinity = 1 << 62
	// MaxDegree caps a degree of violation, so that millions can be added up.
	MaxDegree = 1 << 40
)

type node struct {
	// next collects the changes to a node that accumulates.
	value, next         int64
	p, q                int64
	firstArg, args      int32
	firstEdge, lastEdge int32
	level               int32
	penalty             int32 // position in Network.penalties, or -1
	link                Node  // in the queue of its level
	op                  Op
	accumulates         bool
	queued, moved       bool
}

// extent is what is known of a node's values before any move.
type extent struct {
	lo, hi int64
	// step estimates by how much a move changes the value.
	step float64
}

// Func computes a value from scratch, and says how much work that was.
type Func func(args []int64) (value, work int64)

// Network is a graph of nodes with their current values.
type Network struct {
	meter *work.Meter

	nodes   []node
	extents []extent
	args    []Node
	weights []int64 // of args
	inputs  []Node
	shared  map[signature]Node

	tables    []cells
	functions []Func
	trackers  []tracking
	boards    []board
	scratch   []int64

	edges    []edge
	queue    []Node   // the first queued node of each level
	occupied []uint64 // a bit for each level with a queued node
	waiting  int
	// workPerNode and workPerEdge grow with the network, which then leaves the cache.
	workPerNode, workPerEdge int64

	move
	ledger
	snapshot
}

// New returns an empty network whose work counts on the meter, with room for some nodes.
func New(meter *work.Meter, room int) *Network {
	n := &Network{meter: meter, shared: map[signature]Node{}}
	n.nodes, n.extents = grown(n, n.nodes, room), grown(n, n.extents, room)
	return n
}

// Len returns the number of nodes.
func (n *Network) Len() int { return len(n.nodes) }

// Inputs returns the input nodes, in the order of their numbers.
func (n *Network) Inputs() []Node { return n.inputs }

// InputNumber returns the position of x in Inputs, or -1.
func (n *Network) InputNumber(x Node) int {
	if n.nodes[x].op != Input {
		return -1
	}
	return int(n.nodes[x].p)
}

// Value returns the current value of x.
func (n *Network) Value(x Node) int64 { return n.nodes[x].value }

// Op returns the operation of x.
func (n *Network) Op(x Node) Op { return n.nodes[x].op }

// Params returns the parameters of x.
func (n *Network) Params(x Node) (p, q int64) { return n.nodes[x].p, n.nodes[x].q }

// Args returns the arguments of x.
func (n *Network) Args(x Node) []Node { return n.argsOf(&n.nodes[x]) }

// Bounds returns a range that holds every value of x.
func (n *Network) Bounds(x Node) (lo, hi int64) { return n.extents[x].lo, n.extents[x].hi }

// Step estimates by how much a move changes x, if it changes it at all.
func (n *Network) Step(x Node) float64 { return n.extents[x].step }

func (n *Network) argsOf(x *node) []Node { return n.args[x.firstArg : x.firstArg+x.args] }

func (n *Network) weightsOf(x *node) []int64 { return n.weights[x.firstArg : x.firstArg+x.args] }
