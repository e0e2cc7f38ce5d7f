package csp_test

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
)

func Example() {
	var m csp.Model
	x := m.NewArray("x", csp.Range(1, 3), 3)
	m.Add(&csp.AllDifferent{List: csp.Terms(x...)})
	m.Require(csp.Eq.Of(csp.Add.Of(x[0], x[1]), x[2]))

	fmt.Println(len(csp.Check(&m, []int64{1, 2, 3})), "violations")
	for _, violation := range csp.Check(&m, []int64{2, 2, 3}) {
		fmt.Println(violation.Message)
	}
	// Output:
	// 0 violations
	// allDifferent is violated by x[0]=2 x[1]=2 x[2]=3
	// intension eq(add(x[0],x[1]),x[2]) is violated by x[0]=2 x[1]=2 x[2]=3
}
