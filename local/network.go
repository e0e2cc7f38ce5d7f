// Package local looks for a solution by repairing a complete assignment.
// It proves nothing, but it crosses the plateaus of loosely constrained
// permutation and arithmetic problems on which tree search stalls.
package local

import "github.com/tandem-csp/tandem/csp"

// network keeps derived values up to date as the free variables change. Each
// declared variable, subexpression and penalty is a cell, numbered like a
// variable so that csp.Eval can read it.
type network struct {
	values []int64
	cells  []cell
	// cost is the weighted sum of the penalties.
	cost int64

	queues  [][]int32 // cells to recompute, by depth
	changes []change
	work    int64
}

type cell struct {
	// compute is nil for a free variable, and for a cell whose value is its total.
	compute func() int64
	inputs  []int32
	users   []link
	// total is kept by the links from the inputs.
	total int64
	// weight is positive for a penalty: a cell that is 0 in a solution.
	weight int64
	work   int32
	depth  int32
	queued bool
	// derived is false for a free variable.
	derived bool
}

// link tells a cell that an input changed. It adds factor times the change to
// the cell's total or, with uses, keeps the total at the number of repeats.
type link struct {
	to     int32
	factor int64
	uses   *histogram
}

type histogram struct {
	least  int64
	counts []int32
	except csp.Domain
}

// add returns the change in the number of repeated values.
func (h *histogram) add(value int64, n int32) int64 {
	i := value - h.least
	if i < 0 || i >= int64(len(h.counts)) || h.except != nil && h.except.Contains(value) {
		return 0
	}
	before := h.counts[i]
	h.counts[i] += n
	return int64(max(before+n, 1) - max(before, 1))
}

type change struct {
	cell int32
	old  int64
}

// assign changes a cell. The cells that depend on it follow at settle.
func (n *network) assign(i int32, value int64) {
	if old := n.values[i]; old != value {
		n.changes = append(n.changes, change{i, old})
		n.store(i, value, true)
	}
}

func (n *network) store(i int32, value int64, notify bool) {
	c, old := &n.cells[i], n.values[i]
	n.values[i] = value
	n.cost += c.weight * (value - old)
	n.work += 6 + 4*int64(len(c.users))
	for _, l := range c.users {
		user := &n.cells[l.to]
		if l.uses != nil {
			user.total += l.uses.add(old, -1) + l.uses.add(value, 1)
		} else {
			user.total += l.factor * (value - old)
		}
		if notify && !user.queued {
			user.queued = true
			n.queues[user.depth] = append(n.queues[user.depth], l.to)
		}
	}
}

func (n *network) settle() {
	for depth, queue := range n.queues {
		for _, i := range queue {
			c := &n.cells[i]
			c.queued = false
			n.work += int64(c.work)
			if c.compute != nil {
				n.assign(i, c.compute())
			} else {
				n.assign(i, c.total)
			}
		}
		n.queues[depth] = queue[:0]
	}
}

// undo takes back the changes since the list was last emptied.
func (n *network) undo() {
	for i := len(n.changes) - 1; i >= 0; i-- {
		n.store(n.changes[i].cell, n.changes[i].old, false)
	}
	n.changes = n.changes[:0]
}

// evaluateAll orders the cells, and computes them from values that are all 0.
func (n *network) evaluateAll() {
	var place func(i int32) int32
	place = func(i int32) int32 {
		c := &n.cells[i]
		if c.derived && !c.queued {
			c.queued = true
			for _, input := range c.inputs {
				c.depth = max(c.depth, place(input)+1)
			}
			for len(n.queues) <= int(c.depth) {
				n.queues = append(n.queues, nil)
			}
			n.queues[c.depth] = append(n.queues[c.depth], i)
		}
		return c.depth
	}
	for i := range n.cells {
		place(int32(i))
	}
	n.settle()
}
