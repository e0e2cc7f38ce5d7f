package flat

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Layer holds the arcs that read one variable of a diagram. From numbers
// the layer's Nodes from 0, and To those of the next layer.
type Layer struct {
	Nodes int
	Arcs  []csp.Transition
}

// Bundle brings together the arcs that join the same nodes, a star first.
func (l Layer) Bundle() {
	slices.SortFunc(l.Arcs, func(a, b csp.Transition) int {
		return cmp.Or(a.From-b.From, a.To-b.To, cmp.Compare(a.Value, b.Value))
	})
}

// Unroll returns a layer per variable, with just the arcs that lie on an
// accepting path within the domains. The first layer has one node, and the last
// layer's arcs all lead to node 0. A node may have several arcs with one value.
// The result is nil when no path accepts. Vars is never empty.
func Unroll(c *Regular, domains []csp.Domain) []Layer {
	a := c.Automaton
	leaving := make([][]csp.Transition, a.States)
	for _, t := range a.Transitions {
		leaving[t.From] = append(leaving[t.From], t)
	}
	layers := make([]Layer, len(c.Vars))
	reachedIn := make([]int, a.States)
	states := []int{a.Start}
	for i, v := range c.Vars {
		var next []int
		for _, state := range states {
			for _, t := range leaving[state] {
				if !domains[v].Contains(t.Value) {
					continue
				}
				layers[i].Arcs = append(layers[i].Arcs, t)
				if reachedIn[t.To] != i+1 {
					reachedIn[t.To] = i + 1
					next = append(next, t.To)
				}
			}
		}
		states = next
	}
	return trim(layers, a.Final)
}

// trim drops the arcs that reach no final state, and numbers the nodes.
func trim(layers []Layer, final []int) []Layer {
	targets := map[int]int{}
	for _, state := range final {
		targets[state] = 0
	}
	for i := len(layers) - 1; i >= 0; i-- {
		sources := map[int]int{}
		kept := layers[i].Arcs[:0]
		for _, t := range layers[i].Arcs {
			to, alive := targets[t.To]
			if !alive {
				continue
			}
			from, seen := sources[t.From]
			if !seen {
				from = len(sources)
				sources[t.From] = from
			}
			kept = append(kept, csp.Transition{From: from, To: to, Value: t.Value})
		}
		if len(kept) == 0 {
			return nil
		}
		layers[i], targets = Layer{Nodes: len(sources), Arcs: kept}, sources
	}
	return layers
}

// Reduce returns the diagram of one or more tuples, which it reorders: their
// trie, with equal subtrees merged. A star is one more label.
func Reduce(tuples [][]int64) []Layer {
	slices.SortFunc(tuples, slices.Compare)
	r := reducer{layers: make([]Layer, len(tuples[0])), nodes: map[string]int{}}
	r.node(tuples, 0)
	return r.layers
}

type reducer struct {
	layers []Layer
	nodes  map[string]int // by level and arcs
	key    []byte
}

func (r *reducer) node(tuples [][]int64, level int) int {
	if level == len(r.layers) {
		return 0
	}
	l := &r.layers[level]
	id, start := l.Nodes, len(l.Arcs)
	for len(tuples) > 0 {
		value, n := tuples[0][level], 1
		for n < len(tuples) && tuples[n][level] == value {
			n++
		}
		l.Arcs = append(l.Arcs, csp.Transition{From: id, To: r.node(tuples[:n], level+1), Value: value})
		tuples = tuples[n:]
	}
	r.key = binary.AppendUvarint(r.key[:0], uint64(level))
	for _, a := range l.Arcs[start:] {
		r.key = binary.AppendUvarint(binary.AppendVarint(r.key, a.Value), uint64(a.To))
	}
	if twin, ok := r.nodes[string(r.key)]; ok {
		l.Arcs = l.Arcs[:start]
		return twin
	}
	r.nodes[string(r.key)] = id
	l.Nodes++
	return id
}
