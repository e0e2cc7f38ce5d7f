package solve

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/machine"
)

// An engine that improves the solution gets up to this many times its share,
// and the bonus fades by this factor with each slice.
const (
	greatestBonus = 3
	bonusDecay    = 0.9
)

// runner is one engine in a race, and that engine's [csp.Monitor].
type runner struct {
	entrant
	race *race
	lane *lane

	bonus      float64
	sliceStart int64 // bytes that the process had allocated when the slice began

	// The race's lock guards the rest.
	err          error // why the engine is out
	stats        map[string]int64
	allocated    int64
	reportedWork int64
	solutions    int64
}

func (r *runner) compete() {
	c := r.race
	if !r.lane.wait(c.ctx) {
		return
	}
	defer c.schedule.handOver(nil)
	err := guarded(r.name, func() error { return r.run(c.ctx, r.job, r) })
	c.mu.Lock()
	defer c.mu.Unlock()
	if r.err = cmp.Or(r.err, err); r.err == nil {
		c.settle(r)
	}
}

// Spend implements [csp.Monitor].
func (r *runner) Spend(work int64) bool {
	c := r.race
	if c.ctx.Err() != nil {
		return false
	}
	if !r.lane.spend(work) {
		return true
	}
	if !r.endSlice() {
		return false
	}
	c.schedule.handOver(r.lane)
	if !r.lane.wait(c.ctx) {
		return false
	}
	_, r.sliceStart = machine.Heap()
	return true
}

// endSlice reports whether the engine is still in the race.
func (r *runner) endSlice() bool {
	r.lane.share = r.share * (1 + r.bonus)
	r.bonus *= bonusDecay
	c := r.race
	live, allocated := machine.Heap()
	if live > c.options.Memory {
		// The figure may include an engine that has just dropped out.
		runtime.GC()
		live, _ = machine.Heap()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	r.reportedWork = r.lane.total
	r.allocated += allocated - r.sliceStart
	if live > c.options.Memory && c.heaviest() == r {
		r.err = &csp.Error{Err: fmt.Errorf("%w: the engine %s passed the memory limit of %d MiB", csp.ErrTooLarge, r.name, c.options.Memory>>20)}
	}
	return r.err == nil
}

// Found implements [csp.Monitor].
func (r *runner) Found(values []int64) bool {
	c := r.race
	violations := csp.Check(c.original, values)
	r.lane.spend(checkWork * int64(len(values)+len(c.original.Constraints)))
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(violations) > 0 && r.err == nil {
		r.err = &InternalError{r.name, errors.New("the checker rejected its solution: " + violations[0].Message)}
	}
	if r.err != nil || c.over || c.winner != nil {
		return false
	}
	r.solutions++
	switch c.referee.accept(r, values) {
	case improved:
		r.bonus = min(r.bonus+1, greatestBonus-1)
	case dropOut:
		r.err = csp.ErrStopped
	case settled:
		c.settle(r)
	}
	return r.err == nil && c.ctx.Err() == nil
}

// checkWork is about what checking one variable or constraint costs.
const checkWork = 50

// Incumbent implements [csp.Monitor].
func (r *runner) Incumbent() ([]int64, int64) { return r.race.referee.incumbent() }

// Bound implements [csp.Monitor].
func (r *runner) Bound(cost int64) {
	c := r.race
	c.mu.Lock()
	defer c.mu.Unlock()
	if r.err == nil && !c.over && c.referee.prove(r, cost) {
		c.settle(r)
	}
}

// Stat implements [csp.Monitor].
func (r *runner) Stat(name string, value int64) {
	r.race.mu.Lock()
	defer r.race.mu.Unlock()
	r.stats[name] = value
}
