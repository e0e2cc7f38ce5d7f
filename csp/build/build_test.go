package build_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/csp/build"
	"github.com/tandem-csp/tandem/solve"
)

func TestExpressions(t *testing.T) {
	var m build.Model
	x := m.Matrix("x", 2, 2, -9, 9)
	solution := []int64{3, -4, 5, 0}
	a, b := x[0][0], x[0][1]
	for want, e := range map[int64]build.Expr{
		-14:       build.Dot([]int{2, -4}, build.Column(x, 0)),
		20:        build.Mul(build.Sub(build.Add(a, 3), b), 2),
		-12:       build.Mul(a, b),
		4:         build.Max(build.Abs(b), build.Min(a, x[1][0])),
		3<<40 + 7: build.Add(build.Mul(int64(1<<40), a), 7),
		3:         build.Sum(build.Lt(b, a), build.Ge(a, 3), build.Eq(a, 4), build.Ne(a, b), build.Gt(0, a)),
		2:         build.Sum(build.And(), build.Or(), build.Not(x[1][1]), build.Implies(build.Le(b, a), x[1][1])),
	} {
		if got := e.In(solution); got != want {
			t.Errorf("%v is %d, want %d", e.CSP(), got, want)
		}
	}
}

func TestOverflowIsRefused(t *testing.T) {
	var m build.Model
	m.Minimize(build.Mul(int64(1<<40), build.Mul(int64(1<<40), m.Bool("b"))))
	if m.CSP.Validate() == nil {
		t.Errorf("%v passes", m.CSP.Objective.List)
	}
}

func TestOptionalTasks(t *testing.T) {
	for want, limit := range map[int64]func(*build.Model, []build.Task){
		7: func(m *build.Model, tasks []build.Task) { m.NoOverlap(tasks...) },
		9: func(m *build.Model, tasks []build.Task) { m.Cumulative(tasks, []int{1, 1, 1}, 2) },
		5: func(m *build.Model, tasks []build.Task) {
			m.Require(tasks[0].Before(tasks[2]), tasks[1].Before(tasks[2]), build.Eq(tasks[2].Start, 0))
		},
	} {
		var m build.Model
		chosen, lengths := m.Array("chosen", 3, 0, 1), []int{2, 3, 4}
		var tasks []build.Task
		for i, name := range []string{"a", "b", "c"} {
			tasks = append(tasks, m.OptionalTask(name, lengths[i], 7, chosen[i]))
		}
		limit(&m, tasks)
		m.Maximize(build.Dot(lengths, chosen))
		result, err := solve.Solve(t.Context(), &solve.Problem{Model: &m.CSP}, solve.Options{})
		if err != nil || result.Status != csp.Optimal || result.Cost[0] != want {
			t.Errorf("got %+v, %v; want %d", result, err, want)
		}
	}
}

func TestElementAndAllDifferent(t *testing.T) {
	var m build.Model
	x := m.Array("x", 2, 0, 3)
	build.Element(&m, []int{0, 2, 1}, x[0], x[1])
	m.AllDifferent(x...)
	if n, err := solve.Count(t.Context(), &solve.Problem{Model: &m.CSP}, solve.Options{}); err != nil || n.Int64() != 2 {
		t.Errorf("got %v, %v", n, err)
	}
}

func TestMisuseNamesItsCause(t *testing.T) {
	var m build.Model
	x, late := m.Bool("x"), m.Bool("late")
	for want, misuse := range map[string]func(){
		"no solution to read x from":    func() { build.Add(x, 1).In(nil) },
		"late was declared after":       func() { build.Max(x, late).In([]int64{0}) },
		"fewer demands than tasks":      func() { m.Cumulative([]build.Task{m.Task("t", 1, 2)}, nil, 1) },
		"is not a variable":             func() { build.Mul(2, x).Is(0) },
		"row 1 of a table has 2 values": func() { m.Allow([]build.Expr{x}, [][]int{{0}, {0, 1}}) },
		"has no way to run":             func() { m.Alternatives("w", nil, 9) },
		"need a depot and a vehicle":    func() { m.Routes("r", 3, 0) },
		"1 columns for 2 places":        func() { m.Routes("r", 2, 1).Cost([][]int{{0, 1}, {1}}) },
		"a has the negative size":       func() { m.Array("a", -1, 0, 1) },
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("the panic is %s", got)
				}
			}()
			misuse()
		})
	}
	if got := build.Of(3).In(nil); got != 3 {
		t.Errorf("a constant, which needs no solution, is %d", got)
	}
}
