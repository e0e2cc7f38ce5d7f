package backtrack_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/native/backtrack"
)

var searches = []string{"bt", "bj", "cbj", "fc"}

func TestEverySearchAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(720) {
		o := backtrack.Options{
			Search:   searches[seed%4],
			VarOrder: []string{"input", "mrv", "degree", "dom/wdeg"}[seed/4%4],
			ValOrder: []string{"min", "max", "lcv"}[seed%3],
		}
		err := oracle.Verify(generate.Model(seed, generate.Options{Corners: seed%5 == 0}), func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
			o.Enumerate = enumerate
			return backtrack.Solve(t.Context(), m, o, monitor)
		})
		if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, o, err)
		}
	}
}

func queens(n int) *csp.Model {
	m := &csp.Model{}
	q := m.NewArray("q", csp.Range(1, int64(n)), n)
	for j := range q {
		for i := range j {
			m.Require(csp.And.Of(csp.Ne.Of(q[i], q[j]), csp.Ne.Of(csp.Dist.Of(q[i], q[j]), csp.Int(j-i))))
		}
	}
	return m
}

// Kondrak and van Beek proved that, under a fixed order, each of bt, bj and cbj
// visits no node that the one before does not, and fc none that bj does not.
func TestNodeCountsFollowTheKnownHierarchy(t *testing.T) {
	var nodes []int64
	for _, search := range searches {
		r := &oracle.Recorder{Model: queens(8), Enumerate: true}
		if err := backtrack.Solve(t.Context(), r.Model, backtrack.Options{Search: search, Enumerate: true}, r); err != nil || r.Count != 92 {
			t.Fatalf("%s: %d solutions, %v", search, r.Count, err)
		}
		nodes = append(nodes, r.Stats["nodes"])
	}
	// Backtracking tries 8 values at each of its 1965 inner nodes.
	if nodes[0] != 8*1965 || nodes[1] >= nodes[0] || nodes[2] >= nodes[1] || nodes[3] >= nodes[1] {
		t.Errorf("nodes of %v: %v", searches, nodes)
	}
}

func TestValueOrders(t *testing.T) {
	for order, want := range map[string]int64{"min": 1, "max": 3, "lcv": 2} {
		m := &csp.Model{}
		m.Require(csp.Ne.Of(m.NewVar("x", csp.Range(1, 3)), m.NewVar("y", csp.Values(1, 3))))
		r := &oracle.Recorder{Model: m}
		if err := backtrack.Solve(t.Context(), m, backtrack.Options{ValOrder: order}, r); !errors.Is(err, csp.ErrStopped) || r.Best[0] != want {
			t.Errorf("%s: got %v, %v; want x=%d", order, r.Best, err, want)
		}
	}
}

func ExampleSolve() {
	for _, search := range []string{"bt", "fc"} {
		monitor := &oracle.Recorder{Model: queens(4)}
		// This monitor stops the search at its first solution.
		_ = backtrack.Solve(context.Background(), monitor.Model, backtrack.Options{Search: search}, monitor)
		fmt.Println(search, monitor.Best, monitor.Stats["nodes"])
	}
	// Output:
	// bt [2 4 1 3] 26
	// fc [2 4 1 3] 8
}
