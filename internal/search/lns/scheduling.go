package lns

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// addSchedulingKinds enters the kinds that keep the order of tasks, so that all of
// them can move up when the free ones make room (Godard, Laborie and Nuijten,
// "Randomized large neighborhood search for cumulative scheduling", 2005).
func (c *Chooser) addSchedulingKinds() {
	const fewestTasks = 3
	if len(c.config.Times) < fewestTasks {
		return
	}
	c.Add(Kind{Name: "random-tasks", Select: releaseAtRandom, KeepOrder: true})
	c.Add(Kind{Name: "connected-tasks", Select: c.graph.spread, KeepOrder: true})
	c.Add(Kind{Name: "window", Select: c.releaseWindow, KeepOrder: true})
	var resources [][]flat.Var
	for _, constraint := range c.config.Model.Constraints {
		if starts := startsOf(constraint); len(starts) > 0 {
			resources = append(resources, starts)
		}
	}
	if len(resources) > 1 {
		c.Add(Kind{Name: "resource", Select: func(n *Neighbourhood) { releaseResources(n, resources) }, KeepOrder: true})
	}
}

// isSchedule reports whether most candidates are the start times of tasks.
func (c *Chooser) isSchedule() bool {
	hasTasks := func(constraint flat.Constraint) bool { return len(startsOf(constraint)) > 0 }
	return 2*len(c.config.Times) > len(c.config.Candidates) && slices.ContainsFunc(c.config.Model.Constraints, hasTasks)
}

// releaseWindow frees the tasks of a span of time.
func (c *Chooser) releaseWindow(n *Neighbourhood) {
	n.releaseRuns(sortedByValue(n, c.config.Times), n.portion(len(c.config.Times)), 1)
}

// releaseResources frees all tasks of a few resources, or a span of time on one.
func releaseResources(n *Neighbourhood, resources [][]flat.Var) {
	for tries := len(resources); tries > 0 && !n.Full(); tries-- {
		tasks := sortedByValue(n, pick(n, resources))
		n.releaseRuns(tasks, min(len(tasks), n.Size-len(n.Released)), 1)
	}
}
