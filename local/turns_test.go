package local

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/search/work"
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

func TestASpecialistGetsNearlyAllWorkWhileTheBestSolutionIsItsOwn(t *testing.T) {
	specialistPart := func(generalTurnsToGain int) float64 {
		s := &state.State{Meter: &work.Meter{}, Solved: true}
		specialist := &player{Strategy: &scripted{s, 1}, expert: true, idle: rareGainShare}
		general := &player{Strategy: &scripted{s, generalTurnsToGain}, idle: rareGainShare}
		c := newPortfolio(s, []*player{specialist, general}, 1_000_000)
		for range 500 {
			c.play(c.next())
		}
		return float64(specialist.Work) / float64(s.Meter.Total())
	}
	if holding, overtaken := specialistPart(0), specialistPart(2); holding < 0.9 || overtaken > 0.7 {
		t.Errorf("it gets %.2f of the work with the best solution, and %.2f once that is another's", holding, overtaken)
	}
}
