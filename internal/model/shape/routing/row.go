package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// row has a variable for each stop, which names its node. Legs are tried at one pair of slots,
// which stands for all.
type row struct {
	p *probe.Model
	*stops
	slots []*csp.Var
	// cyclic says that the last slot leads to the first.
	cyclic bool

	// sample is the first slot of the pair.
	sample int
	// filler is the node that fills the slots that no visit takes, or boundary.
	filler int
	// separates says that the filler also stands between two routes.
	separates bool
	// pin is the first slot of a cycle that may begin anywhere. It is given its least value.
	pin *csp.Var
	// taken holds the nodes of the slots whose value is known.
	taken []int
}

// stops is what the rows of one fleet know of their values.
type stops struct {
	least int64
	// once marks the nodes that occur at most once, and due those that occur at least once.
	once, due []bool
}

func (*row) spelling() string   { return "rows of stops" }
func (r *row) vars() []*csp.Var { return r.slots }
func (r *row) nodes() int       { return len(r.once) }

func (r *row) attach(p *probe.Model) {
	r.p = p
	isKnown := func(v *csp.Var) bool { return p.Fixed(p.Of(v)) }
	if r.cyclic {
		first := slices.IndexFunc(r.slots, isKnown)
		if first < 0 && !slices.Contains(r.once, false) {
			r.pin, first = r.slots[0], 0
		}
		r.slots = slices.Concat(r.slots[max(first, 0):], r.slots[:max(first, 0)])
	}
	for _, end := range []func() int{func() int { return 0 }, func() int { return len(r.slots) - 1 }} {
		for len(r.slots) > 2 && (isKnown(r.slots[end()]) || r.slots[end()] == r.pin) {
			r.taken = append(r.taken, int(p.Min(p.Of(r.slots[end()]))-r.least))
			r.slots = slices.Delete(r.slots, end(), end()+1)
		}
	}
	// A side constraint on one slot would pass for a rule of all, so take the plainest pair.
	busy := func(k int) int { return p.Degree(p.Of(r.slots[k])) + p.Degree(p.Of(r.slots[k+1])) }
	r.sample = (len(r.slots) - 1) / 2
	for k := r.sample; k < len(r.slots)-2; k++ {
		if busy(k) < busy(r.sample) {
			r.sample = k
		}
	}
	r.filler = boundary
	for _, node := range slices.Concat(r.taken, positions(r.nodes())) {
		if r.filler == boundary && node >= 0 && node < r.nodes() && !r.once[node] && r.allows(r.sample+1, node) {
			r.filler = node
		}
	}
}

func (r *row) allows(slot, node int) bool {
	return r.p.Allows(r.p.Of(r.slots[slot]), r.least+int64(node))
}

func (r *row) put(slot, node int) bool { return r.p.Assume(r.p.Of(r.slots[slot]), r.least+int64(node)) }

func (r *row) pinFirst() {
	if r.pin != nil {
		r.p.Assume(r.p.Of(r.pin), r.least+int64(r.taken[0]))
	}
}

func (r *row) has(from, to int) bool {
	return from == boundary || to == boundary || r.allows(r.sample, from) && r.allows(r.sample+1, to)
}

func (r *row) stand(from int) bool { return from == boundary || r.put(r.sample, from) }

// A row without a filler has no leg to its boundary: the last slot's own cost pays for that.
func (r *row) leg(from, to int) bool {
	if to == boundary {
		to = r.filler
	}
	switch {
	case to == boundary:
		return true
	case from == boundary:
		return r.put(0, to)
	}
	return r.put(r.sample+1, to)
}

func (*row) shun(int, int) bool { return true }

func (r *row) skip(node int) bool {
	for _, v := range r.slots {
		r.p.Exclude(r.p.Of(v), r.least+int64(node))
	}
	return r.filler != boundary
}

func (r *row) write(paths [][]int) bool {
	r.pinFirst()
	var nodes []int
	for _, path := range paths {
		if r.separates && len(path) == 2 {
			continue
		}
		if path[0] != boundary && (len(nodes) > 0 || !r.separates) {
			nodes = append(nodes, path[0])
		}
		nodes = append(nodes, path[1:len(path)-1]...)
	}
	allowed := len(nodes) <= len(r.slots)
	for slot := range r.slots {
		node := r.filler
		if slot < len(nodes) {
			node = nodes[slot]
		}
		allowed = r.put(slot, node) && allowed
	}
	return allowed
}

func (r *row) read(values []int64, isVisit func(int) bool) (paths [][]int) {
	var nodes []int
	for _, v := range r.slots {
		nodes = append(nodes, int(values[v.Index]-r.least))
	}
	if r.pin != nil {
		nodes = append(nodes, int(values[r.pin.Index]-r.least))
		at := max(slices.Index(nodes, r.taken[0]), 0)
		nodes = slices.Concat(nodes[at+1:], nodes[:at])
	}
	paths = [][]int{{boundary}}
	if r.separates {
		paths[0][0] = r.filler
	}
	for _, node := range nodes {
		if isVisit(node) {
			paths[len(paths)-1] = append(paths[len(paths)-1], node)
		} else if node != r.filler || r.separates {
			paths = append(paths, []int{node})
		}
	}
	return slices.DeleteFunc(paths, func(path []int) bool { return len(path) == 1 })
}
