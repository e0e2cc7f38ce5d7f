package encode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/sat"
)

func ExampleTranslate() {
	var m csp.Model
	x, y := m.NewVar("x", csp.Range(0, 1000)), m.NewVar("y", csp.Range(0, 1000))
	m.Require(csp.Eq.Of(csp.Mul.Of(x, y), csp.Int(10403)))
	m.Require(csp.Lt.Of(x, y))

	ctx := context.Background()
	f, err := encode.Translate(ctx, &m, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := sat.New("cdcl", sat.Config{})
	if err != nil {
		log.Fatal(err)
	}
	for _, clause := range f.Clauses() {
		solver.Add(clause...)
	}
	if _, err := solver.Solve(ctx); err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Variables[x.Index].Value(solver.Value), f.Variables[y.Index].Value(solver.Value))
	// Output: 101 103
}
