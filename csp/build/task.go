package build

import "github.com/tandem-csp/tandem/csp"

// Task runs from Start up to, but not at, End. One that is not Present takes no
// machine and no resource.
type Task struct {
	Start, Length, End Expr
	// Present is 1, or for an optional task a condition.
	Present Expr
}

// Task declares a task that runs between the times 0 and horizon.
func (m *Model) Task(name string, length, horizon int) Task {
	start := m.Int(name, 0, horizon-length)
	return Task{start, Of(length), Add(start, length), Of(1)}
}

// OptionalTask declares a task that takes place only where a condition holds.
func (m *Model) OptionalTask(name string, length, horizon int, present Expr) Task {
	task := m.Task(name, length, horizon)
	task.Present = present
	return task
}

// Before is the condition that t ends no later than next starts, if both are present.
func (t Task) Before(next Task) Expr {
	if t.certain() && next.certain() {
		return Le(t.End, next.Start)
	}
	return Implies(And(t.Present, next.Present), Le(t.End, next.Start))
}

func (t Task) certain() bool { return t.Present.terms == nil && t.Present.constant == 1 }

// NoOverlap requires that at most one of the tasks runs at any time.
func (m *Model) NoOverlap(tasks ...Task) {
	c := &csp.NoOverlap{}
	for _, t := range tasks {
		c.Origins = append(c.Origins, []csp.Expr{t.Start.CSP()})
		c.Lengths = append(c.Lengths, []csp.Expr{Mul(t.Present, t.Length).CSP()})
	}
	if len(tasks) > 1 {
		m.CSP.Add(c)
	}
}

// Cumulative requires that the demands of the tasks that run at any time add up to at
// most the capacity. There is a demand for each task.
func (m *Model) Cumulative(tasks []Task, demands []int, capacity int) {
	if len(demands) < len(tasks) {
		panic("build.Model.Cumulative: there are fewer demands than tasks")
	}
	c := &csp.Cumulative{Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(capacity)}}
	for i, t := range tasks {
		c.Origins, c.Lengths = append(c.Origins, t.Start.CSP()), append(c.Lengths, t.Length.CSP())
		c.Heights = append(c.Heights, Mul(demands[i], t.Present).CSP())
	}
	if len(tasks) > 0 {
		m.CSP.Add(c)
	}
}
