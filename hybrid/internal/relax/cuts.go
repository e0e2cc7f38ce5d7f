package relax

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// leastEfficacy is how far from the point a cut must be.
	leastEfficacy = 1e-3
	// maxParallelism is the greatest cosine between two cuts of one round.
	maxParallelism = 0.9
	// leastCutBatch is how many cuts a round may add, and one more for every
	// rowsPerCut rows of the program.
	leastCutBatch, rowsPerCut = 50, 8
	// The pool keeps this many cuts that are not in the program.
	maxIdleCuts = 2000
	// In a round, a separator may do leastCutWork, and workPerEntry more for each
	// coefficient of the program.
	leastCutWork, workPerEntry = 3_000_000, 100
)

// separator looks for cuts: rows that all solutions meet, but the point does not.
type separator interface{ separate(c *cutter) }

// separatorFunc is a separator without a state of its own.
type separatorFunc func(c *cutter)

func (f separatorFunc) separate(c *cutter) { f(c) }

// cutter collects cuts and selects among them. A cut is derived in integers from
// rows and the root's bounds, so it holds in the whole search. Floating point only
// decides which one to derive.
type cutter struct {
	*Relaxation
	// structural separators come from constraints, and general ones from the rows.
	structural, general []separator
	conflicts           *conflictGraph
	proposals           []scored
	dense               []float64 // by column; zero between uses
	// end is the solver's work at which the current separator should stop.
	end int64
}

func newCutter(r *Relaxation, structural []separator) *cutter {
	c := &cutter{Relaxation: r, dense: make([]float64, len(r.columns))}
	if params.StructuralCuts.In(r.solver.Params) {
		c.structural = structural
	}
	for _, kind := range []struct {
		params.Switch
		separatorFunc
	}{
		{params.CliqueCuts, (*cutter).cutCliques},
		{params.CoverCuts, (*cutter).cutCovers},
		{params.RoundingCuts, (*cutter).roundRows},
		{params.ZeroHalfCuts, (*cutter).cutZeroHalves},
		{params.GomoryCuts, (*cutter).roundTableau},
	} {
		if kind.In(r.solver.Params) {
			c.general = append(c.general, kind.separatorFunc)
		}
	}
	return c
}

// Cut adds a round of cuts at the solved root, and returns their number. General
// cuts, which are denser, wait until the constraints have none of their own.
func (r *Relaxation) Cut() int {
	c := r.cutter
	for _, separators := range [][]separator{c.structural, c.general} {
		for _, s := range separators {
			c.end = c.solver.Work() + leastCutWork + workPerEntry*int64(c.simplex.Entries())
			s.separate(c)
		}
		if len(c.proposals) > 0 {
			break
		}
	}
	return c.admit()
}

func (c *cutter) overdue() bool { return c.solver.Work() > c.end }

// cutRoutes separates the cuts that are worth it below the root.
func (c *cutter) cutRoutes() {
	for _, s := range c.structural {
		switch s.(type) {
		case *subtours, *capacities:
			s.separate(c)
		}
	}
	c.admit()
}

// propose takes a row, which may be nil, if it cuts the point off.
func (c *cutter) propose(r *row) {
	c.solver.Charge(100 + 20*c.work)
	c.work = 0
	if r == nil {
		return
	}
	if distance := r.violation(c.point) / r.length; distance > leastEfficacy {
		c.proposals = append(c.proposals, scored{r, distance})
	}
}

// admit activates the deepest proposals that differ enough in direction.
func (c *cutter) admit() int {
	slices.SortStableFunc(c.proposals, farthestFirst)
	var chosen []*row
	limit := leastCutBatch + len(c.active)/rowsPerCut
	for _, p := range c.proposals {
		if len(chosen) < limit && !c.resembles(p.row, chosen) {
			chosen = append(chosen, p.row)
		}
	}
	clear(c.proposals)
	c.proposals = c.proposals[:0]
	for _, r := range chosen {
		r.cut = true
		c.pool = append(c.pool, r)
		c.activate(r)
	}
	return len(chosen)
}

func (c *cutter) resembles(r *row, others []*row) bool {
	for k, j := range r.columns {
		c.dense[j] = float64(r.coeffs[k])
	}
	entries := 0
	found := slices.ContainsFunc(others, func(other *row) bool {
		entries += len(other.columns)
		return math.Abs(other.activity(c.dense)) > maxParallelism*r.length*other.length
	})
	for _, j := range r.columns {
		c.dense[j] = 0
	}
	c.solver.Charge(2 * (entries + len(r.columns)))
	return found
}

// trimPool drops the inactive cuts that have been of no use for longest, once they
// are many or long.
func (c *cutter) trimPool() {
	var lastUses []int64
	entries := 0
	for _, r := range c.pool {
		if r.cut && !r.active {
			lastUses, entries = append(lastUses, r.usedAt), entries+len(r.columns)
		}
	}
	const entriesPerIdleCut = 100
	if len(lastUses) <= maxIdleCuts && entries <= maxIdleCuts*entriesPerIdleCut {
		return
	}
	slices.Sort(lastUses)
	median := lastUses[len(lastUses)/2]
	c.pool = slices.DeleteFunc(c.pool, func(r *row) bool { return r.cut && !r.active && r.usedAt <= median })
}

// forgetRows drops what was derived from rows that have since been rewritten.
func (c *cutter) forgetRows() { c.conflicts = nil }
