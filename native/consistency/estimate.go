package consistency

import (
	"context"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/internal/limit"
	"github.com/tandem-csp/tandem/native/structure"
)

// A forbidden tuple costs this much in its set and its table, and this much
// more for each value.
const (
	bytesPerTuple = 64
	bytesPerValue = 16
)

// hypergraph leaves out the constraints that can induce nothing at this level.
func (n *network) hypergraph() *structure.Hypergraph {
	h := &structure.Hypergraph{Vertices: len(n.domains)}
	for _, c := range n.constraints {
		if len(c.scope)-1 <= n.level.size {
			edge := make([]int32, len(c.scope))
			for i, v := range c.scope {
				edge[i] = int32(v.Index)
			}
			h.Edges = append(h.Edges, edge)
		}
	}
	return h
}

// bytesOn bounds the memory of the constraints that may be induced among vars.
func (n *network) bytesOn(vars []int32) (bytes float64) {
	// tuples[k] counts the assignments of any k of the variables.
	tuples := make([]float64, min(n.level.size, len(vars))+1)
	tuples[0] = 1
	for i, v := range vars {
		size := float64(n.domains[v].Size())
		for k := min(i+1, len(tuples)-1); k > 0; k-- {
			tuples[k] += tuples[k-1] * size
		}
	}
	for k, count := range tuples {
		if k > 1 && (n.level.size != wholeBucket || k == len(vars)) {
			bytes += count * float64(bytesPerTuple+bytesPerValue*k)
		}
	}
	return bytes
}

func (n *network) fits(width int, bytes float64) bool {
	if bytes > float64(n.Memory) {
		const mebibyte = 1 << 20
		n.Stop(limit.TooLarge("the level %s has width %d here, and needs an estimated %.6g MiB of the %.6g MiB allowed",
			n.level.name, width, math.Min(bytes, math.MaxFloat64)/mebibyte, float64(n.Memory)/mebibyte))
		return false
	}
	return limit.Reserve(n.Meter, int64(bytes))
}

// fitsUndirected allows for a constraint on any subset of a component.
func (n *network) fitsUndirected() bool {
	width, bytes := 0, 0.0
	for _, component := range n.hypergraph().Components() {
		width, bytes = max(width, min(n.level.size, len(component)-1)), bytes+n.bytesOn(component)
	}
	return n.fits(width, bytes)
}

// chooseOrder settles the order, and reports whether its closure fits.
func (n *network) chooseOrder(ctx context.Context) bool {
	const modestBytes = 16 << 20
	free := n.Order == nil && n.level.size == wholeBucket
	if n.Order == nil {
		n.Order = n.model.Vars
	}
	if n.level.size < 2 {
		return true
	}
	g, err := n.hypergraph().GraphContext(ctx)
	if err != nil {
		n.Stop(err)
		return false
	}
	order := make([]int32, len(n.Order))
	for i, v := range n.Order {
		order[i] = int32(v.Index)
	}
	width, bytes, err := n.estimate(ctx, g, order)
	if free && (err != nil || bytes > float64(min(modestBytes, n.Memory))) {
		order, err = g.Order(ctx, structure.MinFill)
		if err != nil {
			n.Stop(err)
			return false
		}
		n.Order = make([]*csp.Var, len(order))
		for i, v := range order {
			n.Order[i] = n.model.Vars[v]
		}
		width, bytes, err = n.estimate(ctx, g, order)
	}
	n.Stop(err)
	return n.fits(width, bytes)
}

// estimate returns the induced width of an order, and the memory of its closure.
func (n *network) estimate(ctx context.Context, g *structure.Graph, order []int32) (width int, bytes float64, err error) {
	d, err := g.Decompose(ctx, order)
	if err != nil {
		return 0, 0, err
	}
	position, counted := make([]int, len(order)), make([]bool, len(order))
	for i, v := range order {
		position[v] = i
	}
	// In the first bag that holds a variable, the earlier ones are its parents.
	for _, bag := range d.Bags {
		slices.SortFunc(bag, func(u, v int32) int { return position[u] - position[v] })
		for i, v := range bag {
			if !counted[v] && !math.IsInf(bytes, 1) {
				counted[v], bytes = true, bytes+n.bytesOn(bag[:i])
			}
		}
	}
	return d.Width(), bytes, nil
}
