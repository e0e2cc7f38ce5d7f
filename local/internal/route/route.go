// Package route searches the routes that have been found in a model.
//
// A walker moves from plan to plan under the costs and limits that were found: ruin and recreate
// in general, and Or-opt on a plain tour. It knows nothing else of the model. Now and then the
// network judges where it has got to, and sends it back if some other constraint or term of the
// objective has suffered. The more often that happens, the more often the network is asked.
package route

import (
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// strategy gives its turns to the routing problems of a model, one after another.
type strategy struct {
	*judge
	searches []*search
	turns    int
}

// Recognise returns the search for a model with routes, or nil.
func Recognise(m *move.Mover) state.Strategy {
	found := m.Shape.Routes
	if len(found) == 0 {
		return nil
	}
	s := &strategy{judge: newJudge(m.State)}
	for _, routes := range found {
		s.searches = append(s.searches, newSearch(s.judge, routes, len(found)))
	}
	return s
}

// Run implements [state.Strategy].
func (s *strategy) Run(deadline int64) {
	s.hearNews()
	// The first turn starts every search, since there is no solution until each has its routes.
	for first := true; first || s.turns < len(s.searches); first = false {
		s.searches[s.turns%len(s.searches)].run(deadline)
		s.turns++
	}
	s.leave()
}
