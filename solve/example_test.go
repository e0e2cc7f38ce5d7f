package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

func Example() {
	var m csp.Model
	x := m.NewArray("x", csp.Range(1, 9), 3)
	m.Add(&csp.AllDifferent{List: csp.Terms(x...)})
	m.Require(csp.Eq.Of(csp.Add.Of(x[0], x[1], x[2]), csp.Int(12)))
	m.Maximize(csp.Mul.Of(x[0], x[1], x[2]))

	result, err := solve.Solve(context.Background(), &solve.Problem{Model: &m}, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	// Output: OPTIMUM FOUND [60]
}

func ExampleSolutions() {
	ctx := context.Background()
	p, err := solve.Load(ctx, "../testdata/textbook/queens-4.xml")
	if err != nil {
		log.Fatal(err)
	}
	for s, err := range solve.Solutions(ctx, p, solve.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(s.Values)
	}
	// Unordered output:
	// [2 4 1 3]
	// [3 1 4 2]
}
