package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/lp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// reliable is how many gains must have been seen on each side of a column.
	reliable = 2
	// leastGain keeps a side without gain from hiding the other in their product.
	leastGain = 1e-6
	// A trial may cost this many average solves, and all trials together no more
	// than all other solves.
	solvesPerTrial = 2
)

// pseudoCosts learns by how much the bound rises when a column moves by 1. A column
// with too little history is tried out first, by solving both branches (reliability
// branching: Achterberg, Koch and Martin 2005).
type pseudoCosts struct {
	gains   [][2]average // by column: down and up
	overall average
	// last is the branch whose gain the next solve will show.
	last branch
	// nodeWork is that of solves after a branch, and trialWork that of all trials.
	nodeWork  average
	trialWork float64
}

type average struct{ sum, count float64 }

func (a *average) add(value float64) { a.sum, a.count = a.sum+value, a.count+1 }

// or returns the average, or a default if there is none.
func (a average) or(fallback float64) float64 {
	if a.count == 0 {
		return fallback
	}
	return a.sum / a.count
}

type branch struct {
	column int32
	side   int
	// distance is how far the column must move, and bound that of the parent.
	distance, bound float64
	// level, conflicts and work are the solver's, just after the decision.
	level           int
	conflicts, work int64
}

func (r *Relaxation) branchOn(j int32, up bool) branch {
	s := r.solver
	b := branch{j, 0, r.point[j] - math.Floor(r.point[j]), r.bound, s.Level() + 1, s.Conflicts, s.Work()}
	if up {
		b.side, b.distance = 1, 1-b.distance
	}
	return b
}

// expect notes the decision that is about to be made.
func (r *Relaxation) expect(j int32, up bool) { r.last = r.branchOn(j, up) }

// observe learns from a solve, if it is the first after a branch.
func (r *Relaxation) observe(status lp.Status) {
	b, s := r.last, r.solver
	r.last = branch{}
	if b.level > 0 && b.level == s.Level() && b.conflicts == s.Conflicts {
		r.nodeWork.add(float64(s.Work() - b.work))
		r.learn(b, status)
	}
}

func (r *Relaxation) learn(b branch, status lp.Status) {
	if r.cost == none || status == lp.Failed {
		return
	}
	bound := r.limits(0).Cutoff
	if status != lp.Infeasible {
		bound = min(bound, r.simplex.Bound())
	} else {
		// Without a solution the cutoff is far away, and would swamp all other gains.
		const averagesPerFailure = 10
		bound = min(bound, b.bound+averagesPerFailure*r.overall.or(1))
	}
	gain := max(bound-b.bound, 0) / max(b.distance, leastFraction)
	r.gains[b.column][b.side].add(gain)
	r.overall.add(gain)
}

// estimates returns the gains to expect from moving a column down and up.
func (r *Relaxation) estimates(j int32) (down, up float64) {
	usual, fraction := r.overall.or(1), r.point[j]-math.Floor(r.point[j])
	return max(r.gains[j][0].or(usual), leastGain) * fraction, max(r.gains[j][1].or(usual), leastGain) * (1 - fraction)
}

// mostCostly returns the column with the greatest product of gains.
func (r *Relaxation) mostCostly(candidates []int32) (chosen int32, up bool) {
	byScore := func(a, b int32) int {
		aDown, aUp := r.estimates(a)
		bDown, bUp := r.estimates(b)
		return cmp.Or(cmp.Compare(bDown*bUp, aDown*aUp), cmp.Compare(a, b))
	}
	r.solver.Charge(30 * len(candidates))
	trials := params.StrongBranching.In(r.solver.Params)
	if r.cost != none && trials > 0 && len(candidates) > 1 && r.trialWork <= r.nodeWork.sum {
		slices.SortFunc(candidates, byScore)
		r.solver.Charge(200 * len(candidates))
		for _, j := range candidates {
			if trials > 0 && min(r.gains[j][0].count, r.gains[j][1].count) < reliable {
				r.try(j)
				trials--
			}
		}
	}
	chosen = slices.MinFunc(candidates, byScore)
	const upFrom = 0.3
	return chosen, r.point[chosen]-math.Floor(r.point[chosen]) > upFrom
}

// try solves both branches of a column in the program alone.
func (r *Relaxation) try(j int32) {
	start := r.solver.Work()
	slot, below := int(r.slot[j]), math.Floor(r.point[j])
	lo, hi := float64(r.live[slot].lo), float64(r.live[slot].hi)
	limits := r.limits(int64(solvesPerTrial * r.nodeWork.or(leastNodeWork)))
	r.simplex.SetBounds(slot, lo, below)
	r.learn(r.branchOn(j, false), r.simplex.Solve(limits))
	r.simplex.SetBounds(slot, below+1, hi)
	r.learn(r.branchOn(j, true), r.simplex.Solve(limits))
	r.simplex.SetBounds(slot, lo, hi)
	r.solved = false
	r.solver.Charge(0)
	r.trialWork += float64(r.solver.Work() - start)
}
