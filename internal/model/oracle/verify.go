package oracle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Recorder is a csp.Monitor that checks and remembers what an engine reports.
type Recorder struct {
	Model     *csp.Model
	Enumerate bool

	// Count is the number of solutions reported, and Best the best or last of them.
	Count  int64
	Best   []int64
	Cost   int64
	Bounds []int64
	Stats  map[string]int64
	// Err is the first solution that is wrong or, in an enumeration, repeated.
	Err error

	seen map[string]bool
}

// Spend implements csp.Monitor.
func (r *Recorder) Spend(int64) bool { return r.Err == nil }

// Found implements csp.Monitor.
func (r *Recorder) Found(values []int64) bool {
	if violations := csp.Check(r.Model, values); violations != nil {
		r.Err = errors.New("wrong solution: " + violations[0].Message)
		return false
	}
	r.Count++
	o := r.Model.Objective
	if r.Enumerate {
		key := fmt.Sprint(values)
		if r.seen == nil {
			r.seen = map[string]bool{}
		} else if r.seen[key] {
			r.Err = errors.New("repeated solution " + key)
		}
		r.seen[key] = true
		return r.Err == nil
	}
	if o == nil {
		r.Best = slices.Clone(values)
	} else if cost := o.Cost(values); r.Best == nil || o.Better(cost, []int64{r.Cost}) {
		r.Best, r.Cost = append([]int64{}, values...), cost[0]
	}
	return o != nil
}

// Incumbent implements csp.Monitor.
func (r *Recorder) Incumbent() ([]int64, int64) { return r.Best, r.Cost }

// Bound implements csp.Monitor.
func (r *Recorder) Bound(cost int64) { r.Bounds = append(r.Bounds, cost) }

// Stat implements csp.Monitor.
func (r *Recorder) Stat(name string, value int64) {
	if r.Stats == nil {
		r.Stats = map[string]int64{}
	}
	r.Stats[name] = value
}

// Engine runs an engine on a model.
type Engine func(m *csp.Model, enumerate bool, monitor csp.Monitor) error

// Verify holds an engine's count, status, optimum and bounds to enumeration.
// The error wraps the engine's own, if that is the cause, and shows the model.
func Verify(m *csp.Model, engine Engine) error {
	truth := Solve(m)
	for _, enumerate := range []bool{true, false} {
		if !enumerate && m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
			continue
		}
		r := &Recorder{Model: m, Enumerate: enumerate}
		if err := r.judge(engine(m, enumerate, r), truth); err != nil {
			return fmt.Errorf("enumerate=%v: %w\n%s", enumerate, err, Describe(m))
		}
	}
	return nil
}

func (r *Recorder) judge(ended error, truth Answer) error {
	o := r.Model.Objective
	firstIsEnough := !r.Enumerate && o == nil && r.Count > 0
	switch {
	case r.Err != nil:
		return r.Err
	case ended != nil && (!firstIsEnough || !errors.Is(ended, csp.ErrStopped)):
		return ended
	case r.Enumerate && r.Count != truth.Count, r.Count == 0 && truth.Count > 0:
		return fmt.Errorf("%d solutions, want %d", r.Count, truth.Count)
	case r.Enumerate || truth.Optimum == nil:
		return nil
	case r.Cost != truth.Optimum[0]:
		return fmt.Errorf("optimum %d, want %d", r.Cost, truth.Optimum[0])
	}
	for _, bound := range r.Bounds {
		if o.Better(truth.Optimum, []int64{bound}) {
			return fmt.Errorf("bound %d cuts off the optimum %d", bound, truth.Optimum[0])
		}
	}
	return nil
}
