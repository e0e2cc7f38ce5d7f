package solve_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// These are tiny, and search alone would run on them for ever.
func TestArithmeticCases(t *testing.T) {
	const dir = "../testdata/arithmetic/"
	table, err := os.ReadFile(dir + "expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		row := strings.Split(line, "\t")
		file, kind, want, options := row[0], row[1], row[2], solve.Options{Threads: 1}
		t.Run(file, func(t *testing.T) {
			p, err := solve.Load(t.Context(), dir+file)
			if err != nil {
				t.Fatal(err)
			}
			if v, err := strconv.Atoi(strings.TrimPrefix(row[3], "--assume ")); err == nil {
				options.Assume = []solve.Assignment{{Var: v - 1, Value: 1}}
			}
			switch kind {
			case "sat":
				want = csp.Satisfiable.String()
			case "unsat":
				kind, want = "sat", csp.Unsatisfiable.String()
			}
			if got, err := answer(t, p, kind, options); got != want || err != nil {
				t.Errorf("got %s, %v; want %s", got, err, want)
			}
		})
	}
}
