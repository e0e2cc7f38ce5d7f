package build_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tandem-csp/tandem/csp/build"
	"github.com/tandem-csp/tandem/solve"
)

func Example_jobShop() {
	type step struct{ machine, length int }
	jobs := [][]step{{{0, 4}, {1, 3}, {2, 2}}, {{1, 2}, {0, 5}, {2, 1}}, {{2, 3}, {1, 4}}}
	const horizon = 24

	var m build.Model
	makespan := m.Int("makespan", 0, horizon)
	machines := make([][]build.Task, 3)
	for j, job := range jobs {
		var ready build.Expr
		for k, s := range job {
			task := m.Task(fmt.Sprintf("start_%d_%d", j, k), s.length, horizon)
			m.Require(build.Le(ready, task.Start))
			machines[s.machine], ready = append(machines[s.machine], task), task.End
		}
		m.Require(build.Le(ready, makespan))
	}
	for _, tasks := range machines {
		m.NoOverlap(tasks...)
	}
	m.Minimize(makespan)

	result, err := solve.Solve(context.Background(), &solve.Problem{Model: &m.CSP}, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, makespan.In(result.Values))
	// Output: OPTIMUM FOUND 11
}

func Example_flexibleJobShop() {
	// Each step of a job takes these times on machines 0 and 1.
	jobs := [][][]int{{{3, 5}, {4, 2}}, {{2, 6}, {3, 3}}, {{5, 4}}}
	const horizon = 24

	var m build.Model
	var ends []build.Expr
	// Machine 1 is serviced from time 4 to 6.
	machines := [][]build.Task{nil, {build.Interval(4, 2)}}
	for _, job := range jobs {
		var ready build.Expr
		for _, lengths := range job {
			task, ways := m.Alternatives("step", lengths, horizon)
			for machine, way := range ways {
				machines[machine] = append(machines[machine], way)
			}
			m.Require(build.Le(ready, task.Start))
			ready = task.End
		}
		ends = append(ends, ready)
	}
	for _, tasks := range machines {
		m.NoOverlap(tasks...)
	}
	m.Minimize(build.Max(ends...))

	fmt.Println(solved(&m, solve.Options{}).Cost)
	// Output: [8]
}

func ExampleRoutes() {
	travel := [][]int{{0, 4, 6, 5, 3}, {4, 0, 3, 8, 6}, {6, 3, 0, 7, 8}, {5, 8, 7, 0, 3}, {3, 6, 8, 3, 0}}
	demands := []int{0, 4, 5, 3, 6}
	earliest, latest := []int{0, 0, 7, 0, 8}, []int{40, 4, 7, 5, 8}

	var m build.Model
	routes := m.Routes("next", len(travel), 3)
	routes.Loads("load", demands, 10)
	times := routes.Times("time", travel, earliest, latest)
	m.Minimize(routes.Cost(travel))

	result := solved(&m, solve.Options{})
	for _, trip := range routes.In(result.Values) {
		fmt.Println(trip, "from time", times[trip[0]].In(result.Values))
	}
	// Unordered output:
	// [1 2] from time 4
	// [3 4] from time 5
}

// Work as many days of a week as possible, but never three in a row. The state counts
// the days worked since the last rest.
func ExampleModel_Automaton() {
	var m build.Model
	works := m.Array("works", 7, 0, 1)
	m.Automaton(works, 0, []int{0, 1, 2}, [][3]int{{0, 0, 0}, {0, 1, 1}, {1, 0, 0}, {1, 1, 2}, {2, 0, 0}})
	m.Maximize(build.Sum(works...))

	fmt.Println(solved(&m, solve.Options{}).Cost)
	// Output: [5]
}

func ExampleExpr_Is() {
	var m build.Model
	mix, bake := m.Task("mix", 2, 20), m.Task("bake", 5, 20)
	m.Require(mix.Before(bake))

	result := solved(&m, solve.Options{Hint: []solve.Assignment{mix.Start.Is(3), bake.End.Is(17)}})
	fmt.Println(mix.Start.In(result.Values), bake.Start.In(result.Values))
	// Output: 3 12
}

func solved(m *build.Model, options solve.Options) solve.Result {
	result, err := solve.Solve(context.Background(), &solve.Problem{Model: &m.CSP}, options)
	if err != nil {
		log.Fatal(err)
	}
	return result
}
