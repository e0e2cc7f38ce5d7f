package solve_test

import (
	"context"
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
	m := &csp.Model{Objective: &csp.Objective{Aggregate: csp.MaxOf}}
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

func TestALeadingSpecialistGetsMostOfTheWork(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var shapes []string
	improvements := 0
	options := solve.Options{Threads: 1, Stats: map[string]int64{}, OnEvent: func(e solve.Event) {
		if e.Kind == solve.ShapeEvent {
			shapes = append(shapes, e.Shape)
		}
		if e.Kind == solve.SolutionEvent {
			improvements++
		}
		if improvements == 12 {
			stop()
		}
	}}
	p := jobShop(20, 15)
	if _, err := solve.Solve(ctx, p, options); err != nil {
		t.Fatal(err)
	}
	if stats := options.Stats; stats["local.work"] < 3*(stats["native.work"]+stats["hybrid.work"]+stats["sat.work"]) {
		t.Errorf("the work was %v", stats)
	}
	if a, err := solve.Analyze(t.Context(), p); err != nil || len(shapes) != 1 || !slices.Equal(a.Shapes, shapes) || !strings.Contains(shapes[0], "300 tasks") {
		t.Errorf("the search found %q, and the analysis %+v, %v", shapes, a, err)
	}
}
