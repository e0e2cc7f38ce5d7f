package build

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Task runs from Start up to, but not at, End. One that is not Present takes no
// machine and no resource.
type Task struct {
	Start, Length, End Expr
	// Present is 1, or for an optional task a condition.
	Present Expr
}

// Interval returns the task with a start and a length, which must not be negative.
// Either may vary, and with two integers it blocks a fixed time.
func Interval[S, L Operand](start S, length L) Task {
	return Task{Of(start), Of(length), Add(start, length), Of(1)}
}

// Task declares a task that runs between the times 0 and horizon.
func (m *Model) Task(name string, length, horizon int) Task {
	return Interval(m.Int(name, 0, horizon-length), length)
}

// OptionalTask declares a task that takes place only where a condition holds.
func (m *Model) OptionalTask(name string, length, horizon int, present Expr) Task {
	return m.Task(name, length, horizon).When(present)
}

// When returns the task as one that takes place only where a condition holds too.
func (t Task) When(condition Expr) Task {
	if !t.certain() {
		condition = And(t.Present, condition)
	}
	t.Present = condition
	return t
}

// Alternatives declares a task that runs between the times 0 and horizon, in exactly
// one of several ways. There is a way for each length: an optional task with the same
// start, to put on that way's machine. It panics if there is no length.
func (m *Model) Alternatives(name string, lengths []int, horizon int) (task Task, ways []Task) {
	switch len(lengths) {
	case 0:
		panic("build.Model.Alternatives: the task " + name + " has no way to run")
	case 1:
		task = m.Task(name, lengths[0], horizon)
		return task, []Task{task}
	}
	start := m.Int(name, 0, horizon-slices.Min(lengths))
	chosen := m.Array(name+"_way", len(lengths), 0, 1)
	length := m.CSP.NewVar(m.freeName(name+"_length"), csp.Values(int64s(lengths)...))
	task = Interval(start, FromCSP(length))
	m.Require(Eq(Sum(chosen...), 1), Le(task.End, horizon))
	for i, on := range chosen {
		m.Require(Implies(on, Eq(task.Length, lengths[i])))
		ways = append(ways, Interval(start, lengths[i]).When(on))
	}
	return task, ways
}

// Before is the condition that t ends no later than next starts, if both are present.
func (t Task) Before(next Task) Expr {
	if t.certain() && next.certain() {
		return Le(t.End, next.Start)
	}
	return Implies(And(t.Present, next.Present), Le(t.End, next.Start))
}

// Makespan returns the time at which the last of the tasks that are present ends, and 0 if
// that is earlier or none is present.
func Makespan(tasks ...Task) Expr {
	ends := []Expr{Of(0)}
	for _, t := range tasks {
		ends = append(ends, Mul(t.Present, t.End))
	}
	if len(ends) == 1 {
		return Of(0)
	}
	return Max(ends...)
}

func (t Task) certain() bool { return t.Present.terms == nil && t.Present.constant == 1 }

// NoOverlap requires that at most one of the tasks runs at any time.
func (m *Model) NoOverlap(tasks ...Task) {
	if len(tasks) < 2 {
		return
	}
	// A resource takes a task's presence as its height, and leaves its length as it is.
	// A noOverlap would need a length that may be 0, on which the engines do much worse.
	if slices.ContainsFunc(tasks, func(t Task) bool { return !t.certain() }) {
		m.Cumulative(tasks, slices.Repeat([]int{1}, len(tasks)), 1)
		return
	}
	c := &csp.NoOverlap{}
	for _, t := range tasks {
		c.Origins = append(c.Origins, []csp.Expr{t.Start.CSP()})
		c.Lengths = append(c.Lengths, []csp.Expr{t.Length.CSP()})
	}
	m.CSP.Add(c)
}

// Cumulative requires that the demands of the tasks that run at any time add up to at
// most the capacity. There is a demand for each task.
func (m *Model) Cumulative(tasks []Task, demands []int, capacity int) {
	Cumulative(m, tasks, demands, capacity)
}

// Cumulative is [Model.Cumulative] for demands or a capacity that may vary.
func Cumulative[D, C Operand](m *Model, tasks []Task, demands []D, capacity C) {
	if len(demands) < len(tasks) {
		panic("build.Cumulative: there are fewer demands than tasks")
	}
	c := &csp.Cumulative{Condition: csp.Condition{Op: csp.Le, Operand: Of(capacity).CSP()}}
	for i, t := range tasks {
		c.Origins, c.Lengths = append(c.Origins, t.Start.CSP()), append(c.Lengths, t.Length.CSP())
		c.Heights = append(c.Heights, Mul(demands[i], t.Present).CSP())
	}
	if len(tasks) > 0 {
		m.CSP.Add(c)
	}
}
