// Package structure describes how a problem's variables hang together: its
// graphs, components, orderings, widths, tree decompositions and cutsets. It
// also rewrites a problem as a binary one.
//
// A vertex is the Index of a variable. An order lists the vertices as a search
// would assign them, so that elimination runs from its end to its start.
package structure

import (
	"context"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/graph"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

// Hypergraph has a vertex for each variable and an edge for each constraint.
type Hypergraph struct {
	Vertices int
	// Edges holds each constraint's scope, in the order of Model.Constraints.
	Edges [][]int32
}

// HypergraphOf returns the hypergraph of a model's constraints.
func HypergraphOf(m *csp.Model) *Hypergraph {
	h := &Hypergraph{Vertices: len(m.Vars), Edges: make([][]int32, len(m.Constraints))}
	for i, c := range m.Constraints {
		scope := csp.Scope(c)
		h.Edges[i] = make([]int32, len(scope))
		for j, v := range scope {
			h.Edges[i][j] = int32(v.Index)
		}
	}
	return h
}

// Components returns the vertices of each connected component, in order.
func (h *Hypergraph) Components() [][]int32 {
	leader := make([]int32, h.Vertices)
	for v := range leader {
		leader[v] = int32(v)
	}
	find := func(v int32) int32 {
		for ; leader[v] != v; v = leader[v] {
			leader[v] = leader[leader[v]]
		}
		return v
	}
	for _, edge := range h.Edges {
		for _, v := range edge {
			a, b := find(edge[0]), find(v)
			leader[max(a, b)] = min(a, b)
		}
	}
	var components [][]int32
	number := make([]int, h.Vertices)
	for v := range int32(h.Vertices) {
		first := find(v)
		if first == v {
			number[v] = len(components)
			components = append(components, nil)
		}
		components[number[first]] = append(components[number[first]], v)
	}
	return components
}

// Split returns a model for each component, with variables of its own and
// without the objective. Constraints without variables go to the first.
func Split(m *csp.Model) []*csp.Model {
	h := HypergraphOf(m)
	components := h.Components()
	if len(components) <= 1 {
		whole := *m
		whole.Objective = nil
		return []*csp.Model{&whole}
	}
	parts := make([]*csp.Model, len(components))
	home, copies := make([]*csp.Model, len(m.Vars)), make([]*csp.Var, len(m.Vars))
	for i, component := range components {
		parts[i] = &csp.Model{Symbols: m.Symbols}
		for _, v := range component {
			home[v], copies[v] = parts[i], remodel.Declare(parts[i], m.Vars[v])
		}
	}
	for i, c := range m.Constraints {
		part := parts[0]
		if len(h.Edges[i]) > 0 {
			part = home[h.Edges[i][0]]
		}
		part.Add(remodel.ByIndex(copies).Constraint(c))
	}
	return parts
}

// Graph is a constraint graph: it joins the variables that share a constraint.
type Graph struct{ adjacent graph.Graph }

// maxPairs keeps a constraint graph under half a gibibyte.
const maxPairs = 50_000_000

// Graph returns the constraint graph. A wide constraint is a clique in it, so
// the error, which wraps [csp.ErrTooLarge], can come from a small model.
func (h *Hypergraph) Graph() (*Graph, error) { return h.GraphContext(context.Background()) }

// GraphContext is [Hypergraph.Graph], but also fails when ctx ends.
func (h *Hypergraph) GraphContext(ctx context.Context) (*Graph, error) {
	var pairs int64
	for _, edge := range h.Edges {
		pairs += int64(len(edge)) * int64(len(edge)-1) / 2
	}
	if pairs > maxPairs {
		return nil, fmt.Errorf("%w: the constraints join %d pairs of variables, and the limit is %d", csp.ErrTooLarge, pairs, maxPairs)
	}
	meter := worker.Start(ctx, nil).Meter
	adjacent := graph.New(h.Vertices, slices.Values(h.Edges), meter)
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	return &Graph{adjacent}, nil
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.adjacent) }

// Edges returns the number of edges.
func (g *Graph) Edges() (n int) {
	for _, neighbours := range g.adjacent {
		n += len(neighbours)
	}
	return n / 2
}

// Neighbours returns a vertex's neighbours in increasing order. Do not change them.
func (g *Graph) Neighbours(v int32) []int32 { return g.adjacent[v] }
