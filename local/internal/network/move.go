package network

import "math/bits"

const workPerUndo = 4

// move is what has changed since the last commit.
type move struct {
	trail  []change
	events []event
}

// change is the value of a node before the move.
type change struct {
	node Node
	old  int64
}

// event is the value of a tracker's argument before one update.
type event struct {
	tracker, slot int32
	old           int64
}

// Set gives an input a value within its bounds. Other nodes follow on Propagate.
func (n *Network) Set(input Node, value int64) {
	if x := &n.nodes[input]; x.value != value {
		n.change(input, x, value)
	}
}

// Moved reports whether x has changed since the last commit.
func (n *Network) Moved(x Node) bool { return n.nodes[x].moved }

// Propagate brings every node up to date, level by level, so that each is
// computed once.
func (n *Network) Propagate() {
	for word := 0; n.waiting > 0; {
		if n.occupied[word] == 0 {
			word++
			continue
		}
		level := 64*word + bits.TrailingZeros64(n.occupied[word])
		n.occupied[word] &= n.occupied[word] - 1
		id := n.queue[level]
		n.queue[level] = None
		for id != None {
			x := &n.nodes[id]
			x.queued = false
			n.waiting--
			value := x.next
			if !x.accumulates {
				value = n.evaluate(x)
			}
			n.meter.Add(n.workPerNode)
			if value != x.value {
				n.change(id, x, value)
			}
			id = x.link
		}
	}
	n.meter.Charge(n.workPerNode)
}

func (n *Network) change(id Node, x *node, value int64) {
	old := x.value
	if !x.moved {
		x.moved = true
		n.trail = append(n.trail, change{id, old})
	}
	x.value = value
	if x.penalty >= 0 {
		n.account(x.penalty, old, value)
	}
	edges := n.edges[x.firstEdge:x.lastEdge]
	n.meter.Add(n.workPerEdge * int64(len(edges)))
	for _, e := range edges {
		if e.kind == toBoard {
			n.credit(n.boards[e.to].watcher(old), -e.data)
			n.credit(n.boards[e.to].watcher(value), e.data)
			continue
		}
		if e.kind == toFactor && (n.isStillZero(Node(e.data)) || n.isStillZero(Node(e.data>>32))) {
			continue
		}
		reader := &n.nodes[e.to]
		affected := true
		switch e.kind {
		case toSum:
			reader.next += e.data * (value - old)
		case toItem:
			affected = n.nodes[n.args[reader.firstArg]].value == e.data
		case toSame:
			match := n.nodes[int32(e.data)].value + e.data>>32
			affected = old == match || value == match
		case toMin:
			affected = min(old, value) <= reader.value
		case toMax:
			affected = max(old, value) >= reader.value
		case toTracker:
			n.events = append(n.events, event{int32(reader.p), int32(e.data), old})
			n.meter.Charge(n.trackers[reader.p].Update(int(e.data), value))
		}
		if affected && !reader.queued {
			n.enqueue(e.to, reader)
		}
	}
}

// isStillZero reports whether x has been 0 throughout the move. A product with x has been 0 as
// long, and if x changes later, it finds that the factor which changed before it has moved.
func (n *Network) isStillZero(x Node) bool { return n.nodes[x].value == 0 && !n.nodes[x].moved }

func (n *Network) credit(id Node, amount int64) {
	if id == None {
		return
	}
	x := &n.nodes[id]
	x.next += amount
	if !x.queued {
		n.enqueue(id, x)
	}
}

func (n *Network) enqueue(id Node, x *node) {
	x.queued, x.link = true, n.queue[x.level]
	n.queue[x.level] = id
	n.occupied[x.level>>6] |= 1 << (x.level & 63)
	n.waiting++
}

// Undo takes back everything since the last commit, which must have been propagated.
func (n *Network) Undo() {
	for _, c := range n.trail {
		x := &n.nodes[c.node]
		x.value, x.next, x.moved = c.old, c.old, false
	}
	for i := len(n.events) - 1; i >= 0; i-- {
		e := n.events[i]
		n.meter.Charge(n.trackers[e.tracker].Update(int(e.slot), e.old))
	}
	n.broken = n.settledBroken
	n.endMove()
}

// Commit keeps everything since the last commit, which must have been propagated.
func (n *Network) Commit() {
	for _, c := range n.trail {
		x := &n.nodes[c.node]
		x.moved = false
		if x.penalty >= 0 {
			n.list(x.penalty, x.value > 0)
		}
		n.markUnsaved(c.node)
	}
	n.meter.Add(workPerUndo * int64(len(n.trail)))
	n.settledBroken = n.broken
	n.endMove()
}

func (n *Network) endMove() {
	n.meter.Add(workPerUndo * int64(len(n.trail)))
	n.trail, n.events, n.worsened = n.trail[:0], n.events[:0], n.worsened[:0]
	n.delta, n.goalDelta = 0, 0
}

// snapshot holds the values of one moment. Taking the next costs as much as has
// changed in between, so a search can afford one for each improvement.
type snapshot struct {
	wanted  []Node
	saved   []int64
	stale   []bool
	unsaved []Node
}

func (n *Network) openSnapshot() {
	n.saved, n.stale = make([]int64, len(n.nodes)), make([]bool, len(n.nodes))
	for i := range n.nodes {
		n.saved[i] = n.nodes[i].value
	}
}

func (s *snapshot) markUnsaved(x Node) {
	if !s.stale[x] {
		s.stale[x] = true
		s.unsaved = append(s.unsaved, x)
	}
}

// Save remembers the committed values.
func (n *Network) Save() {
	for _, x := range n.unsaved {
		n.saved[x], n.stale[x] = n.nodes[x].value, false
	}
	n.meter.Add(workPerUndo * int64(len(n.unsaved)))
	n.unsaved = n.unsaved[:0]
}

// Saved returns the value of x at the last Save.
func (n *Network) Saved(x Node) int64 { return n.saved[x] }
