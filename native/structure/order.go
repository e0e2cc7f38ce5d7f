package structure

import (
	"context"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/native/internal/graph"
	"github.com/tandem-csp/tandem/native/internal/meter"
)

// Heuristic names a greedy way to order the vertices.
type Heuristic string

// The first three fill the order from its end with the vertex of least degree,
// of least degree once the neighbours of earlier choices are joined, and that
// needs the fewest such edges. MaxCardinality fills it from its start with the
// vertex that has the most neighbours in it. MinWidth gives the least width.
const (
	MinWidth        Heuristic = "min-width"
	MinInducedWidth Heuristic = "min-induced-width"
	MinFill         Heuristic = "min-fill"
	MaxCardinality  Heuristic = "max-cardinality"
)

// Order orders the vertices. It fails when ctx ends.
func (g *Graph) Order(ctx context.Context, h Heuristic) ([]int32, error) {
	work := meter.New(ctx, nil)
	switch h {
	case MaxCardinality:
		return g.maxCardinality(work)
	case MinWidth, MinInducedWidth, MinFill:
	default:
		return nil, fmt.Errorf("unknown ordering %q", h)
	}
	e := graph.Greedy{NoFill: h == MinWidth, ByFill: h == MinFill, Spend: work.Spend}.Run(g.adjacent.Clone())
	if e == nil {
		return nil, work.Err
	}
	slices.Reverse(e.Order)
	return e.Order, nil
}

func (g *Graph) maxCardinality(work *meter.Meter) ([]int32, error) {
	var queue graph.Queue
	for v := range int32(g.Vertices()) {
		queue.Push(v, 0)
	}
	order := make([]int32, 0, g.Vertices())
	placed, seen := make([]bool, g.Vertices()), make([]int64, g.Vertices())
	for len(order) < g.Vertices() {
		v, _ := queue.Pop()
		if placed[v] {
			continue
		}
		if !work.Spend(100 * int64(1+len(g.adjacent[v]))) {
			return nil, work.Err
		}
		placed[v], order = true, append(order, v)
		for _, u := range g.adjacent[v] {
			if seen[u]++; !placed[u] {
				queue.Push(u, -seen[u])
			}
		}
	}
	return order, nil
}

// parents returns each vertex's neighbours that precede it in an order of all
// vertices, as positions in that order.
func (g *Graph) parents(order []int32) [][]int32 {
	position := make([]int32, len(order))
	for i, v := range order {
		position[v] = int32(i)
	}
	parents := make([][]int32, len(order))
	for i, v := range order {
		for _, u := range g.adjacent[v] {
			if position[u] > int32(i) {
				parents[position[u]] = append(parents[position[u]], int32(i))
			}
		}
	}
	return parents
}

// Width returns the most earlier neighbours that a vertex has in an order of
// all vertices.
func (g *Graph) Width(order []int32) (width int) {
	for _, parents := range g.parents(order) {
		width = max(width, len(parents))
	}
	return width
}

// CycleCutset returns vertices without which no cycle is left, chosen greedily
// by degree. It fails when ctx ends.
func (g *Graph) CycleCutset(ctx context.Context) ([]int32, error) {
	work := meter.New(ctx, nil)
	e := graph.Greedy{Limit: 1, Spend: work.Spend}.Run(g.adjacent.Clone())
	if e == nil {
		return nil, work.Err
	}
	slices.Sort(e.Cutset)
	return e.Cutset, nil
}
