package build_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp/build"
)

func TestSequence(t *testing.T) {
	eachSeed(t, func(t *testing.T, random *rand.Rand, m *build.Model) {
		const horizon = 4
		n := random.IntN(4)
		lengths, required := draw(random, n, 1, 2), draw(random, n, 0, 1)
		var tasks []build.Task
		var setups, costs [][]int
		// A task's state is its start, or the horizon if it is absent.
		var states []build.Expr
		for i, length := range lengths {
			task := m.Task("task", length, horizon)
			if required[i] == 0 {
				task = task.When(m.Bool("on"))
			}
			tasks, states = append(tasks, task), append(states, build.If(task.Present, task.Start, horizon))
			setups, costs = append(setups, draw(random, n, -1, 1)), append(costs, draw(random, n, -3, 9))
		}
		s := m.Sequence("next", tasks...)
		s.Link(func(a, b int) build.Expr { return build.Le(build.Add(tasks[a].End, setups[a][b]), tasks[b].Start) })
		cost, makespan := s.Cost(costs), build.Makespan(tasks...)

		want := map[string]bool{}
		eachTuple(n, horizon, func(starts []int) {
			var order []int
			for i, start := range starts {
				if start < horizon || required[i] == 1 {
					order = append(order, i)
				}
			}
			slices.SortFunc(order, func(a, b int) int { return starts[a] - starts[b] })
			total, free := 0, 0
			for k, b := range order {
				if k > 0 {
					total, free = total+costs[order[k-1]][b], free+max(setups[order[k-1]][b], 0)
				}
				if starts[b] < free || starts[b]+lengths[b] > horizon {
					return
				}
				free = starts[b] + lengths[b]
			}
			want[fmt.Sprint(starts, order, total, free)] = true
		})
		requireSolutions(t, m, want, func(v []int64) string { return fmt.Sprint(valuesOf(states, v), s.In(v), cost.In(v), makespan.In(v)) })
	})
}
