package build_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/csp/build"
	"github.com/tandem-csp/tandem/solve"
)

// requireSolutions compares the model's solutions, as describe spells them, with those
// that a test has worked out from the definition.
func requireSolutions(t *testing.T, m *build.Model, want map[string]bool, describe func(solution []int64) string) {
	t.Helper()
	got := map[string]bool{}
	for s, err := range solve.Solutions(t.Context(), &solve.Problem{Model: &m.CSP}, solve.Options{Threads: 1}) {
		if err != nil {
			t.Fatal(err)
		}
		got[describe(s.Values)] = true
	}
	if !maps.Equal(got, want) {
		t.Fatalf("got  %q\nwant %q", slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
}

// requireTuples wants the expressions to take exactly those tuples over 0..most that hold.
func requireTuples(t *testing.T, m *build.Model, shown []build.Expr, most int, holds func(tuple []int) bool) {
	t.Helper()
	want := map[string]bool{}
	eachTuple(len(shown), most, func(tuple []int) {
		if holds(tuple) {
			want[fmt.Sprint(tuple)] = true
		}
	})
	requireSolutions(t, m, want, func(solution []int64) string { return fmt.Sprint(valuesOf(shown, solution)) })
}

func eachTuple(length, most int, visit func([]int)) {
	if length == 0 {
		visit(nil)
		return
	}
	eachTuple(length-1, most, func(front []int) {
		for value := range most + 1 {
			visit(append(slices.Clip(front), value))
		}
	})
}

func valuesOf(exprs []build.Expr, solution []int64) (values []int) {
	for _, e := range exprs {
		values = append(values, int(e.In(solution)))
	}
	return values
}

func draw(random *rand.Rand, n, least, most int) []int {
	values := make([]int, n)
	for i := range values {
		values[i] = least + random.IntN(most-least+1)
	}
	return values
}

func eachSeed(t *testing.T, test func(t *testing.T, random *rand.Rand, m *build.Model)) {
	for seed := range uint64(30) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 0)), &build.Model{}) })
	}
}

func TestTables(t *testing.T) {
	eachSeed(t, func(t *testing.T, random *rand.Rand, m *build.Model) {
		var allowed, forbidden [][]int
		for range random.IntN(9) {
			allowed, forbidden = append(allowed, draw(random, 2, 0, 3)), append(forbidden, draw(random, 2, 0, 3))
		}
		x := m.Array("x", 3, 0, 2)
		m.Allow([]build.Expr{x[0], build.Add(x[1], 1)}, allowed)
		m.Forbid(x[1:], forbidden)
		has := func(rows [][]int, row ...int) bool {
			return slices.ContainsFunc(rows, func(other []int) bool { return slices.Equal(row, other) })
		}
		requireTuples(t, m, x, 2, func(x []int) bool { return has(allowed, x[0], x[1]+1) && !has(forbidden, x[1], x[2]) })
	})
}

func TestAutomaton(t *testing.T) {
	eachSeed(t, func(t *testing.T, random *rand.Rand, m *build.Model) {
		state := func() int { return 10*random.IntN(3) - 10 }
		start, finals, transitions := state(), []int{state(), state()}, make([][3]int, 7)
		for i := range transitions {
			transitions[i] = [3]int{state(), random.IntN(3), state()}
		}
		word := m.Array("x", random.IntN(4)+1, 0, 2)
		m.Automaton(word, start, finals, transitions)
		var accepts func(from int, rest []int) bool
		accepts = func(from int, rest []int) bool {
			if len(rest) == 0 {
				return slices.Contains(finals, from)
			}
			return slices.ContainsFunc(transitions, func(t [3]int) bool { return t[0] == from && t[1] == rest[0] && accepts(t[2], rest[1:]) })
		}
		requireTuples(t, m, word, 2, func(word []int) bool { return accepts(start, word) })
	})
}

func TestAtLosesNoValue(t *testing.T) {
	for name, item := range map[string]func(a, b build.Expr) build.Expr{
		"sum":       func(a, b build.Expr) build.Expr { return build.Sub(build.Mul(-2, a), build.Add(b, 7)) },
		"product":   func(a, b build.Expr) build.Expr { return build.Mul(build.Sub(a, 2), build.Sub(1, b)) },
		"abs":       func(a, b build.Expr) build.Expr { return build.Abs(build.Sub(a, build.Mul(3, b))) },
		"extremes":  func(a, b build.Expr) build.Expr { return build.Max(build.Min(a, build.Of(-1)), build.Mul(-1, b)) },
		"condition": build.Lt[build.Expr, build.Expr],
		"if":        func(a, b build.Expr) build.Expr { return build.If(build.Lt(a, b), -4, build.Add(a, 5)) },
		"other":     func(a, b build.Expr) build.Expr { return build.FromCSP(csp.Pow.Of(a.CSP(), b.CSP())) },
	} {
		t.Run(name, func(t *testing.T) {
			var m build.Model
			x := m.Array("x", 3, 0, 3)
			items := []build.Expr{build.Of(0), item(x[0], x[1])}
			at := build.At(&m, items, x[2])
			want := map[string]bool{}
			eachTuple(2, 3, func(ab []int) {
				for index, item := range items {
					want[fmt.Sprint([]int{ab[0], ab[1], index, int(item.In([]int64{int64(ab[0]), int64(ab[1])}))})] = true
				}
			})
			requireSolutions(t, &m, want, func(solution []int64) string { return fmt.Sprint(valuesOf(append(x[:3:3], at), solution)) })
		})
	}
}

func TestCircuits(t *testing.T) {
	// cycle returns the length of the one cycle that is no loop, 0 without one, and -1 for anything else.
	cycle := func(next []int) int {
		var moved []int
		for node, successor := range next {
			if successor != node {
				moved = append(moved, node)
			}
		}
		for steps, node := 1, 0; steps <= len(moved); steps++ {
			if steps == 1 {
				node = moved[0]
			}
			if node = next[node]; (node == moved[0]) != (steps == len(moved)) {
				return -1
			}
		}
		return len(moved)
	}
	for n := 1; n <= 4; n++ {
		var whole, part build.Model
		requireTuples(t, &whole, whole.Circuit("next", n), n-1, func(next []int) bool { return n == 1 || cycle(next) == n })
		requireTuples(t, &part, part.Subcircuit("next", n), n-1, func(next []int) bool { return cycle(next) >= 2 })
	}
}

func TestRoutes(t *testing.T) {
	feasible := 0
	eachSeed(t, func(t *testing.T, random *rand.Rand, m *build.Model) {
		const capacity = 5
		places, vehicles := 1+random.IntN(5), 1+random.IntN(3)
		demands, earliest, latest := draw(random, places, 0, 3), draw(random, places, 0, 2), draw(random, places, 4, 7)
		latest[0] += 2
		travel := make([][]int, places)
		for from := range travel {
			travel[from] = draw(random, places, 1, 2)
		}
		routes := m.Routes("next", places, vehicles)
		cost, loads, times := routes.Cost(travel), routes.Loads("load", demands, capacity), routes.Times("time", travel, earliest, latest)

		// follow returns a trip's cost and load, and whether it can keep the times.
		follow := func(trip []int) (cost, load int, inTime bool) {
			from, now := 0, earliest[0]
			inTime = true
			for _, to := range append(slices.Clip(trip), 0) {
				cost, load, now = cost+travel[from][to], load+demands[to], max(now+travel[from][to], earliest[to])
				from, inTime = to, inTime && now <= latest[to]
			}
			return cost, load - demands[0], inTime
		}
		want := map[string]bool{}
		eachPlan(places, nil, func(trips [][]int) {
			total, valid := 0, len(trips) <= vehicles
			for _, trip := range trips {
				cost, load, inTime := follow(trip)
				total, valid = total+cost, valid && inTime && load <= capacity
			}
			if valid {
				want[fmt.Sprint(slices.SortedFunc(slices.Values(trips), slices.Compare), total)] = true
			}
		})
		feasible += len(want)
		requireSolutions(t, m, want, func(solution []int64) string {
			trips, at, carried := routes.In(solution), valuesOf(times, solution), valuesOf(loads, solution)
			for _, trip := range trips {
				from := 0
				for i, to := range trip {
					if _, load, _ := follow(trip[i:]); carried[to] != load || at[to] < max(at[from]+travel[from][to], earliest[to]) {
						t.Errorf("the trip %v has the loads %v and the times %v", trip, carried, at)
					}
					from = to
				}
			}
			return fmt.Sprint(slices.SortedFunc(slices.Values(trips), slices.Compare), cost.In(solution))
		})
	})
	if feasible < 30 {
		t.Errorf("only %d plans were feasible", feasible)
	}
}

// eachPlan adds the places from 1 up to, but not, end to the trips in every way.
func eachPlan(end int, trips [][]int, visit func(trips [][]int)) {
	place := end - 1
	if place == 0 {
		visit(trips)
		return
	}
	eachPlan(place, append(slices.Clip(trips), []int{place}), visit)
	for i, trip := range trips {
		for at := range len(trip) + 1 {
			grown := slices.Clone(trips)
			grown[i] = slices.Insert(slices.Clone(trip), at, place)
			eachPlan(place, grown, visit)
		}
	}
}

// runs is 1 if a task runs at a time, and otherwise 0.
func runs(start, length, time int) int {
	if start <= time && time < start+length {
		return 1
	}
	return 0
}

func TestTasksThatVary(t *testing.T) {
	for _, onMachine := range []bool{true, false} {
		var m build.Model
		x, on := m.Array("x", 5, 0, 2), m.Array("on", 2, 0, 1)
		tasks := []build.Task{build.Interval(x[0], x[1]).When(on[0]).When(on[1]), build.Interval(x[2], 2).When(on[1]), build.Interval(2, 1)}
		if onMachine {
			m.NoOverlap(tasks...)
		} else {
			build.Cumulative(&m, tasks, []build.Expr{x[3], build.Of(1), build.Of(1)}, x[4])
		}
		requireTuples(t, &m, slices.Concat(x, on), 2, func(v []int) bool {
			demand, capacity := v[3], v[4]
			if onMachine {
				demand, capacity = 1, 1
			}
			for time := range 5 {
				if demand*v[5]*v[6]*runs(v[0], v[1], time)+v[6]*runs(v[2], 2, time)+runs(2, 1, time) > capacity {
					return false
				}
			}
			return max(v[5], v[6]) <= 1
		})
	}
}

func TestAlternatives(t *testing.T) {
	eachSeed(t, func(t *testing.T, random *rand.Rand, m *build.Model) {
		const horizon = 4
		lengths := [][]int{draw(random, 1+random.IntN(2), 0, 4), draw(random, 2, 1, 3)}
		var shown []build.Expr
		var machines [2][]build.Task
		for _, lengths := range lengths {
			task, ways := m.Alternatives("task", lengths, horizon)
			var machine build.Expr
			for i, way := range ways {
				machines[i], machine = append(machines[i], way), build.Add(machine, build.Mul(i, way.Present))
			}
			shown = append(shown, task.Start, task.End, machine)
		}
		m.NoOverlap(machines[0]...)
		m.NoOverlap(machines[1]...)
		requireTuples(t, m, shown, horizon, func(v []int) bool {
			a, b := v[:3], v[3:]
			for i, task := range [][]int{a, b} {
				if task[2] >= len(lengths[i]) || task[1] != task[0]+lengths[i][task[2]] {
					return false
				}
			}
			return a[2] != b[2] || max(a[0], b[0]) >= min(a[1], b[1])
		})
	})
}
