package lns

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// task is a task of the shape, with the flat variable by which it is sorted in time.
type task struct {
	*tasks.Task
	time flat.Var
}

// usersOf returns, for each resource, the tasks that may use it and that presolve has left.
func usersOf(c Config, schedules []*tasks.Schedule) (resources [][]task) {
	for _, found := range schedules {
		users := make([][]task, len(found.Resources))
		for i := range found.Tasks {
			t := &found.Tasks[i]
			time, _, left := c.Shape.Time(t)
			if !left {
				continue
			}
			for _, mode := range t.Modes {
				c.Meter.Charge(int64(10 + 10*len(mode.Uses)))
				for _, u := range mode.Uses {
					if list := users[u.Resource]; len(list) == 0 || list[len(list)-1].Task != t {
						users[u.Resource] = append(list, task{t, time})
					}
				}
			}
		}
		resources = append(resources, slices.DeleteFunc(users, func(list []task) bool { return len(list) == 0 })...)
	}
	return resources
}

// addSchedulingKind enters a kind that keeps the order of tasks, so that all of
// them can move up when the free ones make room (Godard, Laborie and Nuijten,
// "Randomized large neighborhood search for cumulative scheduling", 2005).
func (c *Chooser) addSchedulingKind(found []*tasks.Schedule) {
	if resources := usersOf(c.config, found); len(resources) > 1 {
		c.Add(Kind{Name: "resource", Select: func(n *Neighbourhood) { c.releaseResources(n, resources) }, KeepOrder: true})
	}
}

// releaseSpan frees tasks that follow each other in time, with their modes.
func (c *Chooser) releaseSpan(n *Neighbourhood, list []task) {
	list = sortedBy(n, list, func(t task) int64 { return n.Solution[t.time] })
	first := n.random.IntN(len(list))
	for i := 0; i < len(list) && !n.Full(); i++ {
		t := list[(first+i)%len(list)]
		c.releaseDeclared(n, t.Times)
		c.releaseDeclared(n, t.Choices)
		c.releaseDeclared(n, t.Switches)
	}
}

// releaseResources frees all tasks of a few resources, or a span of time on one.
func (c *Chooser) releaseResources(n *Neighbourhood, resources [][]task) {
	for tries := len(resources); tries > 0 && !n.Full(); tries-- {
		c.releaseSpan(n, pick(n, resources))
	}
}
