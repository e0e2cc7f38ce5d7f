package logic

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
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

// NewDiagram takes layers whose arcs all lie on paths, and reorders the arcs.
func NewDiagram(layers []flat.Layer) *Diagram {
	d := &Diagram{layers: make([]layer, len(layers))}
	for i, l := range layers {
		l.Bundle()
		d.layers[i] = newLayer(slices.Compact(l.Arcs))
		d.Size += int64(3*len(d.layers[i].edges) + len(l.Arcs)/4)
	}
	return d
}

func newLayer(arcs []csp.Transition) layer {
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
