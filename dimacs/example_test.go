package dimacs_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/tandem-csp/tandem/dimacs"
)

func Example() {
	f, err := dimacs.Read("small.cnf", strings.NewReader("p cnf 2 2\n1 2 0\n-1 2 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	answer, err := dimacs.ReadAnswer("log", strings.NewReader("s SATISFIABLE\nv 1 -2 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Check(answer.Model()))
	// Output: small.cnf:3: clause 2 (-1 2) has no true literal
}

func ExampleWriter() {
	w := dimacs.NewWriter(os.Stdout)
	w.Comment("a MaxSAT problem\nof two clauses")
	w.Hard(1, 2)
	w.Soft(5, -1)
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// c a MaxSAT problem
	// c of two clauses
	// h 1 2 0
	// 5 -1 0
}
