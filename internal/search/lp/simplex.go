package lp

import "math"

const (
	// Pivots below safePivot are taken only from fresh factors, when there is no other.
	safePivot, riskyPivot = 1e-7, 1e-11
	// pivotAgreement is by what fraction a pivot's value by row and by column may differ.
	pivotAgreement = 1e-6
	// maxTroubles is how many singular bases and bad pivots one Solve puts up with.
	maxTroubles = 20
	// stallLength is how many steps of length zero bring a new perturbation.
	stallLength = 500
	// cutoffRetry is how many iterations pass before a cutoff that only the perturbed
	// objective has reached is checked again.
	cutoffRetry = 10
	// relativeGap is the error in Bound that is put down to rounding.
	relativeGap = 1e-9
	// leastWindow is how many infeasible variables are compared, at least.
	leastWindow = 200
)

// run is the state of one Solve.
type run struct {
	*Solver
	Limits
	troubles, stalled int
}

// Solve goes on from the last basis.
func (s *Solver) Solve(limits Limits) Status {
	r := run{Solver: s, Limits: limits}
	status := r.iterate()
	switch {
	case status == Paused:
		s.evaluate()
	case status == Failed || math.IsNaN(s.objective) || math.IsInf(s.objective, 0):
		s.startOver()
		return Failed
	}
	return status
}

func (r *run) iterate() Status {
	start := r.meter.Total()
	if r.stale {
		r.refresh()
	} else {
		r.applyShift()
		r.sumObjective()
	}
	cutoff, nextCheck := r.Cutoff*r.costScale, r.Iterations
	for last := r.meter.Total(); ; {
		now := r.meter.Total()
		switch {
		case r.troubles > maxTroubles || math.IsNaN(r.objective):
			return Failed
		case !r.meter.Spend(r.takeWork()+100) || now-start > r.Work:
			return Paused
		case r.objective > cutoff && r.Iterations >= nextCheck:
			r.evaluate()
			if r.bound > cutoff {
				return CutOff
			}
			nextCheck = r.Iterations + cutoffRetry
		}
		// Choosing may cost a fair part of what the last iteration did.
		at := r.chooseLeaving(leastWindow + int(now-last)/16)
		last = now
		if at == none && r.closeGap() {
			return Optimal
		}
		if at != none && !r.step(at) {
			return Infeasible
		}
	}
}

func (r *run) refresh() {
	start := r.meter.Total()
	if r.rebuild() > 0 {
		r.troubles++
	}
	r.rebuildWork, r.wear = r.meter.Total()-start, 0
}

// closeGap reports whether a feasible basis is optimal for the true costs too. If
// not, it shrinks the perturbation.
func (r *run) closeGap() bool {
	gap := r.evaluate()
	if gap <= r.Gap*r.costScale+relativeGap*(r.costScale+math.Abs(r.bound)) {
		return true
	}
	size := r.perturbation * perturbationCut
	if size < leastPerturbation {
		size = 0
		r.troubles++
	}
	r.perturb(size)
	r.recompute()
	return false
}

// step takes the variable at a position out of the basis, or renews the factors if
// they cannot be trusted. It returns false if that variable's row proves infeasibility.
func (r *run) step(at int32) bool {
	leaving := r.basic[at]
	excess := r.x[leaving] - min(max(r.x[leaving], r.lower[leaving]), r.upper[leaving])
	r.inverseRow.setUnit(at)
	r.solveTransposed(&r.inverseRow, true)
	r.price()
	fresh := r.updates() == 0
	entering := r.chooseEntering(excess, safePivot)
	if entering == none && r.provesInfeasible(math.Copysign(1, excess)) {
		return false
	}
	if entering == none && fresh {
		entering = r.chooseEntering(excess, riskyPivot)
	}
	if entering != none {
		r.tableauColumn.clear()
		r.addColumn(&r.tableauColumn, entering, 1)
		r.solve(&r.tableauColumn, true)
	}
	if entering == none || !agree(r.tableauColumn.values[at], r.tableauRow.values[entering], fresh) {
		if fresh {
			// Other rows get their turn, and may mend this one.
			const penalty = 1e6
			r.weight[leaving] *= penalty
			r.troubles++
		} else {
			r.refresh()
		}
		return true
	}
	r.pivot(at, entering, excess > 0)
	r.maintain()
	return true
}

func agree(byColumn, byRow float64, fresh bool) bool {
	tolerance := pivotAgreement
	if fresh {
		tolerance = math.Sqrt(pivotAgreement)
	}
	return math.Abs(byColumn-byRow) <= tolerance*math.Abs(byRow)
}

// provesInfeasible reports whether sign times tableauRow, whose sum must be zero,
// is negative at all points within the bounds. If so, it keeps the ray.
func (s *Solver) provesInfeasible(sign float64) bool {
	var most float64
	for _, j := range s.tableauRow.index {
		if value := sign * s.tableauRow.values[j]; math.Abs(value) > riskyPivot {
			most += max(value*s.lower[j], value*s.upper[j])
		}
	}
	s.meter.Add(4 * int64(len(s.tableauRow.index)))
	s.multipliers = s.unscale(&s.inverseRow, sign, s.multipliers[:0])
	return most < -primalTolerance/2
}

// pivot changes the basis. The leaving variable goes to its upper bound if above it.
func (r *run) pivot(at, entering int32, above bool) {
	leaving, alpha := r.basic[at], r.tableauColumn.values[at]
	r.updateWeights(at, entering)
	r.flip()
	if float64(r.move[entering])*r.reduced[entering] < 0 {
		// The step must not go backwards.
		r.cost[entering] -= r.reduced[entering]
		r.reduced[entering] = 0
	}
	target, move := r.lower[leaving], int8(1)
	if above {
		target, move = r.upper[leaving], -1
	}
	if r.lower[leaving] == r.upper[leaving] {
		move = 0
	}
	primalStep := (r.x[leaving] - target) / alpha
	dualStep := r.reduced[entering] / r.tableauRow.values[entering]
	r.objective += primalStep * r.reduced[entering]
	r.stalled++
	if dualStep != 0 {
		r.stalled = 0
		reduced, values := r.reduced, r.tableauRow.values
		for _, j := range r.tableauRow.index {
			reduced[j] -= dualStep * values[j]
		}
		r.meter.Add(2 * int64(len(r.tableauRow.index)))
	}
	r.reduced[entering], r.reduced[leaving] = 0, -dualStep
	r.moveBasics(&r.tableauColumn, primalStep)
	r.x[entering] += primalStep
	r.x[leaving], r.move[leaving], r.position[leaving] = target, move, nonbasic
	r.basic[at], r.move[entering], r.position[entering] = entering, 0, at
	r.review(at)
	r.update(at, alpha)
	r.Iterations++
}

// flip moves the variables whose breakpoints the step passes to their other bounds.
func (s *Solver) flip() {
	if s.flipped == 0 {
		return
	}
	for _, b := range s.breakpoints[:s.flipped] {
		j := b.variable
		target := s.lower[j]
		if s.move[j] > 0 {
			target = s.upper[j]
		}
		s.addColumn(&s.shift, j, target-s.x[j])
		s.objective += (target - s.x[j]) * s.reduced[j]
		s.x[j], s.move[j] = target, -s.move[j]
	}
	s.applyShift()
}

// maintain renews the factors once their updates have cost more than that would,
// and the perturbation when the method stalls.
func (r *run) maintain() {
	const solvesPerIteration = 3
	r.wear += solvesPerIteration * r.growth
	if r.stalled > stallLength {
		r.stalled = 0
		r.perturbNonbasics()
	}
	if r.updates() == maxUpdates || r.wear > r.rebuildWork {
		r.refresh()
	}
}

// perturbNonbasics moves reduced costs of zero away from it, which keeps the basis
// dual feasible.
func (s *Solver) perturbNonbasics() {
	for j, move := range s.move {
		if move != 0 && math.Abs(s.reduced[j]) <= dualTolerance {
			amount := float64(move) * max(s.perturbation, 10*dualTolerance) * (1 + s.random.Float64())
			s.cost[j] += amount
			s.reduced[j] += amount
			s.objective += amount * s.x[j]
		}
	}
	s.meter.Add(3 * int64(len(s.move)))
}
