package lns

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
)

// tour is a routing problem of the shape, with the flat variables that follow from its routes.
type tour struct {
	*routing.Routes
	followers []flat.Var
}

// addRoutingKinds enters the kinds for routes: string removal and related removal
// (Shaw, 1998; Christiaens and Vanden Berghe, 2020).
func (c *Chooser) addRoutingKinds() {
	var tours []tour
	for _, routes := range c.config.Shape.Routes(c.config.Meter) {
		if len(c.config.Shape.Vars(routes.Vars)) > 0 {
			tours = append(tours, tour{routes, c.config.Shape.Vars(routes.Followers)})
		}
	}
	if len(tours) > 0 {
		c.Add(Kind{Name: "route", Select: func(n *Neighbourhood) { c.releaseStretches(n, pick(n, tours)) }})
		c.Add(Kind{Name: "nearby", Select: func(n *Neighbourhood) { c.releaseNearby(n, pick(n, tours)) }})
	}
}

// open frees the loads, times and the like, since to keep them would pin the routes. It returns the stops.
func (c *Chooser) open(n *Neighbourhood, t tour) []routing.Stop {
	for _, v := range t.followers {
		n.Release(v)
	}
	c.declared = c.config.Shape.Project(n.Solution, c.declared)
	n.meter.Add(int64(3*len(c.declared) + 3*len(t.Vars) + 60*t.Visits))
	return t.Stops(c.declared)
}

// releaseStretches frees a few stretches of the routes.
func (c *Chooser) releaseStretches(n *Neighbourhood, t tour) {
	const mostStretches = 4
	stops, stretches := c.open(n, t), 1+n.random.IntN(mostStretches)
	for range stretches {
		first := n.random.IntN(len(stops))
		for i := range n.portion(len(stops))/stretches + 1 {
			c.releaseDeclared(n, stops[(first+i)%len(stops)].Vars)
		}
	}
	n.Size = min(n.Size, len(n.Released))
}

// releaseNearby frees the legs into and out of the visits that are nearest to one.
func (c *Chooser) releaseNearby(n *Neighbourhood, t tour) {
	stops, centre := c.open(n, t), n.random.IntN(t.Visits)
	nearest := sortedBy(n, positions(len(stops)), func(at int) int64 {
		switch stops[at].Visit {
		case centre:
			return math.MinInt64
		case -1:
			return math.MaxInt64
		}
		return t.Vehicles[0].Cost.At(centre, stops[at].Visit)
	})
	for _, at := range nearest[:n.portion(len(stops))] {
		c.releaseDeclared(n, stops[at].Vars)
		c.releaseDeclared(n, stops[(at+len(stops)-1)%len(stops)].Vars)
	}
	n.Size = min(n.Size, len(n.Released))
}
