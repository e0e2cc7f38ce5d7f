// Package tasks finds the schedules in a model: tasks with their modes, resources,
// precedences and costs, all as plain numbers.
//
// It matches few spellings. It sorts the variables into times and choices, lists the values
// that the choices of each task can take together, and evaluates the constraints under
// those. What it does not understand becomes the [Rest].
//
// A schedule only says where to search. A wrong one costs time, and never an answer.
package tasks

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

const (
	// farthest bounds all times and lags, so that sums of millions of them are safe.
	farthest = 1 << 38
	// None is a lag that binds nothing. It stays far below every time when two are added.
	None = -1 << 60
)

// Schedule is a part of a model that shares no variable with any other part.
type Schedule struct {
	// Each of Tasks comes after its predecessors by the Precedences.
	Tasks       []Task
	Resources   []Resource
	Precedences []Precedence
	// Returns are the precedences that would close a cycle, such as greatest lags. Those from
	// later tasks come first.
	Returns []Precedence
	// The cost to minimise is the sum of Costs, of the costs of the modes, and of the Rest's.
	Costs []Cost
	// Line is nil unless one order of jobs can serve all machines.
	Line *Line
	Rest Rest

	completion
}

// Task is some variables that move together in time, such as a start and an end.
type Task struct {
	Times []*csp.Var
	// Choices are the variables that select its mode. Other tasks may share them, as the
	// operations of an optional job share its presence.
	Choices []*csp.Var
	Modes   []Mode
	// Switches are the variables that say whether it comes before some other task.
	Switches []*csp.Var
}

// Mode is one way to carry a task out, or to leave it out.
type Mode struct {
	// Values holds a value for each of the Choices. Modes with the same Values differ in
	// their Windows, so that the start decides between them.
	Values []int64
	// Offsets says by how much each of the Times lies after the start.
	Offsets []int64
	// Window holds the possible starts.
	Window csp.Domain
	Uses   []Use
	Cost   int64
}

// Use takes up a resource from the start plus an offset. Length and Height are positive.
type Use struct {
	Resource int32
	// Kind is its row and column in the resource's Setups.
	Kind                   int32
	Offset, Length, Height int64
}

// Resource bounds the total height of its uses at each time. A machine has a capacity of 1.
type Resource struct {
	Capacity int64
	// Limit, if not nil, is a variable of the Rest that lowers the capacity to its value.
	Limit *csp.Var
	// Setups, if not nil, holds the least gap between a use of a machine and any later one.
	Setups [][]int64
	// Fixed holds the uses at given times, which are their offsets. A machine has none: its
	// tasks have gaps in their windows instead.
	Fixed []Use
}

// IsMachine reports whether the resource serves one task at a time.
func (r *Resource) IsMachine() bool { return r.Capacity == 1 && r.Limit == nil }

// Precedence says that After starts at least some lag after Before.
type Precedence struct {
	Before, After int32

	lags []int64
	// A stride is 0 if the lag does not depend on that task's mode.
	beforeStride, afterStride int32
}

// Lag returns the lag for a mode of each task. It may be negative, or None.
func (p *Precedence) Lag(before, after int32) int64 {
	return p.lags[before*p.beforeStride+after*p.afterStride]
}

// Lags returns all the lags that some modes give.
func (p *Precedence) Lags() []int64 { return p.lags }

// Cost is a positive weight times the latest of some ends and a floor. A makespan is one
// cost with many ends, and a weighted tardiness is many costs with one end each.
type Cost struct {
	Weight, Floor int64
	Ends          []End
}

// End is the start of a task plus a lag for each of its modes, which may be None.
type End struct {
	Task int32
	Lags []int64
}

// Rest holds the constraints and the terms of the objective that are not understood.
type Rest struct {
	// Model has variables of its own. It is nil if there is no rest.
	Model *csp.Model
	// Vars holds the variable that each of those stands for. The schedule gives the first
	// Given of them their values, or they are limits of resources.
	Vars  []*csp.Var
	Given int
}

// String describes the schedule in one line.
func (s *Schedule) String() string {
	var modal, machines, setups int
	for _, t := range s.Tasks {
		if len(t.Modes) > 1 {
			modal++
		}
	}
	for _, r := range s.Resources {
		if r.IsMachine() {
			machines++
		}
		if r.Setups != nil {
			setups++
		}
	}
	var parts []string
	count := func(n int, what string) {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%s %d", what, n))
		}
	}
	count(len(s.Tasks), "tasks")
	count(modal, "tasks with modes")
	count(machines, "machines")
	count(setups, "machines with setups")
	count(len(s.Resources)-machines, "cumulative resources")
	count(len(s.Precedences), "precedences")
	count(len(s.Returns), "greatest lags")
	if s.Line != nil {
		count(s.Line.Size(), "jobs in one order")
	}
	count(len(s.Costs), "costs of time")
	if rest := s.Rest.Model; rest != nil {
		count(len(rest.Constraints), "other constraints")
		if rest.Objective != nil {
			count(len(rest.Objective.List), "other costs")
		}
	}
	return "schedule: " + strings.Join(parts, ", ")
}

// ModeIn returns the mode and the start of the task in a solution of the model. The mode is
// -1 if none has the solution's values.
func (t *Task) ModeIn(values []int64) (mode int32, start int64) {
	mode, start = -1, values[t.Times[0].Index]
	for i, m := range t.Modes {
		if slices.EqualFunc(t.Choices, m.Values, func(v *csp.Var, value int64) bool { return values[v.Index] == value }) {
			if mode, start = int32(i), values[t.Times[0].Index]-m.Offsets[0]; m.Window.Contains(start) {
				break
			}
		}
	}
	return mode, start
}

// Assign writes the task's variables into an assignment of the model.
func (t *Task) Assign(values []int64, mode int32, start int64) {
	m := &t.Modes[mode]
	for i, v := range t.Times {
		values[v.Index] = start + m.Offsets[i]
	}
	for i, v := range t.Choices {
		values[v.Index] = m.Values[i]
	}
}
