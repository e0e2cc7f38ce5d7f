package counting

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/native/tree"
	"github.com/tandem-csp/tandem/solve/internal/race"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// racedWork is the estimate, in nanoseconds, up to which elimination races the
// search engines in a count. It is high because they count one by one.
const racedWork = 1e13

// Count eliminates where that is cheap. Otherwise it multiplies the
// counts of the components, the cheap ones first, as one may have no solution.
func (j Job) Count(ctx context.Context) (*big.Int, error) {
	switch {
	case j.Engine == "sat" && j.takesClauses():
		return countByRace(ctx, j, j.Searchers(), caching)
	case j.Engine != "auto":
		if e := excludeLongClauses(j.Model); e != nil {
			return e.count(ctx, j)
		}
		return j.countByOneEngine(ctx)
	}
	if n, err := countIfCheap(ctx, j); n != nil || err != nil {
		return n, err
	}
	parts := structure.Split(restrict.WithDefinedCost(j.Model))
	slices.SortStableFunc(parts, func(a, b *csp.Model) int { return cmp.Compare(len(a.Vars), len(b.Vars)) })
	var counts []*big.Int
	var costly []*csp.Model
	for _, j.Model = range parts {
		var n *big.Int
		var err error
		if len(parts) > 1 {
			n, err = countIfCheap(ctx, j)
		}
		switch {
		case err != nil || n != nil && n.Sign() == 0:
			return n, err
		case n != nil:
			counts = append(counts, n)
		default:
			costly = append(costly, j.Model)
		}
	}
	for _, j.Model = range costly {
		n, err := countByRace(ctx, j, j.Searchers(), eliminating(racedWork), caching)
		if err != nil || n.Sign() == 0 {
			return n, err
		}
		counts = append(counts, n)
	}
	return product(counts), nil
}

func (j Job) countByOneEngine(ctx context.Context) (*big.Int, error) {
	if j.Engine == "tree" {
		return countByRace(ctx, j, nil, eliminating(0))
	}
	return countBySearch(ctx, j)
}

// countIfCheap returns nil where elimination would be costly.
func countIfCheap(ctx context.Context, j Job) (*big.Int, error) {
	if len(j.Model.Vars) == 1 && len(j.Model.Constraints) == 0 && j.Model.Objective == nil {
		return big.NewInt(j.Model.Vars[0].Domain.Size()), nil
	}
	network, err := j.CompileIfCheap(ctx)
	if network == nil {
		return nil, err
	}
	j.CopyStats(network)
	return network.Count(ctx, nil)
}

// counter is an engine that counts without listing.
type counter struct {
	engine string
	share  float64
	count  func(ctx context.Context, j Job, monitor csp.Monitor) (*big.Int, error)
}

func eliminating(maxWork int64) counter {
	return counter{"tree", 1, func(ctx context.Context, j Job, monitor csp.Monitor) (*big.Int, error) {
		return tree.Count(ctx, j.Model, j.TreeOptions(maxWork), monitor)
	}}
}

// countByRace races counters against engines that enumerate.
func countByRace(ctx context.Context, j Job, enumerators []race.Entrant, counters ...counter) (*big.Int, error) {
	entrants := enumerators
	for _, k := range counters {
		total := new(big.Int)
		e := j.entrant(k.engine, func(ctx context.Context, j Job, monitor csp.Monitor) error {
			n, err := k.count(ctx, j, monitor)
			if err == nil {
				total.Set(n)
			}
			return err
		})
		e.Name, e.Share, e.Count = k.engine+"-counter", k.share, total
		entrants = append(entrants, e)
	}
	o := j.Race(ctx, race.Tally{}, entrants)
	return o.Solutions, cmp.Or(o.Faults, o.Failure)
}

// countBySearch enumerates the assignments of the variables that are in use.
func countBySearch(ctx context.Context, j Job) (*big.Int, error) {
	var factors []*big.Int
	free := restrict.Irrelevant(j.Model)
	for _, v := range free {
		factors = append(factors, big.NewInt(v.Domain.Size()))
	}
	j.Model = restrict.Pinned(j.Model, free)
	listed, err := j.enumerate(ctx, race.Tally{})
	if err != nil {
		return nil, err
	}
	return product(append(factors, listed)), nil
}

// product multiplies by halves, which keeps a million factors quick.
func product(factors []*big.Int) *big.Int {
	if len(factors) == 1 {
		return factors[0]
	}
	left := product(factors[:len(factors)/2])
	return left.Mul(left, product(factors[len(factors)/2:]))
}
