package encode

import (
	"math"

	"github.com/tandem-csp/tandem/dimacs"
)

// descent is the state of an optimisation. Its bounds are on the sum of the flat
// objective's terms, and a better solution lies between them.
type descent struct {
	*search
	lower, upper int64
	// leap is how far below upper the next call aims. It doubles with each success.
	leap int64
	// budget is the work that a leap may take.
	budget int64
	// ascent, if not nil, takes turns with it.
	ascent *ascent
}

// firstBudget grows each time that a leap runs out of it. A program needs more
// of it, since it reads the formula and learns everything again.
func (s *search) firstBudget() int64 {
	// A call gets some hundredths of a second, and enough to propagate the clauses a few times.
	const incrementalWork, incrementalWorkPerClause = 40_000_000, 50
	const programWork, programWorkPerClause = 400_000_000, 2000
	if s.incremental() {
		return incrementalWork + incrementalWorkPerClause*s.clauses.Clauses
	}
	return programWork + programWorkPerClause*s.clauses.Clauses
}

func (s *search) incremental() bool {
	return s.Solver == "" || s.Solver == "cdcl" || s.Solver == "gini"
}

// optimise lowers the bound until no solution is left.
func (s *search) optimise() error {
	d := &descent{search: s, upper: math.MaxInt64, budget: s.firstBudget()}
	d.lower, _ = s.clauses.CostRange()
	var err error
	if d.ascent, err = newAscent(d); err != nil {
		return err
	}
	s.clauses.CostInputs(s.solver.Freeze)
	for {
		if err := d.tighten(); err != nil {
			return err
		}
		// A proof must end with the solver's own refutation.
		if s.Proof == nil {
			if d.lower > d.upper {
				return nil
			}
			s.worker.Monitor.Bound(s.model.Objective.Cost(d.lower))
		}
		if done, err := d.step(); done || err != nil {
			return err
		}
	}
}

func (d *descent) outdated() bool {
	cutoff, ok := d.model.Objective.Cutoff(d.worker.Monitor)
	return ok && cutoff < d.upper
}

// tighten demands a better solution than the incumbent, and steers toward that one.
func (d *descent) tighten() error {
	if !d.outdated() {
		return nil
	}
	first := d.upper == math.MaxInt64
	d.upper, _ = d.model.Objective.Cutoff(d.worker.Monitor)
	better, err := d.clauses.CostAtMost(d.upper)
	if err != nil {
		return err
	}
	d.add([]dimacs.Lit{better})
	if first {
		d.clauses.CostInputs(d.solver.Freeze)
	}
	values, _ := d.worker.Monitor.Incumbent()
	for i, v := range d.model.Declared {
		d.clauses.Spell(v, values[i], d.solver.Hint)
	}
	return nil
}

// step calls the solver once, and reports whether the search is over.
func (d *descent) step() (done bool, err error) {
	if d.ascent.due() {
		return false, d.ascent.climb()
	}
	if d.upper == math.MaxInt64 || d.leap == 0 || d.upper <= d.lower {
		d.pause = func() bool { return d.outdated() || d.ascent.due() }
		status, err := d.decide()
		if status == dimacs.Satisfiable {
			d.leap = d.firstLeap()
		}
		return status == dimacs.Unsatisfiable, err
	}
	d.leap = min(d.leap, (d.upper-d.lower+1)/2)
	target := d.upper - d.leap
	reached, err := d.clauses.CostAtMost(target)
	if err != nil {
		return false, err
	}
	deadline := d.work() + d.budget
	d.pause = func() bool { return d.work() > deadline || d.outdated() }
	status, err := d.decide(reached)
	switch {
	case status == dimacs.Satisfiable:
		d.leap *= 2
	case status == dimacs.Unsatisfiable:
		d.lower = target + 1
		d.leap /= 2
	case d.work() > deadline:
		d.leap /= 8
		d.budget += d.budget / 4
	}
	return false, err
}

// firstLeap is bolder for a program, where each call costs a whole run.
func (d *descent) firstLeap() int64 {
	cutoff, _ := d.model.Objective.Cutoff(d.worker.Monitor)
	if !d.incremental() && d.upper == math.MaxInt64 {
		return (cutoff - d.lower + 1) / 2
	}
	return max(1, (cutoff-d.lower)/64)
}
