package race

import (
	"cmp"
	"fmt"
	"sync/atomic"

	"github.com/tandem-csp/tandem/csp"
)

// Best referees one race for a solution, or for the best.
type Best struct {
	Objective *csp.Objective
	// Term is the position in the cost that the engines are optimising.
	Term int
	// OnSolution, if not nil, hears of each better solution, and OnImprovement of each
	// better solution or bound that leaves a gap.
	OnSolution    func(Solution)
	OnImprovement func(Progress)

	solution atomic.Pointer[Solution]
	// bounds holds each worker's claim, so that a faulty one's can be dropped.
	bounds map[*runner]int64
}

// Solution returns the best so far, or nil.
func (b *Best) Solution() *Solution { return b.solution.Load() }

// Offer takes a checked solution before the race.
func (b *Best) Offer(values []int64, engine string) {
	if b.keep(NewSolution(values, b.Objective, engine)) && b.Objective != nil {
		b.improved()
	}
}

// NextTerm returns the referee for the next term of a lex objective. It is a new one,
// since an engine of the last race may still read the old.
func (b *Best) NextTerm() *Best {
	next := &Best{Objective: b.Objective, Term: b.Term + 1, OnSolution: b.OnSolution, OnImprovement: b.OnImprovement}
	next.solution.Store(b.Solution())
	return next
}

// keep reports whether a solution is the new best.
func (b *Best) keep(s Solution) bool {
	if old := b.Solution(); old != nil && (b.Objective == nil || !b.Objective.Better(s.Cost, old.Cost)) {
		return false
	}
	b.solution.Store(&s)
	if b.OnSolution != nil {
		b.OnSolution(s)
	}
	return true
}

func (b *Best) accept(r *runner, values []int64) verdict {
	s := NewSolution(values, b.Objective, r.Engine)
	if s.Cost != nil {
		b.inform(r, s.Cost[b.Term])
	}
	if !b.keep(s) {
		return goOn
	}
	for _, other := range r.race.runners {
		b.holdToSolution(other)
	}
	if b.Objective == nil || b.gapIsClosed() {
		return settled
	}
	return b.improved()
}

func (b *Best) prove(r *runner, bound int64) verdict {
	if b.Objective == nil {
		return goOn
	}
	before, _ := b.bound()
	if old, claimed := b.bounds[r]; !claimed || b.better(old, bound) {
		if b.bounds == nil {
			b.bounds = map[*runner]int64{}
		}
		b.bounds[r] = bound
	}
	b.holdToSolution(r)
	switch {
	case r.discredited:
	case b.gapIsClosed():
		return settled
	case before == nil || b.better(*before, bound):
		return b.improved()
	}
	return goOn
}

// holdToSolution discredits a worker whose bound or proof the best solution contradicts.
func (b *Best) holdToSolution(r *runner) {
	values, cost := b.incumbent()
	if bound, claimed := b.bounds[r]; claimed && values != nil && b.better(cost, bound) {
		r.race.discredit(r, beaten(r, bound, cost))
	}
	if r.finished {
		if fault := b.exhausted(r); fault != nil {
			r.race.discredit(r, fault)
		}
	}
}

// exhausted takes a worker's end to mean that nothing beats the best solution that it knows of.
func (b *Best) exhausted(r *runner) error {
	s := b.Solution()
	switch {
	case s == nil:
	case b.Objective == nil && r.solutions > 0:
	case !r.knowsAny:
		return contradiction(r, "there is no solution", s.Engine+" has found one")
	case b.better(s.Cost[b.Term], r.known):
		return beaten(r, r.known, s.Cost[b.Term])
	}
	return nil
}

func beaten(r *runner, bound, cost int64) error {
	return contradiction(r, fmt.Sprintf("no solution is better than %d", bound), fmt.Sprintf("one costs %d", cost))
}

func (b *Best) tell(r *runner) ([]int64, int64) {
	values, cost := b.incumbent()
	if values != nil {
		b.inform(r, cost)
	}
	return values, cost
}

func (b *Best) inform(r *runner, cost int64) {
	if !r.knowsAny || b.better(cost, r.known) {
		r.known, r.knowsAny = cost, true
	}
}

func (b *Best) improved() verdict {
	if b.OnImprovement != nil {
		b.OnImprovement(b.progress())
	}
	return improved
}

func (b *Best) prover(last *runner) *runner {
	_, prover := b.bound()
	return cmp.Or(prover, last)
}

// better compares two values of the term that the engines are optimising.
func (b *Best) better(x, y int64) bool {
	if b.Objective.Maximizes(b.Term) {
		return x > y
	}
	return x < y
}

// bound returns the strongest bound that a sound worker has proved, or nil.
func (b *Best) bound() (strongest *int64, prover *runner) {
	for r, bound := range b.bounds {
		if !r.discredited && (strongest == nil || b.better(*strongest, bound) || bound == *strongest && r.Name < prover.Name) {
			strongest, prover = &bound, r
		}
	}
	return strongest, prover
}

// gapIsClosed reports whether the bound proves the solution optimal.
func (b *Best) gapIsClosed() bool {
	values, cost := b.incumbent()
	bound, _ := b.bound()
	return values != nil && bound != nil && *bound == cost
}

func (b *Best) incumbent() ([]int64, int64) {
	s := b.Solution()
	if s == nil || s.Cost == nil {
		return nil, 0
	}
	return s.Values, s.Cost[b.Term]
}

func (b *Best) progress() Progress {
	var p Progress
	s := b.Solution()
	if s != nil {
		p.Cost = s.Cost
	}
	if b.Term == 0 {
		p.Bound, _ = b.bound()
	} else {
		p.Bound = &s.Cost[0]
	}
	return p
}
