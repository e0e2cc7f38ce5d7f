package lns

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
)

// tour is a routing problem of the shape, with the flat variables that follow from its routes.
type tour struct {
	*routing.Routes
	followers []flat.Var
}

// addRoutingKind enters string removal (Christiaens and Vanden Berghe, 2020).
func (c *Chooser) addRoutingKind(found []*routing.Routes) {
	var tours []tour
	for _, routes := range found {
		if len(c.config.Shape.Vars(routes.Vars)) > 0 {
			tours = append(tours, tour{routes, c.config.Shape.Vars(routes.Followers)})
		}
	}
	if len(tours) > 0 {
		c.Add(Kind{Name: "route", Select: func(n *Neighbourhood) { c.releaseStretches(n, pick(n, tours)) }})
	}
}

// releaseStretches frees a few stretches of the routes. It frees all loads, times and the like
// too, since to keep them would pin the routes.
func (c *Chooser) releaseStretches(n *Neighbourhood, t tour) {
	const mostStretches = 4
	for _, v := range t.followers {
		n.Release(v)
	}
	c.declared = c.config.Shape.Project(n.Solution, c.declared)
	n.meter.Add(int64(3*len(c.declared) + 3*len(t.Vars) + 60*t.Visits))
	stops, stretches := t.Stops(c.declared), 1+n.random.IntN(mostStretches)
	for range stretches {
		first := n.random.IntN(len(stops))
		for i := range n.portion(len(stops))/stretches + 1 {
			c.releaseDeclared(n, stops[(first+i)%len(stops)])
		}
	}
	n.Size = min(n.Size, len(n.Released))
}
