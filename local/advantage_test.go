package local

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/local/internal/state"
)

func TestOnlyALeadingSpecialistOfALargeShapeAsksForMore(t *testing.T) {
	for name, c := range map[string]struct {
		tasks         int
		specialist    bool
		ownBest, best int64
		want          float64
	}{
		"large":            {100, true, 1000, 1000, 16},
		"huge":             {5000, true, -1000, -1000, mostAdvantage},
		"small":            {20, true, 1000, 1000, 1},
		"no specialist":    {100, false, 1000, 1000, 1},
		"polished":         {100, true, 1005, 1000, 16},
		"beaten by others": {100, true, 1100, 1000, 1},
	} {
		found := &shape.Shape{Schedules: []*tasks.Schedule{{Tasks: make([]tasks.Task, c.tasks)}}}
		p := portfolio{State: &state.State{Shape: found, Best: c.best}, holder: &player{expert: c.specialist}, ownBest: c.ownBest}
		if got := p.advantage(); got != c.want {
			t.Errorf("%s: got %g, want %g", name, got, c.want)
		}
	}
}
