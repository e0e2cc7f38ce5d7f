package sat_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat"
)

func Example() {
	solver, err := sat.New("cdcl", sat.Config{})
	if err != nil {
		log.Fatal(err)
	}
	solver.Add(1, 2)
	solver.Add(-2, 3)
	status, err := solver.Solve(context.Background(), -1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status == dimacs.Satisfiable, solver.Value(3))
	// Output: true true
}
