package solve

import (
	"cmp"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/tandem-csp/tandem/csp"
)

// best referees the search for one solution, or for the best.
type best struct {
	objective  *csp.Objective
	onSolution func(Solution)
	// onImprovement, if not nil, hears of each better solution or bound that leaves a gap.
	onImprovement func(Progress)
	// term is the position in the cost that the engines are optimising.
	term     int
	solution atomic.Pointer[Solution]
	// bounds holds each engine's claim, so that a faulty engine's can be dropped.
	bounds map[*runner]int64
	// closedBy is the worker whose bound met the solution, if that settled the race.
	closedBy *runner
	provers  []string
}

func (b *best) accept(r *runner, values []int64) verdict { return b.take(values, r.engine) }

func (b *best) take(values []int64, engine string) verdict {
	found := Solution{Values: append([]int64{}, values...), Engine: engine}
	if b.objective != nil {
		found.Cost = b.objective.Cost(values)
		if old := b.solution.Load(); old != nil && !b.objective.Better(found.Cost, old.Cost) {
			return goOn
		}
	}
	b.solution.Store(&found)
	if b.onSolution != nil {
		b.onSolution(found)
	}
	if b.objective == nil || b.closeGap() {
		return settled
	}
	return b.improved()
}

func (b *best) improved() verdict {
	if b.onImprovement != nil {
		b.onImprovement(b.progress())
	}
	return improved
}

func (b *best) prove(r *runner, bound int64) verdict {
	if b.objective == nil {
		return goOn
	}
	before, _ := b.bound()
	if old, claimed := b.bounds[r]; !claimed || b.better(old, bound) {
		b.bounds[r] = bound
	}
	switch {
	case b.closeGap():
		return settled
	case before == nil || b.better(*before, bound):
		return b.improved()
	}
	return goOn
}

// credit notes whose reasoning settled a race.
func (b *best) credit(winner *runner) {
	prover := cmp.Or(b.closedBy, winner)
	if !slices.Contains(b.provers, prover.engine) {
		b.provers = append(b.provers, prover.engine)
	}
}

// better compares two values of the term that the engines are optimising.
func (b *best) better(x, y int64) bool {
	if b.objective.Maximizes(b.term) {
		return x > y
	}
	return x < y
}

// bound returns the strongest bound that a sound worker has proved, or nil.
func (b *best) bound() (strongest *int64, prover *runner) {
	for r, bound := range b.bounds {
		_, faulty := errors.AsType[*InternalError](r.err)
		if !faulty && (strongest == nil || b.better(*strongest, bound) || bound == *strongest && r.name < prover.name) {
			strongest, prover = &bound, r
		}
	}
	return strongest, prover
}

// closeGap reports whether the bound proves the solution optimal.
func (b *best) closeGap() bool {
	values, cost := b.incumbent()
	bound, prover := b.bound()
	if values == nil || bound == nil || b.better(*bound, cost) {
		return false
	}
	b.closedBy = prover
	return true
}

func (b *best) incumbent() ([]int64, int64) {
	s := b.solution.Load()
	if s == nil || s.Cost == nil {
		return nil, 0
	}
	return s.Values, s.Cost[b.term]
}

func (b *best) progress() Progress {
	var p Progress
	s := b.solution.Load()
	if s != nil {
		p.Cost = s.Cost
	}
	if b.term == 0 {
		p.Bound, _ = b.bound()
	} else {
		p.Bound = &s.Cost[0]
	}
	return p
}
