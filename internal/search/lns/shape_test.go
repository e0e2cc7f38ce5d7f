package lns

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// shaped returns the example of a model with the values of its variables, and a chooser that has its shape.
func shaped(t *testing.T, m *csp.Model, values []int64) (*example, *Chooser) {
	t.Helper()
	if violations := csp.Check(m, values); violations != nil {
		t.Fatal(violations)
	}
	f, err := pipeline.Flatten(m, pipeline.Options{NoPresolve: true}, pipeline.Needs{}, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	e := &example{Model: f, vars: f.Declared, solution: make([]int64, len(f.Domains))}
	for i, v := range f.Declared {
		e.solution[v] = values[i]
	}
	return e, New(Config{
		Model: f, Shape: shape.NewFinder(m).In(f), Candidates: e.vars, Times: e.vars, Meter: &work.Meter{}, Random: rand.New(rand.NewPCG(1, 2)),
	})
}

// The places lie on a line, and the tour takes steps of 7 round it.
func TestRouteFollowsTheTourInAnySpelling(t *testing.T) {
	const places, step = 60, 7
	for name, spell := range map[string]func(m *csp.Model, x []csp.Expr) (values []int64){
		"successors": func(m *csp.Model, x []csp.Expr) (values []int64) {
			m.Add(&csp.Circuit{List: x})
			for i := range x {
				m.Objective.List, values = append(m.Objective.List, csp.Dist.Of(x[i], csp.Int(i))), append(values, int64(i+step)%places)
			}
			return values
		},
		"a row of stops": func(m *csp.Model, x []csp.Expr) (values []int64) {
			m.Add(&csp.AllDifferent{List: x})
			for i := range x {
				m.Objective.List, values = append(m.Objective.List, csp.Dist.Of(x[i], x[(i+1)%places])), append(values, int64(i*step)%places)
			}
			return values
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := &csp.Model{Objective: &csp.Objective{}}
			e, c := shaped(t, m, spell(m, csp.Terms(m.NewArray("x", csp.Range(0, places-1), places)...)))
			// The variable of a place is the one that names it.
			line := slices.Clone(e.vars)
			for _, v := range e.vars {
				line[e.solution[v]] = v
			}
			tour := slices.Clone(line)
			for i := range tour {
				tour[i] = line[i*step%places]
			}
			// There are up to four stretches, and the slot at which a cycle is taken to begin.
			e.check(t, c, "route", func(n *Neighbourhood) bool { return len(n.Released) > 2 && breaks(n, tour) <= 5 })
		})
	}
}

// Task i runs on machine i%2, in the order of its rank. A 0/1 variable orders each pair.
func TestResourceFreesTasksOfOneMachineWithTheirSwitches(t *testing.T) {
	const tasks, length = 20, 3
	m := &csp.Model{}
	starts := m.NewArray("start", csp.Range(0, 999), tasks)
	var values []int64
	for i := range int64(tasks) {
		values = append(values, i*7%tasks*length)
	}
	var pairs [][2]int
	for i := range tasks {
		for j := i + 2; j < tasks; j += 2 {
			first := m.NewArray("first"+starts[i].Name+starts[j].Name, csp.Range(0, 1), 1)[0]
			m.Require(csp.Imp.Of(first, csp.Le.Of(csp.Add.Of(starts[i], csp.Int(length)), starts[j])))
			m.Require(csp.Or.Of(first, csp.Le.Of(csp.Add.Of(starts[j], csp.Int(length)), starts[i])))
			values, pairs = append(values, max(min(values[j]-values[i], 1), 0)), append(pairs, [2]int{i, j})
		}
	}
	m.Objective = &csp.Objective{Aggregate: csp.MaximumOf, List: csp.Terms(starts...)}
	e, c := shaped(t, m, values)
	withSwitches := func(n *Neighbourhood) bool {
		return n.KeepOrder && slices.EqualFunc(pairs, e.vars[tasks:], func(pair [2]int, v flat.Var) bool {
			return n.Free[v] == (n.Free[e.vars[pair[0]]] || n.Free[e.vars[pair[1]]])
		})
	}
	e.check(t, c, "resource", func(n *Neighbourhood) bool {
		return withSwitches(n) && !slices.ContainsFunc(n.Released, func(v flat.Var) bool { return v <= tasks && (v-n.Released[0])%2 != 0 })
	})
}
