package xcsp_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/tandem-csp/tandem/xcsp"
)

func Example() {
	m, err := xcsp.Read("pair.xml", strings.NewReader(`<instance format="XCSP3" type="CSP">
		<variables> <array id="x" size="[2]"> 0 1 </array> </variables>
		<constraints> <allDifferent> x[] </allDifferent> </constraints>
	</instance>`))
	if err != nil {
		log.Fatal(err)
	}
	output := "s SATISFIABLE\nv " + xcsp.FormatInstantiation(m, []int64{1, 1}, false)
	answer, err := xcsp.ReadAnswer("output", strings.NewReader(output), m)
	if err != nil {
		log.Fatal(err)
	}
	for _, fault := range answer.Check(m) {
		fmt.Printf("line %d: %s\n", fault.Line, fault.Message)
	}
	// Output: line 3: allDifferent is violated by x[0]=1 x[1]=1
}
