package campaign_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/compare/campaign"
)

func Example() {
	out, err := os.MkdirTemp("", "campaign")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)
	c := campaign.Campaign{
		Instances: "../../testdata/textbook/triangle.xml",
		Out:       out,
		Solvers:   []compare.Solver{{Name: "pessimist", Command: `sh -c "echo s UNSATISFIABLE"`}},
		Timeout:   time.Minute,
	}
	summary, err := c.Run(context.Background())
	fmt.Println(summary.Ranking[0].Solver, "solved", summary.Ranking[0].Solved, err)
	// Output: pessimist solved 1 <nil>
}
