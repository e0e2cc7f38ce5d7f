// Package graph holds undirected graphs and orders their vertices for
// elimination.
package graph

import (
	"iter"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

// Graph holds each vertex's neighbours, in increasing order.
type Graph [][]int32

// New joins each two vertices that share a scope. A scope has no repeats, and
// scopes is read twice. The graph is nil if the meter stops.
func New(vertices int, scopes iter.Seq[[]int32], meter *work.Meter) Graph {
	room := make([]int, vertices)
	total := 0
	for scope := range scopes {
		for _, v := range scope {
			room[v] += len(scope) - 1
			total += len(scope) - 1
		}
	}
	if !limit.Reserve(meter, bytesFor(vertices, total)) {
		return nil
	}
	g := make(Graph, vertices)
	cells := make([]int32, total)
	for v, n := range room {
		g[v], cells = cells[:0:n], cells[n:]
	}
	for scope := range scopes {
		if !meter.Spend(int64(len(scope) * (workPerPair + len(scope)))) {
			return nil
		}
		for i, v := range scope {
			g[v] = append(append(g[v], scope[:i]...), scope[i+1:]...)
		}
	}
	for v := range g {
		if !meter.Spend(workPerPair * int64(1+len(g[v]))) {
			return nil
		}
		slices.Sort(g[v])
		g[v] = slices.Compact(g[v])
	}
	return g
}

func bytesFor(vertices, neighbours int) int64 { return 24*int64(vertices) + 4*int64(neighbours) }

// Bytes returns the memory of a copy.
func (g Graph) Bytes() int64 {
	total := 0
	for _, neighbours := range g {
		total += len(neighbours)
	}
	return bytesFor(len(g), total)
}

// Clone returns a copy that shares nothing with g, or nil if the meter stops.
func (g Graph) Clone(meter *work.Meter) Graph {
	if !limit.Reserve(meter, g.Bytes()) {
		return nil
	}
	cells := slices.Concat(g...)
	clone := make(Graph, len(g))
	for v, neighbours := range g {
		n := len(neighbours)
		clone[v], cells = cells[:n:n], cells[n:]
	}
	return clone
}

// Adjacent reports whether an edge joins u and v.
func (g Graph) Adjacent(u, v int32) bool {
	_, found := slices.BinarySearch(g[u], v)
	return found
}
