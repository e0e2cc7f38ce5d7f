package tree

import (
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

// network is a flat model whose wide constraints are split. Its variables are
// the flat model's, then the states of the chains. The declared variables
// determine all others, so that solutions correspond one to one.
type network struct {
	*work.Meter
	variables
	declared []flat.Var
	// costs holds each variable's coefficient in the sum to minimise, or is nil.
	costs   []int64
	factors []factor
	// free is the number of bytes left.
	free int64
	// unchecked is the bytes taken since the last look at the memory of the process.
	unchecked int64
}

// factor is a narrow constraint. At most one of linear, holds and table is set.
type factor struct {
	// scope holds the variables that have several values, each once.
	scope  []int32
	linear *flat.Linear
	holds  func(values []int64) bool
	table  *table
	// pairs stands in for the three: it has a bit for each allowed pair of ranks.
	pairs uint64
}

// bytesPerFactor covers a factor, its copy in a bucket and its graph edges.
const bytesPerFactor = 200

func (f *factor) accepts(ranks, values []int64) bool {
	if f.holds != nil {
		return f.holds(values)
	}
	if f.linear == nil {
		return f.pairs&pairBit(ranks[min(f.scope[0], f.scope[1])], ranks[max(f.scope[0], f.scope[1])]) != 0
	}
	var sum int64
	for _, t := range f.linear.Terms {
		sum += t.Coeff * values[t.Var]
	}
	return f.linear.Rel.Holds(sum, f.linear.RHS) || !f.linear.If.Holds(values)
}

// require adds a constraint that is given as a test.
func (n *network) require(holds func(values []int64) bool, vars ...flat.Var) {
	n.add(factor{scope: n.open(vars), holds: holds})
}

func (n *network) add(f factor) {
	if n.Spend(100) && n.reserve(bytesPerFactor+4*int64(len(f.scope)*len(f.scope))) {
		n.factors = append(n.factors, f)
	}
}

// reserve takes bytes from the budget, and reports whether to go on.
func (n *network) reserve(bytes int64) bool {
	n.free -= bytes
	if n.free < 0 {
		n.Stop(limit.TooLarge("elimination passes the memory budget"))
	}
	n.unchecked += bytes
	if n.unchecked >= limit.Step {
		limit.Reserve(n.Meter, n.unchecked)
		n.unchecked = 0
	}
	return n.Err() == nil
}

// open returns the variables that have several values, each once.
func (n *network) open(vars []flat.Var) []int32 {
	scope := make([]int32, 0, len(vars))
	for _, v := range vars {
		if n.sizes[v] > 1 {
			scope = append(scope, int32(v))
		}
	}
	slices.Sort(scope)
	return slices.Compact(scope)
}

// variables numbers each variable's values from 0: a value's rank.
type variables struct {
	domains []csp.Domain
	sizes   []int64
	// starts holds the first rank of each interval, for domains with holes.
	starts map[int32][]int64
}

func newVariables(expected int) variables {
	return variables{make([]csp.Domain, 0, expected), make([]int64, 0, expected), map[int32][]int64{}}
}

func (vs *variables) declare(d csp.Domain) int32 {
	v := int32(len(vs.sizes))
	vs.domains, vs.sizes = append(vs.domains, d), append(vs.sizes, d.Size())
	if len(d) > 1 {
		starts := make([]int64, len(d))
		for i, in := range d[:len(d)-1] {
			starts[i+1] = starts[i] + in.Max - in.Min + 1
		}
		vs.starts[v] = starts
	}
	return v
}

func (vs *variables) value(v int32, rank int64) int64 {
	d := vs.domains[v]
	if first := d[0]; rank <= first.Max-first.Min {
		return first.Min + rank
	}
	starts := vs.starts[v]
	i, exact := slices.BinarySearch(starts, rank)
	if !exact {
		i--
	}
	return d[i].Min + rank - starts[i]
}

// below counts the values of v that are less than value.
func (vs *variables) below(v int32, value int64) int64 {
	d := vs.domains[v]
	if value > d.Max() {
		return vs.sizes[v]
	}
	if len(d) == 1 {
		return max(value-d[0].Min, 0)
	}
	i := sort.Search(len(d), func(i int) bool { return d[i].Max >= value })
	return vs.starts[v][i] + max(value-d[i].Min, 0)
}

// space returns the number of assignments of the variables.
func (vs *variables) space(vars []int32) float64 {
	product := 1.0
	for _, v := range vars {
		product *= float64(vs.sizes[v])
	}
	return product
}
