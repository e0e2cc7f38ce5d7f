package main

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/solve"
)

// The rows of mac follow the solver's propagators, so they are not held to their figures.
func TestTutorialTable(t *testing.T) {
	page, err := os.ReadFile(root + "/docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := 0
	for line := range strings.Lines(string(page)) {
		cells := strings.Fields(strings.NewReplacer("|", "", "`", "", ",", "").Replace(line))
		if !strings.HasPrefix(line, "| `") || cells[0] == "mac" {
			continue
		}
		rows++
		for i, name := range []string{"zebra", "queens-16", "sudoku"} {
			p, err := solve.Load(t.Context(), root+"/testdata/tutorial/"+name+".xml")
			if err != nil {
				t.Fatal(err)
			}
			stats := map[string]int64{}
			_, err = solve.Solve(t.Context(), p, solve.Options{Search: cells[0], VarOrder: cells[1], Stats: stats})
			if err != nil || cells[2+2*i] != strconv.FormatInt(stats["nodes"], 10) || cells[3+2*i] != strconv.FormatInt(stats["checks"], 10) {
				t.Errorf("%s has %v and %v, but the table says %s", name, stats, err, line)
			}
		}
	}
	if rows != 6 {
		t.Errorf("found %d rows", rows)
	}
}
