// Package graph holds undirected graphs and orders their vertices for
// elimination.
package graph

import (
	"iter"
	"slices"
)

// Graph holds each vertex's neighbours, in increasing order.
type Graph [][]int32

// New joins each two vertices that share a scope. A scope has no repeats, and
// scopes is read twice.
func New(vertices int, scopes iter.Seq[[]int32]) Graph {
	room := make([]int, vertices)
	total := 0
	for scope := range scopes {
		for _, v := range scope {
			room[v] += len(scope) - 1
			total += len(scope) - 1
		}
	}
	g := make(Graph, vertices)
	cells := make([]int32, total)
	for v, n := range room {
		g[v], cells = cells[:0:n], cells[n:]
	}
	for scope := range scopes {
		for i, v := range scope {
			g[v] = append(append(g[v], scope[:i]...), scope[i+1:]...)
		}
	}
	for v := range g {
		slices.Sort(g[v])
		g[v] = slices.Compact(g[v])
	}
	return g
}

// Clone returns a copy that shares nothing with g.
func (g Graph) Clone() Graph {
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
