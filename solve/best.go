package solve

import (
	"sync/atomic"

	"github.com/tandem-csp/tandem/csp"
)

// best referees the search for one solution, or for the best.
type best struct {
	objective  *csp.Objective
	onSolution func(Solution)
	// term is the position in the cost that the engines are optimising.
	term     int
	solution atomic.Pointer[Solution]
	// bounds holds each engine's claim, so that a faulty engine's can be dropped.
	bounds map[*runner]int64
}

func (b *best) accept(r *runner, values []int64) verdict {
	found := Solution{Values: append([]int64{}, values...), Engine: r.name}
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
	if b.objective == nil || b.gapClosed() {
		return settled
	}
	return improved
}

func (b *best) prove(r *runner, bound int64) bool {
	if b.objective == nil {
		return false
	}
	if old, ok := b.bounds[r]; !ok || b.better(old, bound) {
		b.bounds[r] = bound
	}
	return b.gapClosed()
}

func (b *best) better(x, y int64) bool { return b.objective.Better([]int64{x}, []int64{y}) }

// bound returns the strongest bound that a sound engine has proved, or nil.
func (b *best) bound() *int64 {
	var strongest *int64
	for r, bound := range b.bounds {
		if _, faulty := r.err.(*InternalError); !faulty && (strongest == nil || b.better(*strongest, bound)) { //nolint:errorlint // never wrapped
			strongest = &bound
		}
	}
	return strongest
}

func (b *best) gapClosed() bool {
	values, cost := b.incumbent()
	bound := b.bound()
	return values != nil && bound != nil && !b.better(*bound, cost)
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
		p.Bound = b.bound()
	} else {
		p.Bound = &s.Cost[0]
	}
	return p
}
