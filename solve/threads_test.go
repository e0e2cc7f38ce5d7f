package solve_test

import (
	"math"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

func TestAbsurdlyManyThreadsStillAnswer(t *testing.T) {
	m := &csp.Model{}
	addWideComponent(m)
	result, err := solve.Solve(t.Context(), &solve.Problem{Model: m}, solve.Options{Engine: "local", Threads: math.MaxInt32})
	if err != nil || result.Status != csp.Satisfiable {
		t.Errorf("got %+v, %v", result, err)
	}
}
