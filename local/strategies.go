package local

import (
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/linear"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/packing"
	"github.com/tandem-csp/tandem/local/internal/repair"
	"github.com/tandem-csp/tandem/local/internal/route"
	"github.com/tandem-csp/tandem/local/internal/schedule"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// lineUp returns the strategies that suit the problem, in the order of their first turns.
func lineUp(m *move.Mover) []*player {
	var players []*player
	for _, s := range []struct {
		name   string
		on     params.Switch
		expert bool
		idle   float64
		// recognise returns nil if the strategy does not suit the problem.
		recognise func(*move.Mover) state.Strategy
	}{
		{"linear", params.LocalLinear, true, idleShare, linear.Recognise},
		{"routes", params.LocalRoutes, true, rareGainShare, route.Recognise},
		{"packing", params.LocalPacking, true, idleShare, packing.Recognise},
		{"tiling", params.LocalTiling, true, rareGainShare, packing.RecogniseTiling},
		{"schedule", params.LocalSchedule, true, rareGainShare, schedule.Recognise},
		{"weighting", params.LocalWeighting, false, idleShare, func(m *move.Mover) state.Strategy { return repair.NewWeighting(m) }},
		{"annealing", params.LocalAnnealing, false, rareGainShare, func(m *move.Mover) state.Strategy { return repair.NewAnnealing(m) }},
		{"leaping", params.LocalLeaping, false, rareGainShare, repair.RecogniseLeap},
	} {
		if !s.on.In(m.Params) {
			continue
		}
		if strategy := s.recognise(m); strategy != nil {
			players = append(players, &player{Strategy: strategy, Tally: worker.Tally{Kind: "strategy", Name: s.name}, expert: s.expert, idle: s.idle})
		}
	}
	return players
}
