package local_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local"
)

// keeper is a monitor that keeps the last solution, and stops after some work.
type keeper struct {
	workLeft int64
	solution []int64
}

func (k *keeper) Spend(work int64) bool {
	k.workLeft -= work
	return k.workLeft > 0
}

func (k *keeper) Found(values []int64) bool {
	k.solution = append(k.solution[:0], values...)
	return true
}

func (*keeper) Incumbent() ([]int64, int64) { return nil, 0 }
func (*keeper) Bound(int64)                 {}
func (*keeper) Stat(string, int64)          {}

func ExampleSolve() {
	m := new(csp.Model)
	take := csp.Terms(m.NewArray("take", csp.Range(0, 1), 4)...)
	m.Add(&csp.Sum{List: take, Coeffs: csp.Ints(5, 4, 3, 2), Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(7)}})
	m.Objective = &csp.Objective{Maximize: true, List: take, Coeffs: csp.Ints(10, 7, 6, 1)}

	k := &keeper{workLeft: 10_000_000}
	err := local.Solve(context.Background(), m, local.Options{Seed: 1}, k)
	fmt.Println(k.solution, errors.Is(err, csp.ErrStopped))
	// Output: [0 1 1 0] true
}
