package hybrid_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
)

// keeper is a monitor that keeps the last solution, whose first value is its cost.
type keeper struct{ best []int64 }

func (*keeper) Spend(int64) bool   { return true }
func (*keeper) Bound(int64)        {}
func (*keeper) Stat(string, int64) {}

func (k *keeper) Found(values []int64) bool {
	k.best = slices.Clone(values)
	return true
}

func (k *keeper) Incumbent() ([]int64, int64) {
	if k.best == nil {
		return nil, 0
	}
	return k.best, k.best[0]
}

func Example() {
	// Three tasks share a resource of size 3, and should end as soon as they can.
	m := &csp.Model{}
	end := m.NewVar("end", csp.Range(0, 1_000_000_000))
	starts := csp.Terms(m.NewArray("start", csp.Range(0, 1_000_000_000), 3)...)
	lengths := csp.Ints(400, 300, 500)
	m.Add(&csp.Cumulative{
		Origins: starts, Lengths: lengths, Heights: csp.Ints(2, 2, 1),
		Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(3)},
	})
	for i := range starts {
		m.Add(&csp.Sum{List: []csp.Expr{starts[i], lengths[i]}, Condition: csp.Condition{Op: csp.Le, Operand: end}})
	}
	m.Minimize(end)

	var k keeper
	err := hybrid.Solve(context.Background(), m, hybrid.Options{}, &k)
	fmt.Println(k.best[0], err)
	// Output: 700 <nil>
}
