package solve_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/solve"
)

// everySolution tries each assignment, and gives up on a model that has too many.
func everySolution(m *csp.Model) (solutions [][]int64, small bool) {
	candidates := [][]int64{{}}
	for _, v := range m.Vars {
		if v.Domain.Size() > 3000/int64(len(candidates)) {
			return nil, false
		}
		var longer [][]int64
		for _, prefix := range candidates {
			for value := range v.Domain.All() {
				longer = append(longer, append(slices.Clone(prefix), value))
			}
		}
		candidates = longer
	}
	return slices.DeleteFunc(candidates, func(values []int64) bool { return csp.Check(m, values) != nil }), true
}

func eachSmallModel(t *testing.T, test func(random *rand.Rand, m *csp.Model, solutions [][]int64) error) {
	for seed := range uint64(200) {
		m := generate.Model(seed, generate.Options{})
		if solutions, small := everySolution(m); small {
			if err := test(rand.New(rand.NewPCG(seed, 0)), m, solutions); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func someValues(random *rand.Rand, m *csp.Model) (assignments []solve.Assignment) {
	for _, v := range m.Vars {
		if values := slices.Collect(v.Domain.All()); random.IntN(2) == 0 {
			assignments = append(assignments, solve.Assignment{Var: v.Index, Value: values[random.IntN(len(values))]})
		}
	}
	return assignments
}

func having(solutions [][]int64, assignments []solve.Assignment) [][]int64 {
	return slices.DeleteFunc(slices.Clone(solutions), func(values []int64) bool {
		return slices.ContainsFunc(assignments, func(a solve.Assignment) bool { return values[a.Var] != a.Value })
	})
}

func TestProjectionAgainstEnumeration(t *testing.T) {
	eachSmallModel(t, func(random *rand.Rand, m *csp.Model, solutions [][]int64) error {
		shown := random.Perm(len(m.Vars))[:random.IntN(len(m.Vars)+1)]
		distinct := map[string]bool{}
		for _, values := range solutions {
			var key string
			for _, v := range shown {
				key += fmt.Sprint(values[v], " ")
			}
			distinct[key] = true
		}
		for _, o := range []solve.Options{{}, {Engine: "native"}, {Encoding: []string{"direct", "order", "log"}[random.IntN(3)]}} {
			o.Project = shown
			n, err := solve.Count(t.Context(), &solve.Problem{Model: m}, o)
			listed := 0
			for _, err := range solve.Solutions(t.Context(), &solve.Problem{Model: m}, o) {
				if listed++; err != nil {
					return err
				}
			}
			if err != nil || n.Int64() != int64(len(distinct)) || listed != len(distinct) {
				return fmt.Errorf("%+v: counted %v and listed %d (%w), want %d", o, n, listed, err, len(distinct))
			}
		}
		return nil
	})
}

func TestAssumptionsAgainstEnumeration(t *testing.T) {
	decided, cases := decisions{}, 0
	defer decided.wantOfEach(t, 30)
	eachSmallModel(t, func(random *rand.Rand, m *csp.Model, solutions [][]int64) error {
		cases++
		p := &solve.Problem{Model: m}
		o := solve.Options{Assume: someValues(random, m), Threads: 1, Set: favouring(deciders[cases%len(deciders)], m)}
		want := len(having(solutions, o.Assume))
		if n, err := solve.Count(t.Context(), p, o); err != nil || n.Int64() != int64(want) {
			return fmt.Errorf("counted %v (%w), want %d", n, err, want)
		}
		result, err := solve.Solve(t.Context(), p, o)
		decided.add(result)
		if err != nil || (result.Status == csp.Unsatisfiable) != (want == 0) || want == 0 && len(having(solutions, result.Conflict)) > 0 {
			return fmt.Errorf("got %+v (%w) with %d solutions", result, err, want)
		}
		for i := range result.Conflict {
			if len(having(solutions, slices.Delete(slices.Clone(result.Conflict), i, i+1))) == 0 {
				return fmt.Errorf("the conflict %v does not need its member %d", result.Conflict, i)
			}
		}
		return nil
	})
}

func TestHintChangesNoAnswer(t *testing.T) {
	eachSmallModel(t, func(random *rand.Rand, m *csp.Model, solutions [][]int64) error {
		p := &solve.Problem{Model: m}
		want, _ := solve.Solve(t.Context(), p, solve.Options{})
		var first, hinted []int64
		o := solve.Options{Hint: someValues(random, m), Set: map[string]string{"portfolio.elimination": "off"}}
		o.OnSolution = func(s solve.Solution) {
			if first == nil {
				first = s.Values
			}
		}
		if len(solutions) > 0 && random.IntN(2) == 0 {
			hinted, o.Hint = solutions[random.IntN(len(solutions))], nil
			for v, value := range hinted {
				o.Hint = append(o.Hint, solve.Assignment{Var: v, Value: value})
			}
		}
		got, err := solve.Solve(t.Context(), p, o)
		if err != nil || got.Status != want.Status || !slices.Equal(got.Cost, want.Cost) || hinted != nil && !slices.Equal(first, hinted) {
			return fmt.Errorf("got %+v (%w) after %v; want %+v after %v", got, err, first, want, hinted)
		}
		return nil
	})
}
