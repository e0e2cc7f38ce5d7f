package solve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// jobShop returns random jobs that each visit every machine once.
func jobShop(jobs, machines int) *solve.Problem {
	random := rand.New(rand.NewPCG(1, 0))
	m := &csp.Model{Objective: &csp.Objective{Aggregate: csp.MaximumOf}}
	starts := m.NewArray("start", csp.Range(0, 5000), jobs*machines)
	resources := make([]csp.NoOverlap, machines)
	for job := range slices.Chunk(starts, machines) {
		var end csp.Expr = csp.Int(0)
		for step, machine := range random.Perm(machines) {
			length, r := csp.Int(1+random.IntN(99)), &resources[machine]
			m.Require(csp.Le.Of(end, job[step]))
			r.Origins, r.Lengths = append(r.Origins, []csp.Expr{job[step]}), append(r.Lengths, []csp.Expr{length})
			end = csp.Add.Of(job[step], length)
		}
		m.Objective.List = append(m.Objective.List, end)
	}
	for i := range resources {
		m.Add(&resources[i])
	}
	return &solve.Problem{Model: m}
}

func TestTheSearchAndTheAnalysisSayWhatShapeTheyFound(t *testing.T) {
	var shapes []string
	options := solve.Options{Engine: "local", Threads: 1, Target: new(int64(math.MaxInt32)), OnEvent: func(e solve.Event) {
		if e.Kind == solve.ShapeEvent {
			shapes = append(shapes, e.Shape)
		}
	}}
	p := jobShop(5, 4)
	if _, err := solve.Solve(t.Context(), p, options); err != nil {
		t.Fatal(err)
	}
	if a, err := solve.Analyze(t.Context(), p); err != nil || len(shapes) != 1 || !slices.Equal(a.Shapes, shapes) || !strings.Contains(shapes[0], "tasks 20") {
		t.Errorf("the search found %q, and the analysis %+v, %v", shapes, a, err)
	}
}
