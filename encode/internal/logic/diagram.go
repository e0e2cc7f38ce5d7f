package logic

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Diagram is a layered graph with one source and one sink, whose paths spell tuples.
type Diagram struct {
	layers []layer
	// Size is about the number of clauses that it takes.
	Size int64
}

type layer struct {
	edges []edge
	// values lists the labels other than csp.Star, and readers the edges of each.
	values  []int64
	readers [][]int32
	// wild lists the edges that take any value.
	wild []int32
	// leaving and entering list the edges of the nodes before and after the layer.
	leaving, entering [][]int32
}

// edge joins all arcs between two nodes. Labels are positions in layer.values,
// and there are none if the edge is wild.
type edge struct {
	from, to int
	labels   []int32
}

// NewDiagram takes the arcs of each layer, and reorders them. Nodes count from
// 0 in each layer, and every arc lies on a path.
func NewDiagram(arcs [][]csp.Transition) *Diagram {
	d := &Diagram{layers: make([]layer, len(arcs))}
	for i := range arcs {
		d.layers[i] = newLayer(arcs[i])
		d.Size += int64(3*len(d.layers[i].edges) + len(arcs[i])/4)
	}
	return d
}

func compareArcs(a, b csp.Transition) int {
	return cmp.Or(a.From-b.From, a.To-b.To, cmp.Compare(a.Value, b.Value))
}

func newLayer(arcs []csp.Transition) layer {
	slices.SortFunc(arcs, compareArcs)
	arcs = slices.Compact(arcs)
	var l layer
	position := map[int64]int32{}
	wild := false
	for i, a := range arcs {
		if i == 0 || a.From != arcs[i-1].From || a.To != arcs[i-1].To {
			id := int32(len(l.edges))
			l.edges = append(l.edges, edge{from: a.From, to: a.To})
			l.leaving, l.entering = listUnder(l.leaving, a.From, id), listUnder(l.entering, a.To, id)
			if wild = a.Value == csp.Star; wild { // Star sorts first
				l.wild = append(l.wild, id)
			}
		}
		if wild {
			continue
		}
		label, seen := position[a.Value]
		if !seen {
			label = int32(len(l.values))
			position[a.Value], l.values = label, append(l.values, a.Value)
		}
		last := len(l.edges) - 1
		l.edges[last].labels = append(l.edges[last].labels, label)
		l.readers = listUnder(l.readers, int(label), int32(last))
	}
	return l
}

func listUnder(lists [][]int32, key int, item int32) [][]int32 {
	for len(lists) <= key {
		lists = append(lists, nil)
	}
	lists[key] = append(lists[key], item)
	return lists
}

// DiagramOf returns the reduced diagram of some tuples, which it reorders.
func DiagramOf(tuples [][]int64) *Diagram {
	slices.SortFunc(tuples, slices.Compare)
	arity := len(tuples[0])
	r := reducer{arcs: make([][]csp.Transition, arity), nodes: make([]map[string]int, arity)}
	for i := range r.nodes {
		r.nodes[i] = map[string]int{}
	}
	r.node(tuples, 0)
	return NewDiagram(r.arcs)
}

// reducer walks the trie of sorted tuples, and merges nodes with equal arcs.
type reducer struct {
	arcs  [][]csp.Transition
	nodes []map[string]int
	key   []byte
}

func (r *reducer) node(tuples [][]int64, level int) int {
	if level == len(r.arcs) {
		return 0
	}
	id, start := len(r.nodes[level]), len(r.arcs[level])
	for len(tuples) > 0 {
		value, n := tuples[0][level], 1
		for n < len(tuples) && tuples[n][level] == value {
			n++
		}
		r.arcs[level] = append(r.arcs[level], csp.Transition{From: id, To: r.node(tuples[:n], level+1), Value: value})
		tuples = tuples[n:]
	}
	r.key = r.key[:0]
	for _, a := range r.arcs[level][start:] {
		r.key = binary.AppendUvarint(binary.AppendVarint(r.key, a.Value), uint64(a.To))
	}
	if twin, ok := r.nodes[level][string(r.key)]; ok {
		r.arcs[level] = r.arcs[level][:start]
		return twin
	}
	r.nodes[level][string(r.key)] = id
	return id
}

// Labels returns the values that a layer takes, and false if it takes any.
func (d *Diagram) Labels(level int) ([]int64, bool) {
	return d.layers[level].values, len(d.layers[level].wild) == 0
}

// Follow requires a path whose labels hold. Unit propagation then removes each
// label that lies on no such path.
func (b *Builder) Follow(d *Diagram, equals func(level int, value int64) Lit) {
	sources := []Lit{True}
	for level := range d.layers {
		l := &d.layers[level]
		labels := make([]Lit, len(l.values))
		for i, value := range l.values {
			labels[i] = equals(level, value)
		}
		sources = b.followLayer(l, sources, labels)
	}
}

// followLayer returns the literals of the nodes after the layer. An edge shares
// the literal of a node that has no other, or of a label that only it reads.
func (b *Builder) followLayer(l *layer, sources, labels []Lit) []Lit {
	edges := make([]Lit, len(l.edges))
	var clause []Lit
	imply := func(premise Lit, among []Lit, lists ...[]int32) {
		clause = append(clause[:0], -premise)
		for _, list := range lists {
			for _, i := range list {
				clause = append(clause, among[i])
			}
		}
		if !slices.Contains(clause[1:], premise) {
			b.Add(clause...)
		}
	}
	for i, e := range l.edges {
		switch {
		case len(l.leaving[e.from]) == 1:
			edges[i] = sources[e.from]
		case len(e.labels) == 1 && len(l.readers[e.labels[0]]) == 1 && len(l.wild) == 0:
			edges[i] = labels[e.labels[0]]
			b.Add(-edges[i], sources[e.from])
		default:
			edges[i] = -b.New()
			b.Add(-edges[i], sources[e.from])
		}
		if e.labels != nil {
			imply(edges[i], labels, e.labels)
		}
	}
	for node, list := range l.leaving {
		imply(sources[node], edges, list)
	}
	for label, list := range l.readers {
		if len(l.wild) <= mostWildSupports {
			imply(labels[label], edges, list, l.wild)
		}
	}
	if len(l.entering) == 1 {
		return []Lit{True}
	}
	targets := make([]Lit, len(l.entering))
	for node, list := range l.entering {
		if targets[node] = edges[list[0]]; len(list) > 1 {
			targets[node] = -b.New()
			imply(targets[node], edges, list)
			for _, i := range list {
				b.Add(-edges[i], targets[node])
			}
		}
	}
	return targets
}

// mostWildSupports bounds the wild edges that each label's redundant clause repeats.
const mostWildSupports = 64
