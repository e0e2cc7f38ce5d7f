package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// keepingSolutions presolves, but cuts off none of the solutions that a search would meet.
var keepingSolutions = pipeline.Options{Enumerate: true}

// annotate gives each variable a stage of its own, in a random order.
func annotate(m *csp.Model, random *rand.Rand, values ...string) {
	for _, i := range random.Perm(len(m.Vars)) {
		m.Search = append(m.Search, csp.Branching{Vars: m.Vars[i : i+1], Value: values[random.IntN(len(values))]})
	}
}

// firstInOrder returns the solution that a search by least or greatest values meets first.
func firstInOrder(m *csp.Model, stages []csp.Branching, values []int64) bool {
	if len(stages) == 0 {
		return csp.Check(m, values) == nil
	}
	v := stages[0].Vars[0]
	order := slices.Collect(v.Domain.All())
	if slices.Contains([]string{"indomain_max", "indomain_reverse_split", "outdomain_min"}, stages[0].Value) {
		slices.Reverse(order)
	}
	for _, values[v.Index] = range order {
		if firstInOrder(m, stages[1:], values) {
			return true
		}
	}
	return false
}

func TestTheAnnotationLeadsToItsFirstSolutionThroughPresolve(t *testing.T) {
	solved := 0
	for seed := range *seeds / 2 {
		m := generate.Model(seed, generate.Options{})
		m.Objective = nil
		annotate(m, rand.New(rand.NewPCG(seed, 0)), "indomain_min", "indomain_max", "indomain_split", "indomain_reverse_split", "outdomain_min", "outdomain_max")
		want := make([]int64, len(m.Vars))
		if len(m.Vars) == 0 || !firstInOrder(m, m.Search, want) {
			continue
		}
		r := &oracle.Recorder{Model: m}
		monitor := worker.WithBrief(r, worker.Brief{Params: params.Values{}.With(params.FollowAnnotation.Tunable, 1)})
		err := withJob(m, keepingSolutions, monitor, seed, false, func(job Job) { newPortfolio(job).runAlone(annotationStrategy, 100) })
		if solved++; r.Err != nil || !slices.Equal(r.Best, want) {
			t.Fatalf("seed %d: got %v, want %v (%v, %v)", seed, r.Best, want, r.Err, err)
		}
	}
	if solved < int(*seeds/10) {
		t.Errorf("only %d models had a solution", solved)
	}
}

func TestEveryAnnotationKeepsTheAnswer(t *testing.T) {
	variables := strings.Fields("input_order first_fail anti_first_fail smallest largest occurrence most_constrained max_regret dom_w_deg")
	values := strings.Fields("indomain_middle indomain_median indomain_random indomain_interval indomain_split_random outdomain_median outdomain_random")
	for seed := range *seeds / 3 {
		m := generate.Model(seed, generate.Options{})
		m.Search = []csp.Branching{{Vars: m.Vars, Variable: variables[int(seed)%len(variables)], Value: values[int(seed)%len(values)]}}
		if err := oracle.Verify(m, byTurns(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// TestTheFirstDecision searches mirror images of the variables, which presolve replaces.
func TestTheFirstDecision(t *testing.T) {
	domains := []csp.Domain{csp.Values(3, 4, 5, 10, 20), csp.Values(4, 5, 6), csp.Range(1, 9), csp.Values(2, 8, 9, 30)}
	for _, c := range []struct{ variable, value, want string }{
		{"input_order", "indomain_min", "0: 3..3"},
		{"impact", "indomain", "0: 3..3"},
		{"first_fail", "indomain_min", "1: 4..4"},
		{"most_constrained", "indomain_max", "1: 6..6"},
		{"dom_w_deg", "indomain_max", "1: 6..6"},
		{"anti_first_fail", "indomain_split", "2: 1..5"},
		{"smallest", "indomain_reverse_split", "2: 6..9"},
		{"largest", "outdomain_max", "3: 2..9"},
		{"max_regret", "outdomain_min", "3: 8..30"},
		{"occurrence", "indomain_median", "2: 5..5"},
		{"input_order", "indomain_median", "0: 5..5"},
		{"input_order", "indomain_middle", "0: 10..10"},
		{"input_order", "indomain_interval", "0: 3..5"},
	} {
		m := &csp.Model{Search: []csp.Branching{{Variable: c.variable, Value: c.value}}}
		for range domains {
			m.NewVar("x", csp.Range(-50, 50))
		}
		x := csp.Terms(m.Vars...)
		for i, d := range domains {
			mirror := m.NewVar("mirror", d)
			m.Add(&csp.Intension{Expr: csp.Eq.Of(csp.Add.Of(mirror, x[i]), csp.Int(7))})
			m.Search[0].Vars = append(m.Search[0].Vars, mirror)
		}
		// No one decision propagates through these, and they give the third variable the most constraints.
		for _, others := range [][]csp.Expr{{x[0], x[1]}, {x[1], x[3]}, {x[0], x[3]}} {
			m.Add(&csp.Sum{List: append(others, x[2]), Coeffs: csp.Ints(2, 3, 5), Condition: csp.Condition{Op: csp.Ne, Operand: csp.Int(1)}})
		}
		var got []string
		err := withJob(m, keepingSolutions, &oracle.Recorder{Model: m}, 0, false, func(job Job) {
			a := newAnnotation(newSearch(job))
			for first := true; first || a.aim.level == a.Solver.Level() && !a.Fixed(a.aim.v); first = false {
				atom, _ := a.Branch()
				a.Solver.Decide(atom)
				a.Solver.PropagateUpTo(lcg.Costly)
			}
			for i, x := range a.list {
				lo, hi := x.Scale*a.end(x.View, false)+x.Offset, x.Scale*a.end(x.View, true)+x.Offset
				if x.Scale > 0 || lo != domains[i].Min() || hi != domains[i].Max() {
					got = append(got, fmt.Sprintf("%d: %d..%d", i, lo, hi))
				}
			}
		})
		if err != nil || !slices.Equal(got, []string{c.want}) {
			t.Errorf("%s, %s: got %v (%v), want %s", c.variable, c.value, got, err, c.want)
		}
	}
}
