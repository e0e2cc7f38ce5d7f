package network

import (
	"math/bits"
	"slices"
	"unsafe"
)

// edge tells a reader of a node that the node has changed.
type edge struct {
	// to is the reader, or for toBoard the number of a board.
	to   Node
	kind edgeKind
	// data is a weight, or the position among the reader's arguments. For toSame its low half
	// is the other argument, and its high half the difference from that which matters.
	// For toFactor its halves are two other arguments, of which either blocks the change by being 0.
	data int64
}

type edgeKind uint8

const (
	toPlain edgeKind = iota
	toSum
	toBoard
	toItem
	toSame
	toMin
	toMax
	toFactor
	toTracker
)

// board finds the Tally or Is node that watches a value. A change from 3 to 5
// then touches two nodes, and not one for every value.
type board struct {
	lo     int64
	dense  []Node
	sparse map[int64]Node
}

const (
	// fewestOnBoard is the number of Is nodes from which a board is faster.
	fewestOnBoard = 4
	// sparsestBoard bounds the values per node on a board that is an array.
	sparsestBoard = 16
)

func (n *Network) newBoard(watchers []Node) board {
	lo, hi := int64(Infinity), int64(-Infinity)
	for _, x := range watchers {
		n.nodes[x].accumulates = true
		lo, hi = min(lo, n.nodes[x].p), max(hi, n.nodes[x].p)
	}
	if len(watchers) == 0 || hi-lo > sparsestBoard*int64(len(watchers)) {
		b := board{sparse: map[int64]Node{}}
		for _, x := range watchers {
			b.sparse[n.nodes[x].p] = x
		}
		return b
	}
	b := board{lo: lo, dense: slices.Repeat([]Node{None}, int(hi-lo+1))}
	for _, x := range watchers {
		b.dense[n.nodes[x].p-lo] = x
	}
	return b
}

func (b *board) watcher(value int64) Node {
	if at := uint64(value - b.lo); at < uint64(len(b.dense)) {
		return b.dense[at]
	}
	if x, ok := b.sparse[value]; ok {
		return x
	}
	return None
}

// Seal ends the building. From then on only the penalties, the wanted nodes and
// what they depend on are kept up to date.
func (n *Network) Seal(wanted []Node) {
	n.shared, n.wanted = nil, wanted
	live := n.live()
	switched := n.boardIndicators(live)

	var total int32
	n.eachEdge(live, switched, func(from Node, _ edge) { n.nodes[from].lastEdge++ })
	var top int32
	for i := range n.nodes {
		x := &n.nodes[i]
		x.firstEdge, x.lastEdge, total = total, total, total+x.lastEdge
		x.accumulates = x.accumulates || x.op == Sum
		top = max(top, x.level)
	}
	n.meter.Reserve(int64(total)*int64(unsafe.Sizeof(edge{})) + 9*int64(len(n.nodes)))
	n.edges = make([]edge, total)
	n.eachEdge(live, switched, func(from Node, e edge) {
		n.edges[n.nodes[from].lastEdge] = e
		n.nodes[from].lastEdge++
	})
	n.queue = slices.Repeat([]Node{None}, int(top)+1)
	n.occupied = make([]uint64, top/64+1)
	const cachedNodes = 2048
	doublings := int64(bits.Len(uint(len(n.nodes) / cachedNodes)))
	n.workPerNode, n.workPerEdge = 20+5*doublings, 6+doublings
	n.openLedger()
	n.openSnapshot()
}

// live marks the nodes that are kept up to date.
func (n *Network) live() []bool {
	live := make([]bool, len(n.nodes))
	for _, x := range n.wanted {
		live[x] = true
	}
	for _, p := range n.penalties {
		live[p.Node] = true
	}
	seen := make([]bool, len(n.boards))
	for i := len(n.nodes) - 1; i >= 0; i-- {
		x := &n.nodes[i]
		if !live[i] || x.op == Tally && seen[x.q] {
			continue
		}
		if x.op == Tally {
			seen[x.q] = true
		}
		n.meter.Charge(10 + 3*int64(x.args))
		for _, arg := range n.argsOf(x) {
			live[arg] = true
		}
	}
	return live
}

// switchboard is the board of the Is nodes of one source.
type switchboard struct{ source, board Node }

func (n *Network) boardIndicators(live []bool) []switchboard {
	var sources []Node
	watchers := map[Node][]Node{}
	for i := range n.nodes {
		if x := &n.nodes[i]; live[i] && x.op == Is {
			n.meter.Charge(100)
			source := n.args[x.firstArg]
			if watchers[source] == nil {
				sources = append(sources, source)
			}
			watchers[source] = append(watchers[source], Node(i))
		}
	}
	var switched []switchboard
	for _, source := range sources {
		if len(watchers[source]) >= fewestOnBoard {
			switched = append(switched, switchboard{source, Node(len(n.boards))})
			n.boards = append(n.boards, n.newBoard(watchers[source]))
		}
	}
	return switched
}

func (n *Network) eachEdge(live []bool, switched []switchboard, visit func(from Node, e edge)) {
	for _, s := range switched {
		visit(s.source, edge{s.board, toBoard, 1})
	}
	seen := make([]bool, len(n.boards))
	for i := range n.nodes {
		x := &n.nodes[i]
		if !live[i] || x.op == Is && x.accumulates || x.op == Tally && seen[x.q] {
			continue
		}
		if x.op == Tally {
			seen[x.q] = true
		}
		n.meter.Charge(20 + 15*int64(x.args))
		for slot, arg := range n.argsOf(x) {
			if n.varies(arg) {
				visit(arg, n.edgeTo(Node(i), slot))
			}
		}
	}
}

func (n *Network) edgeTo(reader Node, slot int) edge {
	switch x := &n.nodes[reader]; {
	case x.op == Sum:
		return edge{reader, toSum, n.weightsOf(x)[slot]}
	case x.op == Tally:
		return edge{Node(x.q), toBoard, n.weightsOf(x)[slot]}
	case x.op == Element && slot > 0:
		return edge{reader, toItem, int64(slot - 1)}
	case x.op == Same:
		return edge{reader, toSame, int64(1-2*slot)*x.p<<32 | int64(n.argsOf(x)[1-slot])}
	case x.op == Min:
		return edge{reader, toMin, 0}
	case x.op == Max:
		return edge{reader, toMax, 0}
	case x.op == All, x.op == Mul:
		args := n.argsOf(x)
		return edge{reader, toFactor, int64(args[(slot+1)%len(args)])<<32 | int64(args[(slot+len(args)-1)%len(args)])}
	case x.op == Tracked:
		return edge{reader, toTracker, int64(slot)}
	}
	return edge{reader, toPlain, 0}
}
