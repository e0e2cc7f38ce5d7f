package local

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// scripted is a strategy that improves the solution in one of its turns.
type scripted struct {
	*state.State
	turnsToGain int
}

func (s *scripted) Run(deadline int64) {
	s.Meter.Add(deadline - s.Meter.Total())
	if s.turnsToGain--; s.turnsToGain == 0 {
		s.Best--
		s.Improvements++
	}
}

func TestOnlyALeadingSpecialistOfALargeProblemGetsNearlyAllWork(t *testing.T) {
	for name, c := range map[string]struct {
		tasks, generalTurnsToGain int
		// setUp is the work before the search, and othersGain what other engines take off the cost.
		setUp, othersGain int64
		leads             bool
	}{
		"large":             {tasks: 200, leads: true},
		"polished":          {tasks: 200, othersGain: 5, leads: true},
		"small":             {tasks: 20},
		"overtaken":         {tasks: 200, generalTurnsToGain: 2},
		"beaten by others":  {tasks: 200, othersGain: 100},
		"others setting up": {tasks: 200, setUp: 1e10},
	} {
		found := &shape.Shape{Schedules: []*tasks.Schedule{{Tasks: make([]tasks.Task, c.tasks)}}}
		s := &state.State{Problem: &compile.Problem{}, Meter: &work.Meter{}, Shape: found, Solved: true, Best: 1000}
		s.Meter.Add(c.setUp)
		specialist := &player{Strategy: &scripted{s, 1}, expert: true, idle: rareGainShare}
		general := &player{Strategy: &scripted{s, c.generalTurnsToGain}, idle: rareGainShare}
		p := newPortfolio(s, []*player{specialist, general}, 1_000_000)
		p.play(p.next())
		s.Best -= c.othersGain
		for range 500 {
			p.play(p.next())
		}
		part, demand := float64(specialist.Work)/float64(specialist.Work+general.Work), p.allocator.Demand()/usualDemand
		if c.leads && (part < 0.9 || demand < 10) || !c.leads && (part > 0.7 || demand > 1.1) {
			t.Errorf("%s: it gets %.2f of the work, and the worker asks for %.1f times its share", name, part, demand)
		}
	}
}
