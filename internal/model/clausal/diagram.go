package clausal

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Diagram is a layered graph with one source and one sink, whose paths spell tuples.
type Diagram struct {
	layers []layer
	// Size is about the number of clauses that it takes.
	Size int64
}

type layer struct {
	edges []edge
	// values lists the labels other than csp.Star in order, and readers the edges of each.
	values  []int64
	readers [][]int32
	// wild lists the edges that take any value.
	wild []int32
	// leaving and entering list the edges of the nodes before and after the layer.
	leaving, entering [][]int32
}

// edge joins all arcs between two nodes. It has no values if it is wild.
type edge struct {
	from   int
	values []int64
}

// CountEdges returns the number of pairs of nodes that arcs join. It reorders the arcs.
func CountEdges(layers []flat.Layer) (edges int64) {
	for _, l := range layers {
		l.Bundle()
		for i := range l.Arcs {
			if startsEdge(l.Arcs, i) {
				edges++
			}
		}
	}
	return edges
}

func startsEdge(arcs []csp.Transition, i int) bool {
	return i == 0 || arcs[i].From != arcs[i-1].From || arcs[i].To != arcs[i-1].To
}

// NewDiagram takes layers whose arcs all lie on paths, and reorders the arcs.
func NewDiagram(layers []flat.Layer) *Diagram {
	const clausesPerEdge, arcsPerClause = 3, 4
	d := &Diagram{layers: make([]layer, len(layers))}
	for i, l := range layers {
		l.Bundle()
		d.layers[i] = newLayer(slices.Compact(l.Arcs))
		d.Size += int64(clausesPerEdge*len(d.layers[i].edges) + len(l.Arcs)/arcsPerClause)
	}
	return d
}

func newLayer(arcs []csp.Transition) layer {
	labels := make([]int64, len(arcs))
	for i, a := range arcs {
		labels[i] = a.Value
	}
	l := layer{values: slices.Clone(labels)}
	slices.Sort(l.values)
	l.values = slices.DeleteFunc(slices.Compact(l.values), func(value int64) bool { return value == csp.Star })
	l.readers = make([][]int32, len(l.values))
	for first, end := 0, 0; first < len(arcs); first = end {
		for end++; end < len(arcs) && !startsEdge(arcs, end); {
			end++
		}
		l.addEdge(arcs[first].From, arcs[first].To, labels[first:end])
	}
	return l
}

func (l *layer) addEdge(from, to int, values []int64) {
	id := int32(len(l.edges))
	l.leaving, l.entering = listUnder(l.leaving, from, id), listUnder(l.entering, to, id)
	if values[0] == csp.Star { // it sorts first
		l.wild, values = append(l.wild, id), nil
	}
	for _, value := range values {
		label := l.label(value)
		l.readers[label] = append(l.readers[label], id)
	}
	l.edges = append(l.edges, edge{from, values})
}

// label returns the position of a value in values.
func (l *layer) label(value int64) int {
	position, _ := slices.BinarySearch(l.values, value)
	return position
}

func listUnder(lists [][]int32, key int, item int32) [][]int32 {
	for len(lists) <= key {
		lists = append(lists, nil)
	}
	lists[key] = append(lists[key], item)
	return lists
}

// Follow requires a path that spells the variables, one for each layer.
//
// Each edge and node gets a literal. Each needs its neighbours, and each value needs
// an edge, so unit propagation removes every value that lies on no path (Abío, Gange,
// Mayer-Eichberger and Stuckey, "On CNF encodings of decision diagrams", 2016).
func (w *Writer[L]) Follow(d *Diagram, variable func(level int) Variable[L]) {
	nodes := []L{w.yes}
	for level := range d.layers {
		l, x := byRuns(&d.layers[level], variable(level))
		edges := make([]L, len(l.edges))
		for i := range edges {
			edges[i] = w.edgeLiteral(l, i, nodes[l.edges[i].from], x)
		}
		var scratch []L
		pick := func(list []int32) []L {
			scratch = scratch[:0]
			for _, i := range list {
				if !w.sink.IsFalse(edges[i]) {
					scratch = append(scratch, edges[i])
				}
			}
			return scratch
		}
		for node, list := range l.leaving {
			w.imply(nodes[node], pick(list)...)
		}
		w.supportValues(l, x, pick)
		nodes = []L{w.yes} // every path goes through a lone node
		if len(l.entering) > 1 {
			nodes = make([]L, len(l.entering))
			for node, list := range l.entering {
				nodes[node] = w.anyOf(pick(list))
			}
		}
	}
}

// edgeLiteral returns a literal that needs the edge's source and one of its values.
// An edge shares the literal of a node that has no other, or of a value that only it reads.
func (w *Writer[L]) edgeLiteral(l *layer, i int, source L, x Variable[L]) L {
	e := l.edges[i]
	possible := func(value int64) bool { return !w.sink.IsFalse(x.Equals(value)) }
	if w.sink.IsFalse(source) || e.values != nil && !slices.ContainsFunc(e.values, possible) {
		return w.no
	}
	var taken L
	switch {
	case len(l.leaving[e.from]) == 1:
		taken = source
	case len(e.values) == 1 && len(l.wild) == 0 && len(l.readers[l.label(e.values[0])]) == 1:
		taken = x.Equals(e.values[0])
	default:
		taken = w.sink.NewLit()
	}
	w.imply(taken, source)
	if e.values != nil {
		w.Among(taken, x, e.values)
	}
	return taken
}

// mostUnmentionedIfWild is lower than a variable's own limit, since a value that a
// wild edge may take is seldom ruled out.
const mostUnmentionedIfWild = 256

// supportValues makes each value need one of its edges, whose literals pick returns.
func (w *Writer[L]) supportValues(l *layer, x Variable[L], pick func([]int32) []L) {
	if len(l.values) == 0 {
		return
	}
	wild := w.anyOf(pick(l.wild))
	for label, list := range l.readers {
		w.imply(x.Equals(l.values[label]), append(pick(list), wild)...)
	}
	unmentioned, limit := x.Domain.Without(csp.Values(l.values...)), x.MaxUnmentioned
	if len(l.wild) > 0 {
		limit = min(limit, mostUnmentionedIfWild)
	}
	if unmentioned.Size() > limit {
		return
	}
	for value := range unmentioned.All() {
		w.imply(x.Equals(value), wild)
	}
}
