package structure

import (
	"context"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/graph"
	"github.com/tandem-csp/tandem/native/internal/limit"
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
	meter := worker.Start(ctx, nil).Meter
	switch h {
	case MaxCardinality:
		return g.maxCardinality(meter)
	case MinWidth, MinInducedWidth, MinFill:
	default:
		return nil, fmt.Errorf("unknown ordering %q", h)
	}
	e := graph.Greedy{NoFill: h == MinWidth, ByFill: h == MinFill, Meter: meter}.Run(g.adjacent.Clone(meter))
	if e == nil {
		return nil, meter.Err()
	}
	slices.Reverse(e.Order)
	return e.Order, nil
}

func (g *Graph) maxCardinality(meter *work.Meter) ([]int32, error) {
	// The queue may come to hold an entry for each edge.
	if !limit.Reserve(meter, 2*g.adjacent.Bytes()) {
		return nil, meter.Err()
	}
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
		if !meter.Spend(100 * int64(1+len(g.adjacent[v]))) {
			return nil, meter.Err()
		}
		placed[v] = true
		order = append(order, v)
		for _, u := range g.adjacent[v] {
			seen[u]++
			if !placed[u] {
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
	placed := make([]bool, len(order))
	for _, v := range order {
		earlier := 0
		for _, u := range g.adjacent[v] {
			if placed[u] {
				earlier++
			}
		}
		placed[v] = true
		width = max(width, earlier)
	}
	return width
}

// CycleCutset returns vertices without which no cycle is left, chosen greedily
// by degree. It fails when ctx ends.
func (g *Graph) CycleCutset(ctx context.Context) ([]int32, error) {
	meter := worker.Start(ctx, nil).Meter
	e := graph.Greedy{Limit: 1, Meter: meter}.Run(g.adjacent.Clone(meter))
	if e == nil {
		return nil, meter.Err()
	}
	slices.Sort(e.Cutset)
	return e.Cutset, nil
}
