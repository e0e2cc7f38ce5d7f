package tree

import (
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// A list longer than pairwiseLength over at most subsetValues values is cheaper
// as a chain of the sets of used values than as a clique.
const (
	pairwiseLength = 8
	subsetValues   = 20
)

func (n *network) allDifferent(c *flat.AllDifferent) {
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for i, v := range c.Vars {
		lo, hi = min(lo, n.domains[v].Min()+c.Offsets[i]), max(hi, n.domains[v].Max()+c.Offsets[i])
	}
	if len(n.open(c.Vars)) > pairwiseLength && uint64(hi-lo) < subsetValues {
		n.chain(c.Vars, 0, func(i int, used, value int64) (int64, bool) {
			value += c.Offsets[i]
			if c.Except.Contains(value) {
				return used, true
			}
			bit := int64(1) << (value - lo)
			return used | bit, used&bit == 0
		})
		return
	}
	n.eachPair(len(c.Vars), func(i, j int) {
		n.require(func(x []int64) bool {
			value := x[c.Vars[i]] + c.Offsets[i]
			return value != x[c.Vars[j]]+c.Offsets[j] || c.Except.Contains(value)
		}, c.Vars[i], c.Vars[j])
	})
}

func (n *network) eachPair(count int, visit func(i, j int)) {
	for j := 1; j < count && n.Err() == nil; j++ {
		for i := range j {
			visit(i, j)
		}
	}
}

type dimension struct{ starts, lengths []flat.Var }

func (n *network) noOverlap(dimensions ...dimension) {
	n.eachPair(len(dimensions[0].starts), func(i, j int) {
		var vars []flat.Var
		for _, d := range dimensions {
			vars = append(vars, d.starts[i], d.lengths[i], d.starts[j], d.lengths[j])
		}
		n.require(func(x []int64) bool {
			for _, d := range dimensions {
				if x[d.starts[i]]+x[d.lengths[i]] <= x[d.starts[j]] || x[d.starts[j]]+x[d.lengths[j]] <= x[d.starts[i]] {
					return true
				}
			}
			return false
		}, vars...)
	})
}

// cumulative tests the load where each task starts, as it rises nowhere else.
func (n *network) cumulative(c *flat.Cumulative) {
	n.require(func(x []int64) bool {
		for _, start := range c.Starts {
			n.Spend(3 * int64(len(c.Starts)))
			var load int64
			for i, s := range c.Starts {
				if x[s] <= x[start] && x[start] < x[s]+x[c.Lengths[i]] {
					load += x[c.Heights[i]]
					if load > x[c.Limit] {
						return false
					}
				}
			}
		}
		return true
	}, c.Scope()...)
}

func (n *network) circuit(c *flat.Circuit) {
	whole := &csp.Circuit{Start: c.Start}
	for _, v := range c.Next {
		whole.List = append(whole.List, &csp.Var{Index: int(v)})
	}
	n.require(func(x []int64) bool {
		n.Spend(50 * int64(len(c.Next)))
		return csp.Holds(whole, x)
	}, c.Next...)
}
