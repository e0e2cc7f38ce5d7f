package lp

import "math"

const (
	primalTolerance = 1e-7
	// relativeTolerance widens primalTolerance for large values.
	relativeTolerance = 1e-12
	dualTolerance     = 1e-9

	// Costs are perturbed by about this fraction at first, and by less each time
	// that the perturbation turns out to have changed the optimum.
	firstPerturbation = 1e-6
	perturbationCut   = 1e-3
	leastPerturbation = 1e-13
)

// rebuild factorises the basis, and computes all values from it afresh. It
// returns the number of columns that it had to replace by slacks.
func (s *Solver) rebuild() (replaced int) {
	m := len(s.rows)
	var slacks, structurals []int32
	var columns [][]entry
	for _, j := range s.basic {
		s.position[j] = nonbasic
		if int(j) >= s.n {
			slacks = append(slacks, j-int32(s.n))
		} else {
			structurals, columns = append(structurals, j), append(columns, s.columns[j])
		}
	}
	s.factorise(m, slacks, columns, s.meter)
	for i := range s.basic {
		s.basic[i] = int32(s.n + i)
	}
	for c, j := range structurals {
		if s.pivotOf[c] == none {
			replaced++
		} else {
			s.basic[s.pivotOf[c]] = j
		}
	}
	for at, j := range s.basic {
		s.position[j], s.move[j] = int32(at), 0
		if replaced > 0 {
			s.weight[j] = 1
		}
	}
	for _, v := range []*vector{&s.shift, &s.inverseRow, &s.tableauColumn, &s.spare} {
		v.resize(m)
	}
	s.tableauRow.resize(s.n + m)
	s.stale = false
	s.recompute()
	return replaced
}

// recompute derives the reduced costs, the nonbasic values that suit them, and the
// basic values.
func (s *Solver) recompute() {
	s.solveDuals(s.cost)
	for j, cost := range s.cost {
		s.reduced[j] = 0
		if s.position[j] == nonbasic {
			s.reduced[j] = cost - s.tableauRow.values[j]
			s.absorbError(int32(j))
			s.place(int32(j))
		}
	}
	sums := &s.spare
	sums.clear()
	for j, x := range s.x {
		if s.position[j] != nonbasic {
			s.x[j] = 0
		} else if x != 0 {
			s.addColumn(sums, int32(j), x)
		}
	}
	s.solve(sums, false)
	for _, at := range sums.index {
		s.x[s.basic[at]] = -sums.values[at]
	}
	s.reviewAll()
	s.sumObjective()
	s.meter.Add(s.takeWork() + 12*int64(len(s.x)))
}

// absorbError shifts a cost whose reduced cost has the wrong sign by no more than
// rounding explains. Moving the variable instead would undo much progress.
func (s *Solver) absorbError(j int32) {
	const roundingError = 100 * dualTolerance
	if wrong := -float64(s.move[j]) * s.reduced[j]; wrong > 0 && wrong < roundingError && s.perturbation > 0 {
		s.cost[j] -= s.reduced[j]
		s.reduced[j] = 0
	}
}

// solveDuals leaves the dual values for some costs in inverseRow, and what they
// charge each variable in tableauRow.
func (s *Solver) solveDuals(costs []float64) {
	s.inverseRow.clear()
	for at, j := range s.basic {
		if costs[j] != 0 {
			s.inverseRow.add(int32(at), costs[j])
		}
	}
	s.solveTransposed(&s.inverseRow, false)
	s.price()
}

// place puts a nonbasic variable on the bound that its reduced cost asks for, or
// else on the nearer one.
func (s *Solver) place(j int32) {
	lower, upper, reduced := s.lower[j], s.upper[j], s.reduced[j]
	switch {
	case lower == upper:
		s.x[j], s.move[j] = lower, 0
	case reduced > dualTolerance || reduced >= -dualTolerance && s.x[j]-lower <= upper-s.x[j]:
		s.x[j], s.move[j] = lower, 1
	default:
		s.x[j], s.move[j] = upper, -1
	}
}

// applyShift moves the basic variables to make up for nonbasic ones that have moved.
func (s *Solver) applyShift() {
	s.solve(&s.shift, false)
	s.moveBasics(&s.shift, 1)
	s.shift.clear()
}

func (s *Solver) moveBasics(direction *vector, step float64) {
	for _, at := range direction.index {
		s.x[s.basic[at]] -= step * direction.values[at]
		s.review(at)
	}
	s.meter.Add(8 * int64(len(direction.index)))
}

func (s *Solver) sumObjective() {
	s.objective = 0
	for j, cost := range s.cost {
		s.objective += cost * s.x[j]
	}
	s.meter.Add(int64(len(s.cost)))
}

// perturb adds a small random amount to each column's cost, in the direction that
// keeps the column where it is. That breaks the ties on which the method stalls.
func (s *Solver) perturb(size float64) {
	s.perturbation = size
	copy(s.cost, s.trueCost)
	for j := range s.n {
		amount := size * (1 + math.Abs(s.cost[j])) * (1 + s.random.Float64())
		if s.upper[j]-s.x[j] < s.x[j]-s.lower[j] {
			amount = -amount
		}
		s.cost[j] += amount
	}
	s.meter.Add(10 * int64(s.n))
}

// evaluate finds the multipliers and the bound that the basis has under the true
// costs. It returns how far the bound lies below the true cost of the point.
func (s *Solver) evaluate() (gap float64) {
	s.solveDuals(s.trueCost)
	s.multipliers = s.unscale(&s.inverseRow, 1/s.costScale, s.multipliers[:0])
	var value float64
	charged := s.tableauRow.values
	for j, cost := range s.trueCost {
		value += cost * s.x[j]
		if reduced := cost - charged[j]; reduced*float64(s.move[j]) < -dualTolerance {
			gap += math.Abs(reduced) * (s.upper[j] - s.lower[j])
		}
	}
	s.bound = value - gap
	s.meter.Add(s.takeWork() + 2*int64(len(s.x)))
	return gap
}

// startOver makes all slacks basic.
func (s *Solver) startOver() {
	for j := range s.n {
		s.position[j] = nonbasic
	}
	for i := range s.basic {
		j := s.n + i
		s.basic[i], s.position[j], s.weight[j] = int32(j), int32(i), 1
	}
	s.perturb(firstPerturbation)
	s.stale = true
}
