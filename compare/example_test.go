package compare_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/solve"
)

func ExampleFile() {
	report, err := compare.File(context.Background(), "../testdata/textbook/zebra.xml", compare.Options{Count: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict, report.Answers[0].Count)
	// Output: agree 1
}

func ExampleExplain() {
	p, err := solve.Load(context.Background(), "../testdata/textbook/triangle.xml")
	if err != nil {
		log.Fatal(err)
	}
	e, err := compare.Explain(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(e.Members), e.Minimal)
	// Output: 3 true
}
