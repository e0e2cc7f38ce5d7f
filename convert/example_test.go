package convert_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tandem-csp/tandem/convert"
	"github.com/tandem-csp/tandem/solve"
)

func ExampleConvert() {
	ctx := context.Background()
	p, err := solve.Load(ctx, "../testdata/textbook/queens-4.xml")
	if err != nil {
		log.Fatal(err)
	}
	conversion, err := convert.Convert(ctx, p, convert.Options{Format: convert.CNF})
	if err != nil {
		log.Fatal(err)
	}
	var text strings.Builder
	if err := conversion.Write(&text); err != nil {
		log.Fatal(err)
	}
	firstLine, _, _ := strings.Cut(text.String(), "\n")
	fmt.Println(firstLine)
	// Output: c tandem map 1
}

func ExampleDecode() {
	_, result, err := convert.Decode(context.Background(), "../testdata/formats/map-1.cnf", "../testdata/formats/map-1.out")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Values, result.Cost)
	// Output: SATISFIABLE [3 1 5] [20]
}
