package oracle_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// increasing has the solutions 0 1, 0 2 and 1 2, and the optimum 3.
func increasing() *csp.Model {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(0, 2)), m.NewVar("y", csp.Range(0, 2))
	m.Require(csp.Lt.Of(x, y))
	m.Maximize(csp.Add.Of(x, y))
	return m
}

func TestSolve(t *testing.T) {
	got := oracle.Solve(increasing())
	if got.Count != 3 || !slices.Equal(got.Optimum, []int64{3}) {
		t.Errorf("got %+v", got)
	}
}

func TestVerify(t *testing.T) {
	all := [][]int64{{0, 1}, {0, 2}, {1, 2}}
	for _, test := range []struct {
		want               string
		enumerated, solved [][]int64
		bound              int64
	}{
		{"", all, all, 3},
		{"2 solutions, want 3", all[1:], all, 3},
		{"repeated", [][]int64{{0, 1}, {0, 1}}, all, 3},
		{"wrong solution", all, [][]int64{{2, 2}}, 3},
		{"0 solutions", all, nil, 3},
		{"optimum 2", all, all[:2], 3},
		{"cuts off", all, all, 2},
	} {
		err := oracle.Verify(increasing(), func(_ *csp.Model, enumerate bool, monitor csp.Monitor) error {
			solutions := test.solved
			if monitor.Bound(test.bound); enumerate {
				solutions = test.enumerated
			}
			for _, values := range solutions {
				monitor.Found(values)
			}
			return nil
		})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
