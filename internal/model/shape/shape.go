// Package shape says what a model is about: its routes and its schedules, in any spelling and
// beside any other constraints. It speaks of the declared variables. A shape only says where to
// search, so a wrong one costs time and never an answer.
package shape

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Shape is all that was found in a model.
type Shape struct {
	// Routes keep state while they are written, so only one goroutine may do that.
	Routes    []*routing.Routes
	Schedules []*tasks.Schedule
}

// Of finds the shape of a valid model for one reader. It must be called within [work.Run].
func Of(m *csp.Model, meter *work.Meter) *Shape {
	return &Shape{Routes: routing.Find(m, meter), Schedules: tasks.Find(m, meter)}
}

// Size returns the number of visits and tasks.
func (s *Shape) Size() (size int) {
	for _, routes := range s.Routes {
		size += routes.Visits
	}
	for _, schedule := range s.Schedules {
		size += len(schedule.Tasks)
	}
	return size
}

// Describe returns a plain line for each thing that was found.
func (s *Shape) Describe() (lines []string) {
	for _, routes := range s.Routes {
		lines = append(lines, routes.String())
	}
	for _, schedule := range s.Schedules {
		lines = append(lines, schedule.String())
	}
	return lines
}
