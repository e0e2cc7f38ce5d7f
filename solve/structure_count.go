package solve

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/structure"
	"github.com/tandem-csp/tandem/native/tree"
	"github.com/tandem-csp/tandem/sat/tractable"
)

// racedWork is the estimate, in nanoseconds, up to which elimination races the
// search engines in a count. It is high because they count one by one.
const racedWork = 1e13

// countByStructure eliminates where that is cheap. Otherwise it multiplies the
// counts of the components, the cheap ones first, as one may have no solution.
func countByStructure(ctx context.Context, j job) (*big.Int, error) {
	switch {
	case j.Engine == "tree":
		return countByRace(ctx, j, nil, eliminating(0))
	case j.Engine == "sat" && j.takesClauses():
		return countByRace(ctx, j, lineUp(j), caching)
	case j.Engine != "auto":
		return countBySearch(ctx, j)
	}
	if n, err := countIfCheap(ctx, j); n != nil || err != nil {
		return n, err
	}
	parts := structure.Split(withDefinedCost(j.model))
	slices.SortStableFunc(parts, func(a, b *csp.Model) int { return cmp.Compare(len(a.Vars), len(b.Vars)) })
	var counts []*big.Int
	var costly []*csp.Model
	for _, j.model = range parts {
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
			costly = append(costly, j.model)
		}
	}
	for _, j.model = range costly {
		n, err := countByRace(ctx, j, lineUp(j), eliminating(racedWork), caching)
		if err != nil || n.Sign() == 0 {
			return n, err
		}
		counts = append(counts, n)
	}
	return product(counts), nil
}

// countIfCheap returns nil where elimination would be costly.
func countIfCheap(ctx context.Context, j job) (*big.Int, error) {
	if len(j.model.Vars) == 1 && len(j.model.Constraints) == 0 && j.model.Objective == nil {
		return big.NewInt(j.model.Vars[0].Domain.Size()), nil
	}
	network, err := compileIfCheap(ctx, j)
	if network == nil {
		return nil, err
	}
	copyStats(j.Stats, network)
	return network.Count(ctx, nil)
}

// counter is an engine that counts without listing.
type counter struct {
	engine string
	share  float64
	count  func(ctx context.Context, j job, monitor csp.Monitor) (*big.Int, error)
}

func eliminating(maxWork int64) counter {
	return counter{"tree", 1, func(ctx context.Context, j job, monitor csp.Monitor) (*big.Int, error) {
		return tree.Count(ctx, j.model, treeOptions(j, maxWork), monitor)
	}}
}

// countByRace races counters against engines that enumerate.
func countByRace(ctx context.Context, j job, enumerators []entrant, counters ...counter) (*big.Int, error) {
	entrants := enumerators
	counts := map[string]*big.Int{}
	for _, k := range counters {
		total := new(big.Int)
		e := newEntrant(k.engine, func(ctx context.Context, j job, monitor csp.Monitor) error {
			n, err := k.count(ctx, j, monitor)
			if err == nil {
				total.Set(n)
			}
			return err
		}, j)
		e.name, e.share = k.engine+"-counter", k.share
		entrants, counts[e.name] = append(entrants, e), total
	}
	c := race{original: j.model, options: j.settings, referee: tally{}}
	o := c.run(ctx, entrants)
	if err := cmp.Or(o.faults, o.failure); err != nil {
		return nil, err
	}
	return cmp.Or(counts[o.winner.name], big.NewInt(o.winner.solutions)), nil
}

// withDefinedCost adds the constraints that the objective does not divide by
// zero, which is all that it means to a count.
func withDefinedCost(m *csp.Model) *csp.Model {
	if m.Objective == nil {
		return m
	}
	defined := *m
	defined.Constraints = slices.Clip(m.Constraints)
	for _, term := range slices.Concat(m.Objective.List, m.Objective.Coeffs) {
		if divides(term) {
			defined.Add(&csp.Intension{Source: m.Objective.Source, Expr: csp.Eq.Of(term, term)})
		}
	}
	return &defined
}

func divides(e csp.Expr) bool {
	call, ok := e.(*csp.Call)
	return ok && (call.Op == csp.Div || call.Op == csp.Mod || call.Op == csp.Pow || slices.ContainsFunc(call.Args, divides))
}

// countParities lets "auto" count a formula that is an XOR system by its rank.
// For any other problem it returns nil.
func countParities(ctx context.Context, p *Problem, options Options) *big.Int {
	o, err := options.resolved()
	if err != nil || o.Engine != "auto" || o.SkipUnused || o.Assume != nil {
		return nil
	}
	formula := p.formula()
	if formula == nil {
		return nil
	}
	return tractable.Count(ctx, formula)
}
