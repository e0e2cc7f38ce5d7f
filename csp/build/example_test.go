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
