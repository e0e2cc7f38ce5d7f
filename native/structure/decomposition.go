package structure

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

// Decomposition is a tree decomposition, with a tree for each component. Each
// edge lies within a bag, and the bags that hold a vertex are connected.
type Decomposition struct {
	// Bags holds sorted vertices. No bag lies within another.
	Bags [][]int32
	// Parents holds the position of each bag's parent, which precedes it, or -1.
	Parents []int
}

// Width returns the size of the largest bag less one. It is the induced width
// of the order that the decomposition came from.
func (d *Decomposition) Width() (width int) {
	for _, bag := range d.Bags {
		width = max(width, len(bag)-1)
	}
	return width
}

// maxFill keeps the bags under half a gibibyte.
const maxFill = 50_000_000

// Decompose returns the tree decomposition that an order of all vertices
// induces. It fails when ctx ends, or with [csp.ErrTooLarge].
func (g *Graph) Decompose(ctx context.Context, order []int32) (*Decomposition, error) {
	meter := worker.Start(ctx, nil).Meter
	if !limit.Reserve(meter, g.adjacent.Bytes()) {
		return nil, meter.Err()
	}
	parents := g.parents(order)
	fill := 0
	for i := range slices.Backward(order) {
		slices.Sort(parents[i])
		parents[i] = slices.Compact(parents[i])
		fill += len(parents[i])
		if fill > maxFill {
			return nil, limit.TooLarge("the induced graph has over %d edges", maxFill)
		}
		if !meter.Spend(50 * int64(1+len(parents[i]))) {
			return nil, meter.Err()
		}
		// Joining the parents to the latest of them is enough: it passes them on.
		if last := len(parents[i]) - 1; last > 0 {
			latest := parents[i][last]
			parents[latest] = append(parents[latest], parents[i][:last]...)
		}
	}
	if !limit.Reserve(meter, 4*int64(fill)) {
		return nil, meter.Err()
	}
	return collectBags(order, parents), nil
}

// collectBags lets a vertex join its latest parent's bag where that bag holds
// just its parents, and gives it a new bag otherwise.
func collectBags(order []int32, parents [][]int32) *Decomposition {
	d := &Decomposition{}
	bagOf := make([]int, len(order))
	for i, v := range order {
		above := -1
		if n := len(parents[i]); n > 0 {
			above = bagOf[parents[i][n-1]]
			if len(d.Bags[above]) == n {
				bagOf[i] = above
				d.Bags[above] = append(d.Bags[above], v)
				continue
			}
		}
		bag := []int32{v}
		for _, p := range parents[i] {
			bag = append(bag, order[p])
		}
		bagOf[i] = len(d.Bags)
		d.Bags = append(d.Bags, bag)
		d.Parents = append(d.Parents, above)
	}
	for _, bag := range d.Bags {
		slices.Sort(bag)
	}
	return d
}
