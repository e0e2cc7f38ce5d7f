package cdcl_test

import (
	"context"
	"fmt"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

func Example() {
	s := cdcl.New(cdcl.Config{})
	s.Add(1, 2)
	s.Add(-1, 3)
	status, _ := s.Solve(context.Background(), -2, -3, 4)
	fmt.Println(status == dimacs.Unsatisfiable, s.Core())
	// Output: true [-3 -2]
}
