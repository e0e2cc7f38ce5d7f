package build_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tandem-csp/tandem/csp/build"
	"github.com/tandem-csp/tandem/solve"
)

// A task's start and length may each be a number, a variable or any expression.
func ExampleInterval() {
	var m build.Model
	lunch := build.Interval(12, 1)
	drive := build.Interval(m.Int("leave", 6, 20), 2)
	visit := build.Interval(drive.End, m.Int("stay", 1, 5))
	m.Require(visit.Before(lunch))
	m.Maximize(visit.Length)

	v := solved(&m, solve.Options{}).Values
	fmt.Println(drive.Start.In(v), visit.Start.In(v), visit.End.In(v))
	// Output: 6 8 12
}

// A hall is free for eight hours. Which bookings earn most?
func ExampleModel_OptionalTask() {
	var m build.Model
	booked := m.Array("booked", 3, 0, 1)
	talk := m.OptionalTask("talk", 3, 8, booked[0])
	party := build.Interval(m.Int("party", 0, 2), m.Int("hours", 4, 6)).When(booked[1])
	class := build.Interval(2, 2).When(booked[2])
	m.NoOverlap(talk, party, class)
	m.Maximize(build.Dot([]int{30, 50, 40}, booked))

	result := solved(&m, solve.Options{})
	fmt.Println(result.Cost, class.Present.In(result.Values))
	// Output: [80] 0
}

// A relation between times is a condition like any other. One on an optional task
// should hold only where that is present.
func ExampleTask_Before() {
	var m build.Model
	pour, cure := m.Task("pour", 2, 30), m.Task("cure", 6, 30)
	heat, test := m.OptionalTask("heat", 4, 30, m.Bool("cold")), m.OptionalTask("test", 1, 30, m.Bool("doubt"))
	m.Require(pour.Before(cure))
	m.Require(build.Implies(heat.Present, build.Eq(heat.Start, cure.Start)))
	m.Require(build.Implies(build.And(heat.Present, test.Present), build.Eq(test.Start, build.Add(heat.End, 3))))
	m.Minimize(build.Makespan(pour, cure, heat, test))

	both := []solve.Assignment{heat.Present.Is(1), test.Present.Is(1)}
	fmt.Println(solved(&m, solve.Options{}).Cost, solved(&m, solve.Options{Assume: both}).Cost)
	// Output: [8] [10]
}

// Fixed tasks keep others off a machine: here, out of two nights.
func ExampleModel_NoOverlap() {
	var m build.Model
	jobs := []build.Task{m.Task("saw", 5, 72), m.Task("glue", 6, 72), m.Task("paint", 3, 72)}
	m.NoOverlap(append(jobs, build.Interval(8, 16), build.Interval(32, 16))...)
	m.Minimize(build.Makespan(jobs...))

	fmt.Println(solved(&m, solve.Options{}).Cost)
	// Output: [30]
}

// In each shift of four hours, the load must stay between a least and a greatest value.
func ExampleCumulative_profile() {
	const shift, horizon, peak = 4, 12, 4
	least, most := []int{1, 2, 0}, []int{2, 4, 1}
	lengths, loads, gains := []int{4, 6, 3, 4, 5}, []int{2, 1, 3, 2, 3}, []int{3, 2, 5, 3, 9}

	var m build.Model
	done := m.Array("done", len(lengths), 0, 1)
	var busy, idle []build.Task
	var busyLoads, idleLoads []int
	for i, length := range lengths {
		t := m.OptionalTask("start", length, horizon, done[i])
		busy, busyLoads = append(busy, t), append(busyLoads, loads[i])
		// A floor on the load of the tasks that run is a ceiling on that of those that do not.
		before, after := build.Interval(0, t.Start), build.Interval(t.End, build.Sub(horizon, t.End))
		idle, idleLoads = append(idle, before.When(done[i]), after.When(done[i])), append(idleLoads, loads[i], loads[i])
	}
	for s := range least {
		busy, busyLoads = append(busy, build.Interval(s*shift, shift)), append(busyLoads, peak-most[s])
		idle, idleLoads = append(idle, build.Interval(s*shift, shift)), append(idleLoads, least[s])
	}
	m.Cumulative(busy, busyLoads, peak)
	build.Cumulative(&m, idle, idleLoads, build.Dot(loads, done))
	m.Maximize(build.Dot(gains, done))

	fmt.Println(solved(&m, solve.Options{}).Cost)
	// Output: [8]
}

// A task's rank is the number of tasks that are done before it, and -1 if it is absent.
func Example_ranks() {
	var m build.Model
	done := m.Array("done", 4, 0, 1)
	var tasks []build.Task
	for i, length := range []int{3, 2, 6, 4} {
		tasks = append(tasks, m.OptionalTask("start", length, 20, done[i]))
	}
	rank := func(of int) (earlier build.Expr) {
		for _, t := range tasks {
			earlier = build.Add(earlier, build.And(t.Present, build.Lt(t.Start, tasks[of].Start)))
		}
		return build.If(done[of], earlier, -1)
	}
	m.NoOverlap(tasks...)
	m.Require(build.Eq(rank(0), 1), build.Gt(rank(1), rank(0)))
	m.Maximize(build.Sub(build.Mul(5, build.Sum(done...)), build.Makespan(tasks...)))

	v := solved(&m, solve.Options{}).Values
	fmt.Println(rank(0).In(v), rank(1).In(v), rank(2).In(v), rank(3).In(v))
	// Output: 1 2 -1 0
}

// The same ranks, counted along a sequence.
func ExampleSequence_ranks() {
	var m build.Model
	done, rank := m.Array("done", 4, 0, 1), m.Array("rank", 4, -1, 3)
	var tasks []build.Task
	for i, length := range []int{3, 2, 6, 4} {
		tasks = append(tasks, m.OptionalTask("start", length, 20, done[i]))
	}
	s := m.Sequence("next", tasks...)
	s.Link(func(a, b int) build.Expr { return build.Eq(rank[b], build.Add(rank[a], 1)) })
	for i := range tasks {
		m.Require(build.Eq(build.Eq(rank[i], 0), build.Eq(s.First, i)), build.Eq(build.Ge(rank[i], 0), done[i]))
	}
	m.Require(build.Eq(rank[0], 1), build.Gt(rank[1], rank[0]))
	m.Maximize(build.Sub(build.Mul(5, build.Sum(done...)), build.Makespan(tasks...)))

	fmt.Println(s.In(solved(&m, solve.Options{}).Values))
	// Output: [3 0 1]
}

// Two hours of work, between 9 and 15, pause for the hour from 12.
func ExampleInterval_acrossABreak() {
	var m build.Model
	start := m.Int("start", 9, 13)
	paused := build.And(build.Lt(start, 12), build.Gt(build.Add(start, 2), 12))
	work := build.Interval(start, build.Add(2, paused))
	m.Require(build.Ne(start, 12))

	for _, v := range allSolutions(&m) {
		fmt.Println(start.In(v), work.End.In(v))
	}
	// Unordered output:
	// 9 11
	// 10 12
	// 11 14
	// 13 15
}

// Two tasks overlap unless one comes before the other.
func ExampleTask_overlap() {
	var m build.Model
	a, b := m.Task("a", 2, 3), m.Task("b", 1, 3)
	overlap := build.Not(build.Or(a.Before(b), b.Before(a)))

	for _, v := range allSolutions(&m) {
		fmt.Println(a.Start.In(v), b.Start.In(v), overlap.In(v))
	}
	// Unordered output:
	// 0 0 1
	// 0 1 1
	// 0 2 0
	// 1 0 0
	// 1 1 1
	// 1 2 1
}

// Changing from one paint to the next takes time, and wastes some. The least wasteful
// order, 0 1 2, would miss the deadline.
func ExampleSequence_setups() {
	setups := [][]int{{0, 4, 1}, {1, 0, 4}, {4, 1, 0}}
	waste := [][]int{{0, 1, 2}, {7, 0, 1}, {9, 5, 0}}

	var m build.Model
	tasks := []build.Task{m.Task("white", 3, 12), m.Task("red", 2, 12), m.Task("blue", 4, 12)}
	s := m.Sequence("next", tasks...)
	s.Link(func(a, b int) build.Expr { return build.Le(build.Add(tasks[a].End, setups[a][b]), tasks[b].Start) })
	m.Minimize(s.Cost(waste))

	result := solved(&m, solve.Options{})
	fmt.Println(result.Cost, s.In(result.Values))
	// Output: [7] [0 2 1]
}

// Tasks of one kind that follow each other are a batch. For each kind, a batch has a least and a
// greatest size, may not last too long, and pays for each hour beyond its usual length.
func ExampleSequence_batches() {
	kinds := []struct{ fewest, most, usual, longest int }{{1, 3, 5, 9}, {2, 2, 6, 6}}
	kindOf, lengths := []int{0, 0, 0, 0, 1, 1}, []int{4, 3, 2, 5, 1, 3}

	var m build.Model
	var tasks []build.Task
	// These are the size and the hours of a task's batch, up to and with that task.
	var size, hours []build.Expr
	for i, k := range kindOf {
		tasks = append(tasks, m.Task("start", lengths[i], 18))
		size, hours = append(size, m.Int("size", 1, kinds[k].most)), append(hours, m.Int("hours", lengths[i], kinds[k].longest))
	}
	opens := func(i int) build.Expr { return build.And(build.Eq(size[i], 1), build.Eq(hours[i], lengths[i])) }
	s := m.Sequence("next", tasks...)
	s.Link(func(a, b int) build.Expr {
		if kindOf[a] != kindOf[b] {
			return opens(b)
		}
		return build.And(build.Eq(size[b], build.Add(size[a], 1)), build.Eq(hours[b], build.Add(hours[a], lengths[b])))
	})
	var overtime build.Expr
	for i, k := range kindOf {
		closes := build.Ne(build.At(&m, append(kindOf, -1), s.Next[i]), k)
		m.Require(build.Implies(build.Eq(s.First, i), opens(i)), build.Implies(closes, build.Ge(size[i], kinds[k].fewest)))
		overtime = build.Add(overtime, build.If(closes, build.Max(build.Of(0), build.Sub(hours[i], kinds[k].usual)), 0))
	}
	m.Minimize(overtime)

	fmt.Println(solved(&m, solve.Options{}).Cost)
	// Output: [4]
}

func allSolutions(m *build.Model) (all [][]int64) {
	for s, err := range solve.Solutions(context.Background(), &solve.Problem{Model: &m.CSP}, solve.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		all = append(all, s.Values)
	}
	return all
}
