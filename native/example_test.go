package native_test

import (
	"context"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native"
)

// printer is a monitor that prints each solution.
type printer struct{}

func (printer) Spend(int64) bool            { return true }
func (printer) Incumbent() ([]int64, int64) { return nil, 0 }
func (printer) Bound(int64)                 {}
func (printer) Stat(string, int64)          {}
func (printer) Found(values []int64) bool {
	fmt.Println(values)
	return true
}

func ExampleSolve() {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(1, 3), 3)
	m.Add(&csp.AllDifferent{List: csp.Terms(x...)})
	m.Require(csp.Lt.Of(x[0], x[2]))

	options := native.Options{Enumerate: true, VarOrder: "input", ValOrder: "min"}
	if err := native.Solve(context.Background(), m, options, printer{}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// [1 2 3]
	// [1 3 2]
	// [2 1 3]
}
